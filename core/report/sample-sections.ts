// The report's sections on ensembles and on mixtures, and their sentences for the methods.
import { demandOf, EXAMPLES } from '../analysis/sample-findings';
import { baseName, subunitName } from '../formats/names';
import { componentName, dissociationInWords, mixtureTables } from '../formats/project/mixture-words';
import { recordedKinds } from '../formats/project/recorded-plan';
import type { Summary } from '../formats/project/summary';
import { meanOverCurves } from '../model/dataset';
import { residuesIn } from '../setup/missing-residues';
import { counted, listed, plusMinus, rounded } from '../wording';
import { distributionMethods } from './distribution-section';
import { markup, note, section, swatch, table, type Content } from './markup';
import { pictures } from './pictures';
import { plot, type Point } from './plot';
import { rgDistribution, titrationsIn } from './sample-plots';
import { angstroms, figure, type ReadText } from './words';

const COLOURS = { reference: '#8d96a5', found: '#d55e00' };
const [SIZE, WIDE] = [[372, 220] as const, [760, 260] as const];

export async function statesSection(summary: Summary, readText: ReadText): Promise<Content> {
  const { flexibility, ensemble } = summary;
  if (!flexibility) return false;
  const fits = flexibility.chi2.map((chi2, k): Point => [k + 1, meanOverCurves(chi2)]);
  const { pool, states } = rgDistribution(summary);
  const bySize = plot({
    label: 'χ² against the number of states',
    size: SIZE,
    x: { title: 'States', values: [0, fits.length + 1] },
    y: { title: 'χ²', values: [0, ...fits.map(([, chi2]) => chi2)] },
    layers: [{ kind: 'line', colour: COLOURS.found, points: fits }],
  });
  const sizes = plot({
    label: 'Rg of the states beside that of the pool',
    size: SIZE,
    x: { title: 'Rg (Å)', values: [...pool, ...states].map(([rg]) => rg) },
    y: { title: 'Share (%)', values: [0, ...[...pool, ...states].map(([, share]) => share)] },
    layers: [
      { kind: 'line', colour: COLOURS.reference, points: pool },
      ...states.map((top) => ({ kind: 'line' as const, colour: COLOURS.found, points: [[top[0], 0] as const, top] })),
    ],
  });
  const pictured = (ensemble?.states ?? []).map(({ file, weight, weightError, rg }, i) => ({
    title: `State ${i + 1}`,
    file,
    facts: [`weight ${plusMinus(weight, weightError)}`, `Rg ${angstroms(rg)}`],
  }));
  return section(
    'Conformations',
    ensemble &&
      table(
        ['State', '#Weight', '#Rg'],
        ensemble.states.map(({ file, weight, weightError, rg }) => [
          file,
          plusMinus(weight, weightError),
          angstroms(rg),
        ]),
      ),
    await pictures(summary, pictured, 'The states are at one scale.', readText),
    markup`<figure class="pair">${bySize}${sizes}</figure>`,
    note(
      swatch(COLOURS.found, 'Fitted'),
      swatch(COLOURS.reference, 'Pool, drawn without regard to the data'),
      `The data demand ${demandOf(flexibility)}. `,
      ensemble && EXAMPLES,
    ),
  );
}

export function mixtureSection(summary: Summary): Content {
  const tables = mixtureTables(summary, 0);
  if (tables.length === 0) return false;
  const plots = titrationsIn(summary).map(({ name, points, law }) => {
    const figure = plot({
      label: 'The titration',
      size: WIDE,
      x: { title: 'Concentration (mg/mL)', values: points.map(({ concentration }) => concentration), log: true },
      y: { title: 'Share of the mass (%)', values: [0, 100] },
      layers: [
        { kind: 'line', colour: COLOURS.reference, points: law },
        {
          kind: 'bars',
          colour: COLOURS.found,
          points: points.flatMap(({ concentration, share, error }) =>
            [-error, error].map((step): Point => [concentration, share + step]),
          ),
        },
        {
          kind: 'dots',
          colour: COLOURS.found,
          points: points.map(({ concentration, share }) => [concentration, share]),
        },
      ],
    });
    return markup`<figure>${figure}${note(swatch(COLOURS.found, `Fitted: ${name}`), swatch(COLOURS.reference, 'Law of mass action'))}</figure>`;
  });
  return section(
    'Mixtures',
    tables.map(([[first, ...headings], ...rows]) => table([first, ...headings.map((heading) => `#${heading}`)], rows)),
    note(
      'Shares of the mass in model 1, with their standard errors. ',
      summary.dissociation?.map(dissociationInWords).join(' '),
    ),
    plots,
  );
}

