// A paragraph for a paper's methods. Every clause follows from the run's own settings and results.
import { baseName, subunitName } from '../formats/names';
import { componentName } from '../formats/project/mixture-words';
import { contenders, type Summary } from '../formats/project/summary';
import { pointGroup } from '../maths/point-groups';
import { recordedKinds } from '../formats/project/recorded-plan';
import { hasFlexibleParts, type PenaltyName } from '../model/settings';
import { solventPrior } from '../target/fit-solvent';
import { counted, listed, percent, rounded, share } from '../wording';
import { neutronMethods } from './neutron-methods';
import { refinementMethods } from './refinement-section';
import { sampleMethods } from './sample-sections';
import { figure } from './words';

const SOLVENT_PARAMETERS = {
  volume: 'the excluded volume',
  radius: 'the dummy-atom radius',
  contrast: 'the contrast of the layer',
};

function problem({ program, project, curves, contrasts }: Summary): string[] {
  const names = project.subunits.map(subunitName);
  const copies = pointGroup(project.symmetry).operations.length;
  const symmetry = copies > 1 ? `under ${project.symmetry} symmetry (${copies} copies)` : 'without symmetry';
  const data = curves.map(({ file, qFirst, qLast }, i) => {
    const { d2o, weight = 1, subunits: members = [], components = [] } = project.curves[i];
    const part = members.length > 0 && new Set(members).size < names.length;
    const only = part ? listed(members.map((number) => names[number - 1])) : '';
    const sample = components.length === 1 ? `the ${componentName(project, components[0])}` : only;
    const holding = sample && `, holding only ${sample}`;
    const radiation = !contrasts ? '' : d2o === undefined ? 'X-rays, ' : `neutrons, ${share(d2o)} D₂O, `;
    return `${baseName(file)} (${radiation}q from ${rounded(qFirst)} to ${rounded(qLast)} Å⁻¹${holding}${weight === 1 ? '' : `, weight ${weight}`})`;
  });
  const namesWith = (movements: string) => names.filter((_, i) => movements.includes(project.subunits[i].movement));
  const [fixed, onAxis] = [namesWith('F'), namesWith('XYZD')];
  return [
    `Rigid-body modelling was done with ${program.name} ${program.version}.`,
    `${names.length > 1 ? `The ${names.length} rigid bodies` : project.subunits[0].bends ? 'The structure' : 'The rigid body'} (${listed(names)}) ${names.length > 1 ? 'were' : 'was'} fitted ${symmetry} to ${listed(data)}, where q = 4π sin θ / λ.`,
    fixed.length > 0 ? `The position and orientation of ${listed(fixed)} were fixed.` : '',
    onAxis.length > 0 ? `The movement of ${listed(onAxis)} was limited to an axis.` : '',
  ];
}

function scattering({ project, contrasts, models: [best] }: Summary): string[] {
  const { solvent, curves, subunits } = project;
  /** Nothing if no curve has it, and the curves by name if only some have. */
  const where = (have: boolean[], sentence: (which: string) => string) => {
    const files = curves.filter((_, i) => have[i]).map(({ file }) => baseName(file));
    return files.length === 0 ? '' : sentence(have.every(Boolean) ? '' : ` for ${listed(files)}`);
  };
  const asWhole = best.quality.map((quality) => solvent.layer === 'assembly' && quality.solvent !== undefined);
  const hasXrays = curves.some(({ d2o }) => d2o === undefined);
  const bulk = !contrasts ? ` of ${solvent.density} e/Å³` : hasXrays ? ` (${solvent.density} e/Å³ for X-rays)` : '';
  const terms = [
    ...(solvent.volume !== 0 && solvent.density > 0 ? [`excluded solvent${bulk}`] : []),
    ...(solvent.contrast !== 0 ? ['a hydration layer'] : []),
  ];
  const withTerms = terms.length > 0 ? `, with ${listed(terms)}` : '';
  const fitted = solventPrior(solvent, []).names.map((name) => SOLVENT_PARAMETERS[name]);
  const fitting = fitted.length > 0 ? `; ${listed(fitted)} ${fitted.length > 1 ? 'were' : 'was'} fitted` : '';
  const given = subunits.filter(({ file }) => /\.alm(\.gz)?$/i.test(file)).map(subunitName);
  const constant = where(
    curves.map((curve) => curve.constant),
    (which) => ` and a constant${which}`,
  );
  return [
    where(
      asWhole,
      (which) => `Scattering was computed${which} from the atoms of each final model${withTerms}${fitting}.`,
    ),
    where(
      asWhole.map((is) => !is),
      (which) =>
        `Scattering was computed${which} from the amplitudes of the separate subunits; no solvent parameter was fitted.`,
    ),
    given.length > 0 ? `The amplitudes of ${listed(given)} were read from .alm files.` : '',
    where(
      curves.map((curve) => !!curve.smearing),
      (which) => `Slit smearing was applied${which}.`,
    ),
    `The fit to the data had a free scale factor${constant}.`,
  ];
}

