// The figures that sum a model up, wherever the app shows them.
import type { ModelSummary, Summary } from '../../core/formats/project/summary';
import { kT, MEANINGS, squareAngstroms } from '../../core/report/words';
import { percent } from '../../core/wording';
import { TARGET_HELP } from '../forms/form-words';
import { listOf, significant } from '../ui/format';

export interface ModelFigure {
  readonly title: string;
  /** For a narrow column. */
  readonly short?: string;
  readonly help: string;
  /** Undefined where the result lacks it. */
  of(model: ModelSummary, summary: Summary): string | undefined;
}

/** The χ² of more curves than this are given as a range. */
const MOST_LISTED = 3;

export const FIGURES = {
  probability: {
    title: 'Probability',
    help: MEANINGS.probability,
    of: ({ probability }) => (probability === undefined ? undefined : percent(probability)),
  },
  chi2: {
    title: 'χ²',
    help: 'The misfit to each curve. Near 1, the fit is as good as the errors allow.',
    of: ({ chi2 }) =>
      chi2.length > MOST_LISTED
        ? `${significant(Math.min(...chi2))} to ${significant(Math.max(...chi2))}`
        : listOf(chi2),
  },
  before: {
    title: 'χ² of the start',
    short: 'Before',
    help: 'The misfit of the model that it came from.',
    of: ({ start }) => start && listOf(start.chi2),
  },
  moved: {
    title: 'Moved',
    help: 'Its RMSD from the model that it came from.',
    of: ({ start }) => start && `${start.rmsd.toFixed(1)} Å`,
  },
  target: { title: 'Target', help: TARGET_HELP, of: ({ target }) => significant(target) },
  interface: {
    title: 'Interface score',
    short: 'Interface',
    help: MEANINGS.interface,
    of: (model) => model.interface && kT(model.interface.score),
  },
  buriedArea: {
    title: 'Buried area',
    short: 'Buried',
    help: MEANINGS.buriedArea,
    of: (model) => model.interface && squareAngstroms(model.interface.buriedArea),
  },
  clashes: { title: 'Clashes', help: MEANINGS.clashes, of: ({ geometry }) => geometry && `${geometry.clashes}` },
  brokenBonds: {
    title: 'Broken bonds',
    help: 'Covalent bonds of the molecules that the written model does not make.',
    of: ({ geometry }) => (geometry?.brokenBonds ? `${geometry.brokenBonds}` : undefined),
  },
  found: {
    title: 'Found',
    help: 'How many of the solutions fell into this cluster of like arrangements.',
    of: ({ found }, { solutions }) => (found > 0 ? `${found} of ${solutions}` : undefined),
  },
  spread: {
    title: 'Spread',
    help: 'How far the solutions in this cluster lie from the best of them.',
    of: ({ found, spread }) => (found > 1 ? `${spread.toFixed(1)} Å` : undefined),
  },
} satisfies Record<string, ModelFigure>;
