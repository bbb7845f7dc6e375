// Numbers and times as people read them.

/** To `digits` significant figures, but never short of the whole part, and with an exponent only at the extremes. */
export function significant(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return '–';
  if (value === 0) return '0';
  if (value < 0) return `−${significant(-value, digits)}`;
  if (value >= 1e6 || value < 1e-4) return value.toExponential(digits - 1).replace('e+', 'e');
  return Number(value.toPrecision(digits)) >= 10 ** digits ? value.toFixed(0) : value.toPrecision(digits);
}

export const listOf = (values: readonly number[]): string => values.map((value) => significant(value)).join(', ');

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
export const compact = (number: number): string => COMPACT.format(Math.round(number));

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

export function moment(iso: string, now = new Date()): string {
  const date = new Date(iso);
  const time = date.toLocaleTimeString('en-GB', { hour: '2-digit', minute: '2-digit' });
  if (date.toDateString() === now.toDateString()) return `Today, ${time}`;
  const year = date.getFullYear() === now.getFullYear() ? undefined : 'numeric';
  return `${date.toLocaleDateString('en-GB', { day: 'numeric', month: 'short', year })}, ${time}`;
}

/** "run-007" as "Search 7". */
export const runTitle = (run: string): string => `Search ${Number(run.replace(/\D/g, ''))}`;

export const searches = (count: number): string => `${count} ${count === 1 ? 'search' : 'searches'}`;