/** A sentence for each set of components, with its curves by name unless it has them all. */
function mixtureMethods({ project, dissociation = [] }: Summary): string[] {
  const { curves } = project;
  const samples = curves.map(({ components = [] }) =>
    components.length > 1 ? listed(components.map((one) => componentName(project, one))) : '',
  );
  const mixtures = [...new Set(samples)].filter(Boolean).map((sample) => {
    const files = curves.filter((_, i) => samples[i] === sample).map(({ file }) => baseName(file));
    return `The sample${files.length < curves.length ? ` of ${listed(files)}` : ''} was modelled as a mixture (${sample}), whose non-negative shares of the mass were fitted for each curve.`;
  });
  const constants = dissociation.flatMap((one) => [
    `The law of mass action was fitted to the shares at ${listed([...new Set(one.concentrations.map((value) => rounded(value)))])} mg/mL${curves[one.curves[0] - 1].concentration ? '' : ', as read from the names of the files'}.`,
    dissociationInWords(one).replace(' is ', ' was '),
  ]);
  return [...mixtures, ...constants];
}

export function sampleMethods(summary: Summary): string[] {
  const {
    project,
    flexibility,
    ensemble,
    models: [best],
  } = summary;
  const { links = [], subunits, crossLinks } = project;
  const built = residuesIn(links);
  const tethers = links.some(({ from, to }) => from && to && from !== to)
    ? ', where linkers acted as polymer restraints'
    : '';
  const crossLinked = best.contacts.filter(({ crossLink }) => crossLink);
  const reagents = crossLinked.map(({ linker = crossLinks?.linker }) => linker);
  const restraints = [...new Set(reagents)].map(
    (linker, k) =>
      `${counted(reagents.filter((other) => other === linker).length, `${linker} cross-link`)}${k ? '' : ' restrained CA atoms'} to ${crossLinked[reagents.indexOf(linker)].limit} Å`,
  );
  return [
    ...subunits.flatMap(({ symmetry = project.symmetry, ...subunit }) =>
      symmetry === project.symmetry
        ? []
        : `The subunit ${subunitName(subunit)} had only ${symmetry === 'P1' ? 'one copy' : `the copies of ${symmetry}`}.`,
    ),
    links.length > 0
      ? `${counted(built, 'flexible residue')} in ${counted(links.length, 'segment')} ${summary.evaluations > 0 && recordedKinds(summary).sampler !== 'chains' ? `scattered as their average during the search${tethers}, and ` : ''}were built as explicit chains for the final models.`
      : '',
    ...polymerMethods(summary),
    crossLinked.length > 0 ? `${listed(restraints)}, with a bounded penalty that allows for false links.` : '',
    ...distributionMethods(summary),
    ...mixtureMethods(summary),
    flexibility
      ? `Ensembles of up to ${flexibility.chi2.length} states were fitted with non-negative weights, and a further state was kept only if it lowered χ² by more than the noise and the model's error could; the data demanded ${flexibility.cutShort ? 'at least ' : ''}${flexibility.states}.`
      : '',
    ensemble
      ? `The ensemble of ${ensemble.states.length} states had χ² = ${listed(ensemble.chi2.map(figure))}; its states are examples and not a unique solution.`
      : '',
  ];
}

const TREES = { complex: 'complex (FA2G2)', mannose: 'high-mannose (Man9)', given: 'given' };

function polymerMethods({ project: { glycans = [] }, polymers = [], plan }: Summary): string[] {
  const trees = Object.entries(TREES).flatMap(([tree, name]) => {
    const { length } = glycans.filter((one) => one.tree === tree);
    return length > 0 ? counted(length, `${name} glycan`) : [];
  });
  const isNucleic = polymers.includes('RNA') || polymers.includes('DNA');
  return [
    isNucleic &&
      'Flexible nucleotides had ideal geometry and a fixed sugar pucker, and their backbone torsions followed the basins seen in crystals.',
    polymers.includes('glycan') &&
      `Glycans${trees.length > 0 ? ` (${listed(trees)})` : ''} were rigid sugars that turned about their linkages and their side chain, near the preferred torsions.`,
    plan?.objective.nucleicWeight &&
      `The interface score was fitted on proteins, and had ${plan.objective.nucleicWeight} of its weight at nucleic acids.`,
  ].filter((sentence) => typeof sentence === 'string');
}