function target(summary: Summary): string {
  const { penalties: given, shape, subunits, symmetry, curves } = summary.project;
  const [best] = summary.models;
  const { sampler, objective, ranking } = recordedKinds(summary);
  const byLikelihood = ranking === 'probability' || ranking === 'free-energy';
  const penalties = (byLikelihood && summary.objective?.weights) || given;
  const hasSeveral = subunits.length > 1 || symmetry !== 'P1';
  const terms: [PenaltyName, boolean, string][] = [
    ['cross', hasSeveral, 'overlap'],
    ['disconnectivity', hasSeveral, 'loss of connectivity'],
    ['contacts', best.contacts.length > 0, `violation of ${counted(best.contacts.length, 'distance restraint')}`],
    [
      'anisometry',
      shape.anisometry !== 'unknown',
      `departure from ${shape.anisometry === 'oblate' ? 'an' : 'a'} ${shape.anisometry} shape`,
    ],
    ['shift', sampler === 'classic', 'displacement from the origin'],
  ];
  const used = terms
    .filter(([name, applies]) => applies && penalties[name] > 0)
    .map(([name, , text]) => `${text} (weight ${rounded(penalties[name])})`);
  const weighted = curves.some(({ weight = 1 }) => weight !== 1) ? 'weighted ' : '';
  const restraints = used.length > 0 ? ` plus penalties for ${listed(used)}` : '';
  if (byLikelihood) {
    const score =
      penalties.interface > 0 && hasSeveral
        ? `, plus a knowledge-based interface score (weight ${penalties.interface}),`
        : '';
    const error =
      objective === 'closest-fit'
        ? `no allowance for the model's own error${restraints && ','}`
        : `the model's own error treated as a Gaussian process in q${summary.verdict.fit ? ', and dimers, aggregates, repulsion and a slight difference of size integrated over their priors' : ''}`;
    return `The target function was the ${weighted}negative log-likelihood of the data, with ${error}${score}${restraints}.`;
  }
  return `The target function was ${curves.length > 1 ? `the mean ${weighted}χ² of the curves` : `${weighted}χ²`}${restraints}.`;
}

const ENDINGS = {
  converged: ', until the best solution recurred',
  runs: '',
  time: ', until the time budget was spent',
  interrupted: ', until the search was stopped early',
};

const DOCKINGS = {
  assembly:
    ' In each run, trial models were also assembled one interface at a time, from exhaustive docking scans of pairs of subunits and sub-complexes.',
  pair: ' Trial models were also taken from an exhaustive docking scan.',
  none: '',
};

function search(summary: Summary): string {
  const { project, runs, evaluations, seed, backend, stop } = summary;
  const { sampler } = recordedKinds(summary);
  if (sampler === 'none') return `No subunit was moved (random seed ${seed}).`;
  const { temperature, factor, quench } = project.annealing;
  const refines = sampler === 'local';
  const method = refines
    ? 'local refinement of the starting arrangement'
    : sampler === 'classic'
      ? `simulated annealing from a temperature of ${temperature}, lowered by a factor of ${factor} at each step${runs > 0 ? ',' : ''}`
      : `simulated annealing of many trial models${runs > 0 ? ' and local refinement, after calibration,' : ''}`;
  const inRuns = runs > 0 && !refines ? ` in ${counted(runs, runs > 1 ? 'independent run' : 'run')}` : '';
  const ending = refines && stop.reason === 'converged' ? '' : ENDINGS[stop.reason];
  const descent =
    sampler === 'classic' && quench ? ' The best state of each run was then settled by a short descent.' : '';
  const docking = DOCKINGS[summary.plan?.docking.kind ?? 'none'];
  return `It was minimised by ${method}${inRuns}${ending} (${evaluations.toLocaleString('en')} evaluations on the ${backend.toUpperCase()}, random seed ${seed}).${descent}${docking}`;
}

function outcome({ models, solutions, verdict, ensemble, project, plan }: Summary): string[] {
  const [{ chi2, found, contacts, probability }] = models;
  if (ensemble || plan?.sampler.kind === 'chains')
    return [`The best single conformation had χ² = ${listed(chi2.map(figure))}.`];
  const rivals = contenders(models).length;
  const conclusions = {
    unique:
      probability === undefined
        ? 'No other arrangement that was found fitted as well.'
        : 'No other arrangement that was found was nearly as probable.',
    ambiguous:
      rivals > 1
        ? `The search did not distinguish between at least ${rivals} arrangements.`
        : 'The search did not single out one arrangement.',
    'no-fit': 'No arrangement that was found fitted acceptably.',
    undecided: 'The search did not establish whether other arrangements fit as well.',
  };
  const met =
    contacts.length > 0
      ? ` and met ${contacts.filter((contact) => contact.met).length} of ${counted(contacts.length, 'restraint')}`
      : '';
  const isUsual =
    !hasFlexibleParts(project) &&
    project.curves.every(({ d2o, components = [] }) => d2o === undefined && components.length < 2);
  const calibration = isUsual
    ? 'complexes of known structure'
    : 'X-ray curves of pure, rigid complexes and not on samples of this kind';
  const recurrence =
    probability !== undefined
      ? `; its probability, as calibrated on ${calibration}, was ${percent(probability)}`
      : solutions > 1
        ? `; its cluster held ${found} of the ${solutions} solutions`
        : '';
  const [cause] = verdict.causes ?? [];
  const caveat = cause ? `The reported χ² is that of the plain model; ${cause.text}.` : '';
  return [`The best model had χ² = ${listed(chi2.map(figure))}${met}${recurrence}.`, conclusions[verdict.kind], caveat];
}

/** The summary must hold a model. */
export function methodsParagraph(summary: Summary): string {
  const bent = (): string =>
    `The flexible residues were sampled on the ${summary.backend.toUpperCase()} (random seed ${summary.seed}).`;
  const searched =
    summary.plan?.sampler.kind === 'chains'
      ? [bent]
      : summary.evaluations > 0
        ? [target, search]
        : [() => 'No rigid body was moved from its start.'];
  return [
    problem,
    scattering,
    neutronMethods,
    ...(summary.refinement ? [refinementMethods] : [...searched, sampleMethods, outcome]),
  ]
    .flatMap((part): string | string[] => part(summary))
    .filter(Boolean)
    .join(' ');
}
