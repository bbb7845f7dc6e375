// SASREF's layout of prompts, values and numbers on the screen and in the log.

const dotted = (text: string, width: number): string => `${text} `.padEnd(width, '.');

/** A prompt up to where its answer is typed. Its text may take several lines. */
export function promptText({ text, shown }: { text: string; shown?: string }): string {
  const lines = text.split('\n');
  const last = dotted(lines.pop() ?? '', 40);
  return [...lines, shown === undefined ? `${last} : ` : `${last} < ${shown.padStart(12)} >: `].join('\n');
}

export const valueLine = (label: string, value: string | number): string => `${dotted(label, 56)} : ${value}`;

/** Such as "2-nd". */
export function ordinal(number: number): string {
  const isTeen = Math.floor(number / 10) % 10 === 1;
  return `${number}-${(!isTeen && ['st', 'nd', 'rd'][(number % 10) - 1]) || 'th'}`;
}

/** Four significant digits, as in 10.00, 0.9000 and 8.140e-6. */
export function real(value: number): string {
  if (value === 0) return '0.0';
  return Math.abs(value) < 0.1 || Math.abs(value) >= 9999.5 ? value.toExponential(3) : value.toPrecision(4);
}

/** Fortran's E9.3, such as 0.729E+01. */
export function fortranE(value: number): string {
  const [digits, power] = value.toExponential(2).split('e');
  const exponent = value === 0 ? 0 : Number(power) + 1;
  return `0.${digits.replace('.', '')}E${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}
