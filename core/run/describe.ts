// A run's inputs and results as lines of text, for the terminal and the log.
import { contrastsOf } from '../checks/contrasts';
import { adviceOn } from '../checks/data-check';
import { contrastRows } from '../formats/project/contrast-table';
import { mixtureTables } from '../formats/project/mixture-words';
import { hasClusters, recordedKinds, secondsOf } from '../formats/project/recorded-plan';
import { alternativeRows } from '../formats/project/refinement-table';
import { planRows } from '../formats/project/plan-words';
import {
  givenLabel,
  sentencesOf,
  writtenLabel,
  type ModelSummary,
  type ResidueLabel,
  type Summary,
} from '../formats/project/summary';
import { joinsByNumberAlone } from '../model/chains';
import { remarkLines } from '../model/diagnostics';
import type { Inputs } from '../model/inputs';
import { linksAndJoints } from '../model/molecules/molecules';
import type { Planned } from '../model/plan';
import { residueAt } from '../model/molecules/sites';
import { labelOfAtom, residueLabel } from '../model/structure/residues';
import { PROGRAM } from '../program';
import { counted, listed, percent, plusMinus, rounded, tenths } from '../wording';

const MOST_ROWS = 10;

export function describeContrasts(inputs: Inputs): string[] {
  const contrasts = contrastsOf(inputs);
  if (!contrasts) return [];
  const names = { subunits: inputs.subunits.map(({ name }) => name), curves: inputs.curves.map(({ file }) => file) };
  return [
    'Neutron contrasts, in 10⁻⁶ Å⁻²:',
    ...table(contrastRows(contrasts, names)).map((line) => `  ${line}`.trimEnd()),
  ];
}

export function describeLinks({ subunits, links }: Pick<Inputs, 'subunits' | 'links'>): string[] {
  return links.map(({ from, to, glycan, polymer, residues }, i) => {
    if (glycan) {
      const [number, host] = [
        i + 1 - links.findIndex((link) => link.glycan),
        labelOfAtom(residueAt({ subunits, links }, glycan.host)),
      ];
      return `Glycan ${number}: ${counted(residues.length, 'sugar')} on ${host} of subunit ${glycan.host.subunit + 1}`;
    }
    const [start, end] = [from, to].map(
      (one) => one && `${residueLabel(subunits[one.subunit].structure, one.residue)} of subunit ${one.subunit + 1}`,
    );
    return `Link ${i + 1}: ${counted(residues.length, polymer ? 'nucleotide' : 'residue')} ${start && end ? `from ${start} to ${end}` : start ? `after ${start}` : `before ${end}`}`;
  });
}

export function describeAlternatives({ bending }: Inputs): string[] {
  const count = bending?.alternatives.length ?? 0;
  return count > 1 ? [`Alternative models of it: ${count} in all`] : [];
}

const WAYS_OUT = {
  heavier: '"rigidsas oligomers" compares the symmetries that this allows.',
  lighter: 'For a mixture, give the curve "components".',
  glycans: 'For glycans, make the project with --glycans complex or --glycans mannose.',
  flexible: 'To allow for that, cut the subunits at their hinges, add "links", or set "states" to "auto".',
};

export const describeAdvice = (inputs: Inputs, advice = adviceOn(inputs)): string[] =>
  advice.map(({ curve, kind, text }) => `Note: ${inputs.curves[curve].file}: ${text} ${WAYS_OUT[kind]}`);

/** The app offers the same with a button. */
const describeJoins = (inputs: Inputs): string[] =>
  joinsByNumberAlone(
    inputs.subunits.map(({ structure }) => structure),
    inputs.conditions,
    linksAndJoints(inputs),
  ).map(
    ([a, b]) =>
      `Note: The residue numbers of subunit ${a + 1} run on in subunit ${b + 1}. If they are one chain, join them in "links", or by a contact of their ends.`,
  );

export function describeInputs(inputs: Planned): string[] {
  const { project, subunits, curves, diagnostics } = inputs;
  const conditions = inputs.conditions.filter(({ doubtful }) => !doubtful);
  return [
    `${PROGRAM.name} ${PROGRAM.version}: ${project.name}`,
    ...(project.description ? [project.description] : []),
    `Symmetry ${project.symmetry}; seed ${project.search.seed}`,
    ...subunits.map(
      ({ structure }, i) =>
        `Subunit ${i + 1}: ${project.subunits[i].file}, ${structure.atoms.length} atoms, ${structure.trace.length} residues`,
    ),
    ...describeAlternatives(inputs),
    ...describeLinks(inputs),
    ...curves.map(
      ({ file, q, guinier }, i) =>
        `Curve ${i + 1}: ${file}, ${q.length} points from ${q[0].toFixed(4)} to ${q[q.length - 1].toFixed(4)} 1/Å` +
        `${guinier ? `, Rg ${guinier.rg.toFixed(1)} Å` : ''}` +
        (guinier?.background === undefined ? '' : ` above a background of ${rounded(guinier.background)}`),
    ),
    ...(conditions.length > 0 ? [`Contacts: ${conditions.length} from ${project.contacts?.file}`] : []),
    ...describeContrasts(inputs),
    ...remarkLines(diagnostics),
    // A mass that disagrees is for the verdict to weigh.
    ...describeAdvice(
      inputs,
      adviceOn(inputs).filter(({ kind }) => kind === 'flexible'),
    ),
    ...describeJoins(inputs),
    'Plan:',
    ...planRows(inputs.choices).map(([topic, choice, reason]) => `  ${topic}: ${choice}. ${reason}`),
  ];
}

