// The table of data and modelling parameters that the publication guidelines ask for (Trewhella and others, Acta Cryst. D, 2017
// and 2023), in their order of topics. What no file tells is left for the authors.
import { dMaxInWords } from '../checks/distance-distribution';
import { baseName, subunitName } from '../formats/names';
import { componentName, dissociationInWords } from '../formats/project/mixture-words';
import type { Summary } from '../formats/project/summary';
import { lengthOf } from '../setup/missing-residues';
import { listed, plusMinus, rounded, share } from '../wording';
import { markup, note, section, table, type Content, type Markup } from './markup';
import { meanInWords } from './sample-plots';
import { figure } from './words';

/** A value for each curve, or one for all. A row with no value at all is left out. */
type Row = readonly [name: string, value: Content | ((curve: number) => string | false | undefined)];

const TO_FILL = markup`<i>to be filled in</i>`;
const CURVES_IN_TABLE = 4;

function topicsOf({
  project,
  curves,
  models: [best],
  ensemble,
  program,
  runs,
  flexibility,
  distribution,
  dissociation = [],
}: Summary): Record<string, Row[]> {
  const [settings, { quality }] = [project.curves, ensemble ?? best];
  const given = (value: number | undefined, text = figure): string | false => value !== undefined && text(value);
  const built = (project.links ?? []).map(lengthOf);
  const solventOf = (i: number): string | undefined =>
    quality[i].solvent &&
    Object.values(quality[i].solvent)
      .map((value) => value.toFixed(3))
      .join(', ');
  const sharesIn = (i: number): string | false => {
    const { components = [] } = settings[i];
    const shareOf = (c: number): string => plusMinus(best.fractions![i][c], best.fractionErrors![i][c]);
    return (
      components.length > 1 && components.map((one, c) => `${shareOf(c)} ${componentName(project, one)}`).join(', ')
    );
  };
  // A titration's may have come from the names of its files.
  const concentrationOf = (i: number): number | undefined =>
    settings[i].concentration ??
    dissociation.flatMap((one) => one.concentrations[one.curves.indexOf(i + 1)] ?? []).at(0);
  return {
    Sample: [
      ['Organism, source, sequence and buffer', TO_FILL],
      ['Concentration (mg/mL)', (i) => given(concentrationOf(i))],
      ['D₂O in the solvent', (i) => given(settings[i].d2o, share)],
      ['Mass from the atoms modelled (kDa)', (i) => given(curves[i].constructKDa)],
    ],
    'Data collection': [
      ['Instrument, wavelength, exposure, temperature and reduction', TO_FILL],
      ['Radiation', (i) => (settings[i].d2o === undefined ? 'X-rays' : 'neutrons')],
    ],
    'Structural parameters': [
      ['Background taken off for these', (i) => given(curves[i].background)],
      ['Guinier I(0), in the file’s unit', (i) => given(curves[i].i0, (value) => rounded(value, 4))],
      [
        'Guinier Rg (Å)',
        (i) =>
          given(
            curves[i].rg,
            (rg) => `${rg.toFixed(2)}${curves[i].rgError ? ` ± ${Math.max(0.01, curves[i].rgError).toFixed(2)}` : ''}`,
          ),
      ],
      ['Its range in q·Rg', (i) => curves[i].guinierRange?.map((q) => (q * curves[i].rg!).toFixed(2)).join(' to ')],
      ['Rg from P(r) (Å)', (i) => given(curves[i].distributionRg)],
      ['Dmax (Å)', (i) => given(curves[i].dMax, (dMax) => dMaxInWords({ ...curves[i], dMax }))],
      ['Mass from the curve’s shape (kDa)', (i) => given(curves[i].massKDa)],
    ],
    Modelling: [
      ['Software', `${program.name} ${program.version}`],
      ['Starting structures', listed(project.subunits.map(subunitName))],
      ['Flexible residues', built.length > 0 && listed(built)],
      [
        'Flexible glycans',
        !!project.glycans && listed(project.glycans.map(({ residue, tree }) => `${residue} (${tree})`)),
      ],
      ['Symmetry', project.symmetry],
      [
        'Restraints',
        best.contacts.length > 0
          ? `${best.contacts.filter(({ met }) => met).length} of ${best.contacts.length} met`
          : 'none',
      ],
      ['Independent runs', `${runs}`],
      [
        'States',
        flexibility &&
          (ensemble ? listed(ensemble.states.map(({ weight, weightError }) => plusMinus(weight, weightError))) : '1'),
      ],
      [
        'Pool of conformers, and its effective size',
        distribution && `${distribution.poolSize}, ${distribution.effectiveSize}`,
      ],
      [
        'Mean Rg and Dmax of the reweighted pool',
        distribution && [distribution.rg, distribution.dMax].map(({ mean }) => meanInWords(mean)).join(', '),
      ],
      ['χ² of the reweighted pool', (i) => distribution && figure(distribution.chi2[i])],
      ['Range of q fitted (1/Å)', (i) => `${rounded(curves[i].qFirst)} to ${rounded(curves[i].qLast)}`],
      ['χ²', (i) => figure(quality[i].chi2)],
      ['CorMap P', (i) => (quality[i].pValue < 1e-4 ? '< 0.0001' : rounded(quality[i].pValue, 2))],
      ['Constant added', (i) => figure(quality[i].constant)],
      ['Volume factor, radius factor, layer contrast (e/Å³)', solventOf],
      ['Rg of the fit (Å)', (i) => quality[i].rg > 0 && figure(quality[i].rg)],
      ['Shares of the mass', sharesIn],
      ['Equilibrium', dissociation.map(dissociationInWords).join(' ')],
    ],
    Deposition: [['SASBDB accession', TO_FILL]],
  };
}

export function publicationSection(summary: Summary): Markup {
  const [topics, all] = [Object.entries(topicsOf(summary)), [...summary.curves.keys()]];
  const tables = all
    .filter((first) => first % CURVES_IN_TABLE === 0)
    .map((first) => {
      const shown = all.slice(first, first + CURVES_IN_TABLE);
      const rows = topics.flatMap(([topic, own]) => {
        const filled = own.flatMap(([name, value]) => {
          const cells = typeof value === 'function' ? shown.map(value) : first === 0 ? [value] : [];
          return cells.some(Boolean) ? [[name, ...cells.map((cell) => cell || '–')]] : [];
        });
        return filled.length > 0 ? [[markup`<b>${topic}</b>`], ...filled] : [];
      });
      return table(['Parameter', ...shown.map((i) => ` ${baseName(summary.curves[i].file)}`)], rows);
    });
  return section(
    'Table for publication',
    tables,
    note(
      'It follows the topics of the reporting guidelines for small-angle scattering (Trewhella et al., Acta Cryst. D, 2017 and 2023). ',
      'Check it against their template, which asks for more about the sample and the instrument.',
    ),
  );
}
