// One check of an installation, and the text of several that a user can paste into a report.
import { messageOf } from '../../errors';
import { PROGRAM } from '../../program';

export interface Check {
  readonly name: string;
  readonly passed: boolean;
  /** It names no file and no address. */
  readonly detail: string;
}

/** A path or an address runs on to a quote, a bracket, a comma or a colon and a blank, since it may hold blanks itself. */
const PLACE = /(?:\b[a-z][\w+.-]+:\/\/|\b[A-Za-z]:[\\/]|\\\\|(?<![\w)%])[~.]{0,2}\/(?=\S))(?:(?!: |, )[^\n"'()])*/g;
const FILE_NAME = /[\w-]+\.(?:[cm]?js|tsx?|json|wasm|node|dll|so|dylib)\b/g;

export const withoutFileNames = (text: string): string => text.replace(PLACE, '…').replace(FILE_NAME, '…');

/** A driver or a worker that hangs must not keep the other checks from the user. */
const PATIENCE_SECONDS = 120;

export async function inTime<T>(work: Promise<T>): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<never>((_, fail) => {
    timer = setTimeout(
      () => fail(new Error(`It gave no answer within ${PATIENCE_SECONDS} s.`)),
      1000 * PATIENCE_SECONDS,
    );
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

export const failed = (name: string, error: unknown): Check => ({
  name,
  passed: false,
  detail: withoutFileNames(messageOf(error)),
});

/** `work` gives what it found, or throws. */
export const checked = (name: string, work: () => Promise<string>): Promise<Check> =>
  inTime(work()).then(
    (detail) => ({ name, passed: true, detail }),
    (error) => failed(name, error),
  );

export const checkLine = ({ name, passed, detail }: Check): string =>
  `${passed ? 'ok    ' : 'FAILED'}  ${name}: ${detail}`;

export function checksInWords(checks: readonly Check[]): string {
  const { length } = checks.filter(({ passed }) => !passed);
  return length === 0
    ? 'Every check passed.'
    : `${length} of ${checks.length} checks failed. Please send us this text.`;
}

export const checksHeading = (machine: string): string => `${PROGRAM.name} ${PROGRAM.version} on ${machine}`;

export const checksText = (machine: string, checks: readonly Check[]): string =>
  [checksHeading(machine), ...checks.map(checkLine), checksInWords(checks)].join('\n');