/** Columns padded to line up: the first to the left, the others to the right. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join('  '),
  );
}

const residue = (one: ResidueLabel): string => `${writtenLabel(one)} (subunit ${one.subunit}${givenLabel(one)})`;

/** A column is left out where the first model has no value for it. A probability replaces target and counts. */
function modelsTable(summary: Summary): string[] {
  const { models, solutions } = summary;
  const byTarget = recordedKinds(summary).ranking !== 'probability';
  const isClustered = hasClusters(summary);
  const columns: Record<string, (model: ModelSummary) => string | false | undefined> = {
    Model: ({ file }) => file,
    Probability: ({ probability }) => probability !== undefined && percent(probability),
    'χ²': ({ chi2 }) => chi2.map((value) => value.toFixed(2)).join(' '),
    'χ² before': ({ start }) => start?.chi2.map((value) => value.toFixed(2)).join(' '),
    'Moved/Å': ({ start }) => start?.rmsd.toFixed(1),
    Target: ({ target }) => byTarget && !summary.refinement && target.toFixed(3),
    'Interface/kT': (model) => isClustered && model.interface && tenths(model.interface.score),
    'Buried/Å²': (model) => model.interface?.buriedArea.toFixed(0),
    Cluster: ({ cluster }) => byTarget && isClustered && `${cluster}`,
    Found: ({ found }) => byTarget && isClustered && `${found}/${solutions}`,
    'Spread/Å': ({ spread }) => isClustered && spread.toFixed(1),
    'RMSD/Å': ({ rmsd }) => rmsd.toFixed(1),
    Clashes: ({ geometry }) => geometry && `${geometry.clashes}`,
    'Broken bonds': ({ geometry }) => models.some((one) => one.geometry?.brokenBonds) && `${geometry?.brokenBonds}`,
    'Unmet contacts': ({ contacts }) => contacts.length > 0 && `${contacts.filter(({ met }) => !met).length}`,
  };
  const shown = Object.entries(columns).filter(([, cell]) => cell(models[0]));
  const rows = models.slice(0, MOST_ROWS).map((model) => shown.map(([, cell]) => cell(model) || '-'));
  return [
    ...table([shown.map(([heading]) => heading), ...rows]),
    ...(models.length > MOST_ROWS ? [`… and ${models.length - MOST_ROWS} more in summary.json`] : []),
    ...(models[0].interface && isClustered
      ? ['The interface score is a docking score, not a measurement. Lower is better.']
      : []),
  ];
}

function statesTable({ ensemble }: Summary): string[] {
  const rows = ensemble?.states.map(({ file, weight, weightError, rg }) => [
    file,
    plusMinus(weight, weightError),
    rg.toFixed(1),
  ]);
  return rows ? ['', ...table([['State', 'Weight', 'Rg/Å'], ...rows])] : [];
}

export function describeResults(summary: Summary, conformers = 0): string[] {
  const { stop, evaluations, verdict } = summary;
  const work = Object.entries({ evaluations, conformers }).flatMap(([name, count]) =>
    count ? `${count.toLocaleString('en')} ${name}` : [],
  );
  const given = alternativeRows(summary);
  const pairs = verdict.tellingPairs.map(
    ({ residues: [a, b], distances }) =>
      `  ${residue(a)} to ${residue(b)}: ${distances.map((value) => value.toFixed(0)).join(', ')} Å`,
  );
  return [
    `${stop.text} It took ${secondsOf(summary).toFixed(1)} s${work.length > 0 ? `, for ${listed(work)}` : ''}.`,
    '',
    ...(given.length > 0 ? [...table(given), ''] : []),
    ...modelsTable(summary),
    ...statesTable(summary),
    ...mixtureTables(summary, 0).flatMap((rows) => ['', ...table(rows)]),
    '',
    ...sentencesOf(verdict),
    'Details:',
    ...verdict.details.map((detail) => `  ${detail}`),
    ...(pairs.length > 0
      ? [
          'A cross-link would best tell them apart at one of these pairs (the shortest distance over all identical chains, in each cluster in order):',
          ...pairs,
        ]
      : []),
  ];
}
