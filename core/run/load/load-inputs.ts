// Reads and checks every file of a project.
import { matchPointRemarks } from '../../checks/contrasts';
import { concentrationsOf } from '../../checks/concentrations';
import { subunitName } from '../../formats/names';
import { sum } from '../../maths/numbers';
import { pointGroup } from '../../maths/point-groups';
import { rotationFromEuler } from '../../maths/pose';
import { ORIGIN } from '../../maths/vectors';
import { matesUnder, type Assembly } from '../../model/assembly';
import type { Body } from '../../model/body';
import type { Dataset } from '../../model/dataset';
import {
  attempt,
  beside,
  distinct,
  errorOf,
  noteOf,
  remarksOrThrow,
  under,
  type Diagnostic,
} from '../../model/diagnostics';
import type { Link } from '../../model/flexible/links';
import type { Inputs } from '../../model/inputs';
import { LIMITS } from '../../model/limits';
import { asPart, isCoarse } from '../../model/scatterers';
import { askedSampler, usedSettings } from '../../model/plan';
import type { CurveSettings, Project } from '../../model/settings';
import type { Structure } from '../../model/structure/structure';
import { contrastOf, showsWhole } from '../../scattering/contrast';
import { assembliesOf } from './assemblies';
import { checkLimits, checkPlaces, checkSettings } from './cross-checks';
import { cachingParser, type InputCache, type Parser, type ReadFile } from './file-cache';
import { checkBending, loadBending } from './load-bending';
import { checkCurve, type ConstructFacts, type LoadedCurve, type WholeCurve } from './load-curve';
import { loadMolecules, type Molecules } from './load-molecules';
import { loadRestraints, type Restraints } from './load-restraints';
import { loadSubunitFile } from './load-subunit';
import { neutronsOf } from './neutron-settings';
import { checkAgainstSize, checkCost, particleRgOf, sizeOf } from './particle-size';
import { checkOverlaps, selectResidues } from './select-residues';

interface LoadedDataset extends LoadedCurve, Dataset {}

interface LoadedInputs extends Inputs {
  readonly curves: readonly LoadedDataset[];
}

/** The lists follow the project's, with undefined for whatever did not load. */
export interface CheckedInputs extends Restraints, Omit<Molecules, 'subunits'> {
  readonly subunits: readonly (Body | undefined)[];
  readonly curves: readonly (LoadedDataset | undefined)[];
  /** There even when the fitted range is at fault, so that a plot can show why. */
  readonly wholeCurves: readonly (WholeCurve | undefined)[];
  readonly problems: readonly Diagnostic[];
  /** Present when no problem is an error. */
  readonly inputs?: LoadedInputs;
}

const isLoaded = <T>(items: readonly (T | undefined)[]): items is T[] => items.length > 0 && !items.includes(undefined);

async function checkSubunit(
  project: Project,
  index: number,
  parser: Parser,
  problems: Diagnostic[],
): Promise<{ body: Body; whole: Structure } | undefined> {
  const settings = project.subunits[index];
  const { file, models, residues } = settings;
  const [path, key] = [['subunits', index, 'file'], `subunit ${models} ${file}`];
  const whole = await attempt(problems, { path, file }, () =>
    parser(key, (read) => loadSubunitFile(file, settings, read)),
  );
  if (!whole) return undefined;
  // Each model of a structure that bends is read.
  problems.push(
    ...beside(
      path,
      whole.diagnostics.filter(({ code }) => !(settings.bends && code === 'models-read')),
    ),
  );
  const partPath = path.with(2, 'residues');
  const others = project.subunits.flatMap((other) => (other.file === file && other.residues) || []);
  const loaded = residues
    ? await attempt(problems, { path: partPath, file }, () =>
        // Reading the file again ties the part to its bytes.
        parser(JSON.stringify([key, residues, others]), (read) =>
          read(file).then(() => selectResidues(whole, residues, file, others)),
        ),
      )
    : { ...whole, diagnostics: [] };
  if (!loaded) return undefined;
  const { diagnostics, ...subunit } = loaded;
  problems.push(...beside(partPath, diagnostics));
  if (isCoarse(subunit.scatterers) && usedSettings(project).penalties.interface)
    problems.push(noteOf('no-interface-score', { path, file }));
  const position = settings.position ?? (settings.start === 'origin' ? ORIGIN : subunit.centre);
  const mates = matesUnder(pointGroup(project.symmetry), settings.symmetry);
  const body = {
    ...subunit,
    name: subunitName(settings),
    start: { rotation: rotationFromEuler(settings.euler), position },
    ...(mates && mates.length < pointGroup(project.symmetry).operations.length && { mates }),
  };
  return { body, whole: whole.structure };
}

/** A curve's particles, with the largest by itself. */
function sampleOf(
  project: Project,
  curve: CurveSettings,
  subunits: CheckedInputs['subunits'],
): Pick<Dataset, 'assembly' | 'components'> {
  const components = assembliesOf(project, curve);
  const atomsIn = (assembly: Assembly): number =>
    sum(assembly.map(({ subunit, operators }) => operators.length * (subunits[subunit]?.structure.atoms.length ?? 0)));
  const assembly = components.reduce((a, b) => (atomsIn(b) > atomsIn(a) ? b : a));
  return components.length > 1 ? { assembly, components } : { assembly };
}

