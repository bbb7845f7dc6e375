// The report's models: the clusters as a table, and pictures of the best.
import { hasClusters, recordedKinds } from '../formats/project/recorded-plan';
import { contenders, type ModelSummary, type Summary } from '../formats/project/summary';
import { rotationFromEuler } from '../maths/pose';
import { counted, percent } from '../wording';
import { note, section, table, type Content, type Markup } from './markup';
import { pictures, type Pictured } from './pictures';
import { angstroms, figure, kT, MEANINGS, squareAngstroms, type ReadText } from './words';

const MOST_ROWS = 30;
const MOST_PICTURES = 4;

export const contactsMet = ({ contacts }: ModelSummary): string =>
  `${contacts.filter(({ met }) => met).length} of ${contacts.length}`;

/** A column is left out where the first model has no value for it. A probability replaces target and counts. */
function modelsTable(summary: Summary): Content {
  const { models, solutions } = summary;
  const isClustered = hasClusters(summary);
  const ofClusters = isClustered && recordedKinds(summary).ranking !== 'runs';
  const byTarget = models[0].probability === undefined;
  const [rival, lesser] = byTarget
    ? ['as good', summary.refinement?.docked ? 'less likely' : 'worse']
    : ['a rival', 'unlikely'];
  const columns: Record<string, (model: ModelSummary, i: number) => string | false | undefined> = {
    Model: (_, i) => `${i + 1}`,
    '#Probability': ({ probability }) => probability !== undefined && percent(probability),
    '#χ²': ({ chi2 }) => chi2.map(figure).join(', '),
    '#χ² before': ({ start }) => start?.chi2.map(figure).join(', '),
    '#Moved': ({ start }) => start && angstroms(start.rmsd),
    '#Target': ({ target }) => byTarget && !summary.refinement && figure(target),
    '#Interface': (model) => model.interface && kT(model.interface.score),
    '#Buried': (model) => model.interface && squareAngstroms(model.interface.buriedArea),
    '#Cluster': ({ cluster }) => byTarget && isClustered && `${cluster}`,
    '#Found': ({ found }) => byTarget && isClustered && `${found} of ${solutions}`,
    '#Spread': ({ found, spread }) => ofClusters && (found > 1 ? `${spread.toFixed(1)} Å` : '–'),
    '#RMSD from 1': ({ rmsd }, i) => (i === 0 ? '–' : `${rmsd.toFixed(1)} Å`),
    '#Clashes': ({ geometry }) => geometry && `${geometry.clashes}`,
    '#Broken bonds': ({ geometry }) => models.some((one) => one.geometry?.brokenBonds) && `${geometry?.brokenBonds}`,
    '#Contacts met': (model) => model.contacts.length > 0 && contactsMet(model),
    Standing: ({ competitive }, i) => (i === 0 ? 'the best' : competitive ? rival : lesser),
  };
  const shown = Object.entries(columns).filter(([, cell]) => cell(models[0], 0));
  const rows = models.slice(0, MOST_ROWS).map((model, i) => shown.map(([, cell]) => cell(model, i) || '–'));
  return [
    table(
      shown.map(([heading]) => heading),
      rows,
    ),
    note(
      byTarget
        ? (isClustered ? '“Found” counts the solutions that fell into the model’s cluster. ' : '') +
            (summary.refinement ? '' : 'The target is the mean χ² plus the weighted penalties. ') +
            '“As good” means that the data and restraints cannot tell the model from the first.'
        : `${MEANINGS.probability} A rival is too probable to be set aside.`,
      ofClusters && ' “Spread” is the RMSD within the cluster.',
      models[0].interface && ` ${MEANINGS.interface} ${MEANINGS.buriedArea}`,
      models[0].geometry && ` ${MEANINGS.clashes}`,
      models.length > MOST_ROWS && ` summary.json lists ${counted(models.length - MOST_ROWS, 'more model')}.`,
    ),
  ];
}

function pictured({ models }: Summary): Pictured[] {
  return contenders(models)
    .slice(0, MOST_PICTURES)
    .map((model, i) => ({
      title: `Model ${models.indexOf(model) + 1}`,
      file: model.file,
      motion: { rotation: rotationFromEuler(model.superposition.euler), position: model.superposition.shift },
      facts: [
        `χ² ${model.chi2.map(figure).join(', ')}`,
        ...(model.probability === undefined ? [] : [`probability ${percent(model.probability)}`]),
        ...(i === 0 ? [] : [`${angstroms(model.rmsd)} from model 1`]),
      ],
    }));
}

/** Where an ensemble was fitted, its states are the result and are pictured instead. */
export async function modelsSection(summary: Summary, readText: ReadText): Promise<Markup> {
  if (summary.ensemble)
    return section(
      'Single models',
      note('For comparison with the states: each of these was fitted to the data alone.'),
      modelsTable(summary),
    );
  const remark = 'The models are superposed, at one scale.';
  return section('Models', modelsTable(summary), await pictures(summary, pictured(summary), remark, readText));
}
