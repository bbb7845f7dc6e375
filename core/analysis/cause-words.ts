// Causes of a misfit, and how well a model fits, in words.
import type { Cause } from '../formats/project/summary';
import type { CurveFit } from '../target/fit-curve';
import type { Fault } from '../target/priors';
import { listed, rounded, share } from '../wording';
import type { Remedy } from './sample-causes';

const chi2InWords = (value: number): string => (value >= 100 ? value.toFixed(0) : value.toFixed(value >= 2 ? 1 : 2));
/** A few outliers can make up most of a χ², and say nothing of the model. */
const isSpiked = ({ quality, robustChi2 }: CurveFit): boolean => quality.chi2 > 1.2 * robustChi2;
const judgedChi2 = (fit: CurveFit): number => (isSpiked(fit) ? fit.robustChi2 : fit.quality.chi2);
const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

const roughly = (amount: number): string => share(Math.abs(amount), 0);

const FAULT_WORDS: Record<Fault, (amount: number, isComplex: boolean) => [name: string, action: string]> = {
  oligomer: (amount, isComplex) => [
    `about ${roughly(amount)} dimer${isComplex ? ' of the whole particle' : ''}`,
    'fit a mixture, or measure again with size exclusion',
  ],
  aggregates: (amount) => [
    `aggregates that give about ${roughly(amount / (1 + amount))} of I(0)`,
    'measure again with size exclusion',
  ],
  repulsion: (amount) => [
    `repulsion between the particles, lowering I(0) by about ${roughly(amount)},`,
    'measure a more dilute sample, or one with more salt',
  ],
  size: (amount) => [
    `a particle about ${roughly(amount)} ${amount > 0 ? 'larger' : 'smaller'} than the model`,
    `check the calibration of q, and ${amount > 0 ? 'add any missing residues' : 'that the sample has all the residues of the model'}`,
  ],
};

export function causesOf({ faults, fit }: Remedy, plain: CurveFit, isComplex: boolean): Cause[] {
  const { chi2 } = fit.quality;
  const [before, after] = [plain, fit].map((one) => chi2InWords(judgedChi2(one)));
  const words = faults.map(({ fault, amount }) => FAULT_WORDS[fault](amount, isComplex));
  const names = listed(words.map(([name]) => name)) + (faults.length > 1 ? ' together' : '');
  return faults.map(({ fault, amount, qMin }, k) => ({
    kind: fault,
    text: `${names} would bring χ²${isSpiked(plain) ? ' without its outliers' : ''} from ${before} to ${after}`,
    action: `${qMin ? `cut the curve below ${qMin} 1/Å, or ` : ''}${words[k][1]}`,
    amount,
    chi2,
    ...(k > 0 && { together: true }),
    ...(qMin && { qMin }),
  }));
}

export function massCause(kind: 'heavier' | 'lighter', seenKDa: number, ownKDa: number, hint: string): Cause {
  const amount = seenKDa / ownKDa;
  const ratio = amount < 1 ? `only ${share(amount, 0)} of` : `${amount.toFixed(1)} times`;
  return {
    kind,
    text: `the curve shows a mass of about ${rounded(seenKDa, 2)} kDa, ${ratio} the model's ${ownKDa.toFixed(0)} kDa${hint}`,
    action:
      kind === 'heavier'
        ? 'check the number of copies, and add any missing subunit or residues'
        : 'check the number of copies, or fit a mixture of the complex and its parts',
    amount,
  };
}

export const OTHER_CAUSES = {
  layer: {
    kind: 'heavier',
    text: 'the model needs a hydration layer twice as heavy as usual, as if the particle had more mass',
    action: 'check the number of copies, and add any missing subunit or residues',
  },
  flexible: {
    kind: 'flexible',
    text: 'by its Kratky plot the sample looks flexible, or very elongated',
    action: 'cut the subunits at their hinges, and fit several states',
  },
  model: {
    kind: 'model',
    text: 'no common fault of the sample explains so large a misfit',
    action: 'check the symmetry, the subunits, their conformations and the angular unit',
  },
  interface: {
    kind: 'interface',
    text: 'in every model that fits, the subunits touch far less well than those of known complexes',
    action: 'check the symmetry, and that no subunit is missing',
  },
} as const satisfies Record<string, Cause>;

export const causeInWords = ({ text, action }: Cause, file?: string): string =>
  `${capitalised(file ? `for ${file}, ${text}` : text)}: ${action}.`;

const ALTERNATIVES: Partial<Record<Cause['kind'], string>> = {
  oligomer: 'some dimer',
  aggregates: 'aggregates',
  repulsion: 'repulsion',
  size: 'a slightly different size',
};

/** The first cause, and the names of those that the data cannot tell from it. */
export function adviceInWords([first, ...others]: readonly Cause[], file?: string): string {
  const alike = others
    .filter(({ curve, together }) => first.chi2 !== undefined && curve === first.curve && !together)
    .flatMap(({ kind }) => ALTERNATIVES[kind] ?? []);
  const text = alike.length > 0 ? `${first.text}, and ${listed(alike, 'or')} would do about as well` : first.text;
  return causeInWords({ ...first, text }, file);
}

/** Those that the advice does not spell out. */
export const furtherCauses = (causes: readonly Cause[]): Cause[] => causes.slice(1).filter(({ together }) => !together);

const LEVELS = {
  noise: 'within the noise',
  usual: 'as well as known structures usually do',
  poor: 'only as well as the worst known structures fit theirs',
  forced: 'only with an implausible hydration layer',
  worse: 'worse than known structures do',
};
export type FitLevel = keyof typeof LEVELS;

/** Such as "fits the data within the noise: χ² is …". */
export function gradeInWords({ level }: { level: FitLevel }, fit: CurveFit, file?: string): string {
  const figures = `${chi2InWords(judgedChi2(fit))}${file ? ` for ${file}` : ''}${isSpiked(fit) ? ' without its outliers' : ''}, where the noise alone would give ${chi2InWords(fit.noise.chi2)}`;
  return `fits the data ${LEVELS[level]}: χ² is ${figures}`;
}