function factsOf(
  project: Project,
  curve: CurveSettings,
  subunits: CheckedInputs['subunits'],
  links: readonly Link[],
): ConstructFacts {
  const [{ assembly, components = [assembly] }, neutrons] = [
    sampleOf(project, curve, subunits),
    neutronsOf(project, curve),
  ];
  const parts = assembly.map(({ subunit }) => subunits[subunit]);
  if (!isLoaded(parts) || !isLoaded(components.flat().map(({ subunit }) => subunits[subunit])))
    return { neutrons, nearMatch: curve.radiation === 'neutron' };
  const [amplitudes] = parts
    .flatMap(({ amplitudes }, k) =>
      amplitudes ? [{ file: project.subunits[assembly[k].subunit].file, end: Math.max(...amplitudes.s) }] : [],
    )
    .sort((a, b) => a.end - b.end);
  const contrasts =
    neutrons && parts.map(({ scatterers }, k) => contrastOf([asPart(scatterers, assembly[k].subunit)], neutrons));
  const nearMatch = curve.radiation === 'neutron' && !(contrasts && showsWhole(contrasts));
  const sizes = [assembly, ...components].map((particle) => sizeOf(subunits as Body[], particle, links));
  return { amplitudes, neutrons, nearMatch, ...sizes[0], leastRg: Math.min(...sizes.map(({ leastRg }) => leastRg)) };
}

async function checkCurves(
  project: Project,
  subunits: CheckedInputs['subunits'],
  links: readonly Link[],
  parser: Parser,
  problems: Diagnostic[],
): Promise<Pick<CheckedInputs, 'curves' | 'wholeCurves'>> {
  const [curves, wholeCurves]: [(LoadedDataset | undefined)[], (WholeCurve | undefined)[]] = [[], []];
  const showingWhole: Dataset[] = [];
  for (const [i, settings] of project.curves.entries()) {
    const construct = factsOf(project, settings, subunits, links);
    const { curve, whole, problems: found } = await checkCurve(settings, parser, construct);
    if (curve) found.push(...checkAgainstSize(curve, construct));
    if (curve && settings.qMax === undefined && askedSampler(project).kind !== 'classic')
      found.push(...checkCost(curve));
    if (construct.neutrons && construct.amplitudes) {
      const amplitudes = construct.amplitudes.file;
      found.push(errorOf('amplitudes-for-xrays', { path: ['radiation'], file: settings.file, amplitudes }));
    }
    problems.push(...under(['curves', i], found));
    const dataset = curve && { ...curve, ...sampleOf(project, settings, subunits) };
    if (dataset && !construct.nearMatch) showingWhole.push(dataset);
    curves.push(dataset);
    wholeCurves.push(whole);
  }
  return {
    curves: curves.map((curve) => curve && { ...curve, particleRg: particleRgOf(curve, showingWhole) }),
    wholeCurves,
  };
}

/** For forms: never throws for bad input. With a cache, a file is parsed again only when its bytes have changed. */
export async function checkInputs(
  project: Project,
  read: ReadFile,
  cache: InputCache = new Map(),
): Promise<CheckedInputs> {
  const problems = checkLimits(project);
  if (problems.length > 0)
    return {
      subunits: [],
      curves: [],
      wholeCurves: [],
      links: [],
      bonds: [],
      glycans: [],
      glycosylated: [],
      conditions: [],
      problems,
    };
  problems.push(...checkSettings(project), ...checkBending(project));
  const { parser, sweep } = cachingParser(read, cache);

  const bodies: (Body | undefined)[] = [];
  const wholes: Structure[] = [];
  let atoms = 0;
  for (const i of project.subunits.keys()) {
    const loaded = atoms > LIMITS.complexAtoms ? undefined : await checkSubunit(project, i, parser, problems);
    bodies.push(loaded?.body);
    if (loaded) wholes.push(loaded.whole);
    atoms += (bodies[i]?.structure.atoms.length ?? 0) * pointGroup(project.symmetry).operations.length;
  }
  problems.push(...checkOverlaps(project, bodies));
  const bent =
    bodies.length === 1 && bodies[0] && project.subunits[0].bends
      ? await loadBending(project.subunits[0], bodies[0], parser, problems)
      : undefined;
  if (bent) bodies[0] = bent.body;
  const parts = isLoaded(bodies) ? await loadMolecules(project, bodies, wholes, problems) : undefined;
  const { subunits = bodies, bonds = [], glycans = [], glycosylated = [] } = parts ?? {};
  const links = [...(parts?.links ?? []), ...glycans];
  if (atoms > LIMITS.complexAtoms) {
    const { symmetry } = project;
    problems.push(errorOf('too-many-atoms', { path: ['symmetry'], symmetry, limit: LIMITS.complexAtoms }));
  }
  problems.push(...checkPlaces(project, subunits));

  const { curves, wholeCurves } = await checkCurves(project, subunits, links, parser, problems);
  const { conditions, crossLinks } = await loadRestraints(project, parts, parser, problems);
  sweep();

  const checked = {
    subunits,
    curves,
    wholeCurves,
    links: parts?.links ?? [],
    bonds,
    glycans,
    glycosylated,
    conditions,
    crossLinks,
    problems,
  };
  if (!isLoaded(subunits) || !isLoaded(curves) || problems.some(({ severity }) => severity === 'error')) return checked;
  problems.push(...matchPointRemarks({ project, subunits, curves, links }));
  const values = concentrationsOf({ project, subunits, curves, links }).flatMap((value, i) =>
    value && !project.curves[i].concentration ? [value] : [],
  );
  if (values.length > 0) problems.push(noteOf('concentrations-from-names', { path: ['curves'], values }));
  return {
    ...checked,
    inputs: {
      project,
      subunits,
      curves,
      links,
      bonds,
      ...(bent && { bending: bent.bending }),
      conditions: [...conditions, ...(crossLinks?.conditions ?? [])],
      diagnostics: distinct(problems),
    },
  };
}

/** Throws a UserError for the first fault. */
export async function loadInputs(project: Project, read: ReadFile): Promise<LoadedInputs> {
  const { inputs, problems } = await checkInputs(project, read);
  remarksOrThrow(problems);
  return inputs!;
}
