// Settings that are each valid but do not make sense together.
import { settingFault } from '../../formats/project/setting-faults';
import { looksGarbled } from '../../formats/text';
import { pointGroup } from '../../maths/point-groups';
import { add, distance, rotate, scale } from '../../maths/vectors';
import { matesOf } from '../../model/assembly';
import type { Body } from '../../model/body';
import { errorOf, noteOf, warningOf, type Diagnostic } from '../../model/diagnostics';
import { freedomOf, isHeld, shiftsFreely } from '../../model/freedom';
import { LIMITS } from '../../model/limits';
import { askedSampler, stateCountOf } from '../../model/plan';
import { hasFlexibleParts, projectSchema, type Project, type SubunitSettings } from '../../model/settings';
import { scheduleOf, type Schedule } from '../../search/classic';
import { checkAssemblies } from './assemblies';
import { checkNeutrons } from './neutron-settings';

/** A setting out of its range, or a count past its limit. With either, no file is read. */
export function checkLimits(project: Project): Diagnostic[] {
  const { error } = projectSchema.safeParse(project);
  const fault = error && settingFault(error, project);
  if (fault) return [errorOf('bad-setting', { path: fault.path, fault: fault.message })];
  const { subunits, curves, symmetry } = project;
  const copies = subunits.length * pointGroup(symmetry).operations.length;
  if (subunits.length > LIMITS.subunits)
    return [errorOf('too-many-subunits', { path: ['subunits'], count: subunits.length, limit: LIMITS.subunits })];
  if (copies > LIMITS.copies)
    return [errorOf('too-many-copies', { path: ['symmetry'], count: copies, limit: LIMITS.copies, symmetry })];
  if (curves.length > LIMITS.curves)
    return [errorOf('too-many-curves', { path: ['curves'], count: curves.length, limit: LIMITS.curves })];
  return [];
}

function* checkStates(project: Project): Generator<Diagnostic> {
  const { search, solvent, subunits } = project;
  const amplitudes = subunits.find(({ file }) => /\.alm(\.gz)?$/i.test(file));
  if (typeof search.states === 'number' && search.states !== stateCountOf(project))
    yield errorOf('states-in-mixture', { path: ['search', 'states'] });
  if ((hasFlexibleParts(project) || stateCountOf(project) !== 1) && (amplitudes || solvent.layer === 'subunits'))
    yield errorOf('flexible-without-layer', {
      path: hasFlexibleParts(project) ? [project.links?.length ? 'links' : 'glycans'] : ['search', 'states'],
      file: amplitudes?.file,
    });
}

function* checkFreedom(project: Project): Generator<Diagnostic> {
  const { subunits, symmetry } = project;
  if (hasFlexibleParts(project) || subunits.some(({ bends }) => bends)) return;
  if (subunits.length > 0 && subunits.every(isHeld)) {
    yield warningOf('nothing-moves', { path: ['subunits', 0, 'movement'] });
  } else if (subunits.length === 1 && symmetry === 'P1') {
    yield warningOf('lone-subunit', { path: ['symmetry'] });
  }
}

function* checkShape({ shape, symmetry, penalties }: Project): Generator<Diagnostic> {
  const { kind, fold } = pointGroup(symmetry);
  const [anisometry, direction] = [
    ['shape', 'anisometry'],
    ['shape', 'direction'],
  ];
  if (shape.anisometry === 'unknown') {
    if (shape.direction !== 'unknown') yield warningOf('direction-without-shape', { path: direction });
  } else if (kind === 'polyhedral') {
    yield warningOf('shape-impossible', { path: anisometry, symmetry, shape: shape.anisometry });
  } else if (penalties.anisometry === 0) {
    yield warningOf('shape-without-weight', { path: ['penalties', 'anisometry'] });
  } else if (fold > 2 && shape.direction === 'across') {
    yield warningOf('direction-impossible', { path: direction, symmetry });
  } else if (fold === 1 && shape.direction !== 'unknown') {
    yield warningOf('direction-without-axis', { path: direction });
  }
}

function* checkSchedule(project: Project): Generator<Diagnostic> {
  const schedule = scheduleOf(project);
  const { maxIterations, maxSuccesses, minSuccesses } = schedule;
  const most = Math.min(maxIterations, maxSuccesses);
  const usual = scheduleOf({ ...project, annealing: projectSchema.parse({}).annealing });
  const isUsual = (name: keyof Schedule): boolean => name === 'quench' || schedule[name] === usual[name];
  const isFollowed = askedSampler(project).kind === 'classic';
  if (!isFollowed && !(Object.keys(usual) as (keyof Schedule)[]).every(isUsual)) {
    yield noteOf('schedule-unused', { path: ['search', 'strategy'] });
  }
  if (isFollowed && minSuccesses > most) {
    yield warningOf('schedule-ends-at-once', { path: ['annealing', 'minSuccesses'], most, needed: minSuccesses });
  }
}

function* checkContactsWeight({ contacts, penalties }: Project): Generator<Diagnostic> {
  if (contacts && penalties.contacts === 0) {
    yield warningOf('contacts-without-weight', { path: ['penalties', 'contacts'], file: contacts.file });
  }
}

function* checkText({ name, description }: Project): Generator<Diagnostic> {
  for (const [key, text] of Object.entries({ name, description })) {
    if (looksGarbled(text)) yield warningOf('garbled-text', { path: [key], key, text });
  }
}

/** What the settings alone show. */
export function checkSettings(project: Project): Diagnostic[] {
  const checks = [
    checkAssemblies,
    checkStates,
    checkNeutrons,
    checkFreedom,
    checkShape,
    checkSchedule,
    checkContactsWeight,
    checkText,
  ];
  return checks.flatMap((check) => [...check(project)]);
}

/** Subunits that are held where another copy is. */
export function* checkPlaces(project: Project, subunits: readonly (Body | undefined)[]): Generator<Diagnostic> {
  const group = pointGroup(project.symmetry);
  for (const [i, settings] of project.subunits.entries()) {
    const [centre, { shifts, axis }] = [subunits[i]?.start.position, freedomOf(settings)];
    if (!centre || shiftsFreely(settings)) continue;
    const place = { path: ['subunits', i, 'movement'], file: settings.file, subunit: i + 1 };
    const turns = matesOf(group, subunits[i]!)
      .slice(1)
      .map((mate) => group.operations[mate]);
    const reachable = axis && shifts ? [centre, add(centre, scale(axis, 10))] : [centre];
    const isHere = (other: SubunitSettings, k: number): boolean =>
      !shifts && !freedomOf(other).shifts && distance(subunits[k]?.start.position ?? [NaN, 0, 0], centre) < 1;
    const other = project.subunits.slice(0, i).findIndex(isHere);
    if (turns.some((turn) => reachable.every((point) => distance(rotate(turn, point), point) < 1))) {
      yield warningOf('held-on-axis', place);
    } else if (other >= 0) {
      yield warningOf('held-on-another', { ...place, other: other + 1 });
    }
  }
}
