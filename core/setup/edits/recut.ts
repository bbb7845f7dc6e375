// New rigid parts for the molecules of a file, and the split of one subunit.
import { UserError } from '../../errors';
import { sum } from '../../maths/numbers';
import { centroid } from '../../maths/points';
import { place } from '../../maths/pose';
import { distance, subtract } from '../../maths/vectors';
import type { Body } from '../../model/body';
import type { Condition } from '../../model/conditions';
import { moleculesAmong } from '../../model/molecules/molecules';
import { residueName } from '../../model/molecules/sites';
import type { CurveSettings, SubunitSettings } from '../../model/settings';
import { parseStretches, splitStructure, type Stretch } from '../../model/structure/split-structure';
import type { Structure } from '../../model/structure/structure';
import { mapCurves } from '../partition';
import { wholeOf, type Change, type Load, type Setup } from './change';

const namesIn = ({ atoms, trace }: Structure): string[] => Array.from(trace, (atom) => residueName(atoms[atom]));

/** The settings of a part whose atoms start where they did in the body that it comes from. */
export function startingAsIn({ start, centre }: Body, settings: SubunitSettings, part: Structure): SubunitSettings {
  const own = centroid(part.xyz);
  const [x, y, z] = place(start, subtract(own, centre));
  const usual = settings.start === 'origin' ? ([0, 0, 0] as const) : own;
  return { ...settings, position: distance([x, y, z], usual) > 1e-6 ? [x, y, z] : undefined };
}

/** A curve of some subunits holds a new part if it held so much of it, and not if it held the rest of 1. Between them it cannot follow. */
const MOSTLY = 0.75;

/** `shares` has, for each new subunit, how many of its residues each old one held. */
function curvesByResidues(
  curves: readonly CurveSettings[],
  change: Change,
  shares: readonly (readonly number[])[],
): CurveSettings[] {
  function follow(subunits: readonly number[] | undefined): number[] | undefined {
    const held = change.origins.map((origin, i) => {
      const total = sum(shares[i]);
      return total > 0
        ? sum((subunits ?? []).map((number) => shares[i][number - 1] ?? 0)) / total
        : Number((change.sources?.[i] ?? [origin]).every((one) => subunits?.includes(one + 1)));
    });
    const lacks = subunits?.some((number) => !shares.some((own) => own[number - 1] > 0)) && subunits.length === 1;
    return (
      subunits &&
      (lacks || held.some((share) => share > 1 - MOSTLY && share < MOSTLY)
        ? []
        : held.flatMap((share, i) => (share >= MOSTLY ? i + 1 : [])))
    );
  }
  return curves.flatMap((curve) => {
    const [levelled] = mapCurves([{ ...curve, subunits: undefined, components: undefined }], change.origins);
    const subunits = follow(curve.subunits);
    const components = curve.components?.map((one) => ({
      ...one,
      ...(one.subunits && { subunits: follow(one.subunits) }),
    }));
    const isLost = [subunits, ...(components ?? []).map((one) => one.subunits)].some((list) => list?.length === 0);
    return isLost ? [] : { ...levelled, ...(subunits && { subunits }), ...(components && { components }) };
  });
}

/** Each part takes the place and the settings of the old piece that held most of it. A copy of only some pieces gets only their parts. */
export async function recut(old: Setup, file: string, ranges: readonly string[], load: Load): Promise<Change> {
  const { project } = old;
  const molecules = moleculesAmong(project.subunits, old).filter((molecule) => molecule.file === file);
  const whole =
    molecules.length > 0 ? await wholeOf(project, project.subunits[molecules[0].subunits[0]], load) : undefined;
  if (!whole) throw new UserError(`${file} is no longer a subunit of the project.`);
  const parts = splitStructure(
    whole,
    ranges.map((text) => parseStretches(text, whole)),
  ).parts.map(({ structure }) => structure);
  const held = old.subunits.map(({ structure }) => new Set(namesIn(structure)));
  const sizeOf = (subunits: readonly number[]): number => sum(subunits.map((i) => held[i].size));
  const fullest = Math.max(...molecules.map(({ subunits }) => sizeOf(subunits)));
  const made = molecules.flatMap(({ subunits: sources }) => {
    const own = parts.map((part, k) => {
      const shares = held.map((names, i) =>
        sources.includes(i) ? namesIn(part).filter((name) => names.has(name)).length : 0,
      );
      const origin = sum(shares) > 0 ? shares.indexOf(Math.max(...shares)) : sources.at(-1)!;
      return { part, residues: ranges[k], shares, sources, origin };
    });
    return own.filter(({ shares }) => sizeOf(sources) === fullest || sum(shares) > 0);
  });
  const changed = molecules.flatMap(({ subunits }) => subunits);
  const list = project.subunits.flatMap((settings, i) => {
    if (!changed.includes(i)) return { settings, origin: i, sources: [i], shares: held.map((_, k) => Number(k === i)) };
    return made
      .filter(({ origin }) => origin === i)
      .map(({ part, residues, ...rest }, k, { length }) => {
        const name = settings.name && length > 1 ? `${settings.name} ${k + 1}` : settings.name;
        const isUnplaced = length === 1 && settings.start === 'origin' && !settings.position;
        const own = { ...settings, name, residues };
        return { ...rest, settings: isUnplaced ? own : startingAsIn(old.subunits[i], own, part) };
      });
  });
  const change: Change = {
    subunits: list.map(({ settings }) => settings),
    origins: list.map(({ origin }) => origin),
    sources: list.map(({ sources }) => sources),
    links: { changed, leftOver: 'flexible', files: molecules.map((molecule) => ({ ...molecule, whole })) },
  };
  return {
    ...change,
    curves: curvesByResidues(
      project.curves,
      change,
      list.map(({ shares }) => shares),
    ),
  };
}

export const rangesInWords = (stretches: readonly Stretch[]): string =>
  stretches
    .map(({ chain, first, last }) =>
      first === undefined && last === undefined ? chain : `${chain && `${chain}:`}${first ?? ''}-${last ?? ''}`,
    )
    .join(',');

/** Only the residues that are in both. */
function intersection(some: readonly Stretch[], others: readonly Stretch[]): Stretch[] {
  return some.flatMap((a) =>
    others.flatMap((b) => {
      const [first, last] = [
        Math.max(a.first ?? -Infinity, b.first ?? -Infinity),
        Math.min(a.last ?? Infinity, b.last ?? Infinity),
      ];
      return a.chain === b.chain && first <= last
        ? { chain: a.chain, ...(isFinite(first) && { first }), ...(isFinite(last) && { last }) }
        : [];
    }),
  );
}

/** Replaces a subunit by some settings. `added` are conditions among those. */
export function inPlaceOf(
  { project }: Setup,
  index: number,
  parts: readonly SubunitSettings[],
  added: readonly Condition[] = [],
): Change {
  return {
    subunits: project.subunits.toSpliced(index, 1, ...parts),
    origins: project.subunits.flatMap((_, i) => (i === index ? parts.map(() => i) : [i])),
    links: { changed: [index], leftOver: 'dropped' },
    added: added.map(({ limit, alternatives }) => ({
      limit,
      alternatives: alternatives.map(
        ([a, b]) =>
          [
            { ...a, subunit: index + a.subunit },
            { ...b, subunit: index + b.subunit },
          ] as const,
      ),
    })),
  };
}

/**
 * The parts take residues of the same file, and so keep the bonds between them. Where that cannot be, since the file holds
 * amplitudes or is cut otherwise for a copy, `write` gives each a file of its own, and contacts stand for the backbone's bonds.
 */
export function split(
  old: Setup,
  index: number,
  typed: readonly string[],
  write: (name: string, part: Structure) => string,
): Change {
  const [body, settings] = [old.subunits[index], old.project.subunits[index]];
  const stretches = typed.map((text) => parseStretches(text, body.structure));
  const { parts, conditions, gaps } = splitStructure(body.structure, stretches);
  const own = new Set(namesIn(body.structure));
  const isShared = old.project.subunits.some(
    (other, i) =>
      i !== index &&
      other.file === settings.file &&
      other.residues &&
      namesIn(old.subunits[i].structure).some((name) => own.has(name)),
  );
  const asFiles = isShared || !!body.amplitudes;
  const within = settings.residues && parseStretches(settings.residues, body.structure);
  const made = parts.map(({ name, structure }, k) => {
    const source = asFiles
      ? {
          file: write(`${body.name}-part${k + 1}`, structure),
          models: 'first' as const,
          residues: undefined,
          pae: undefined,
        }
      : { residues: rangesInWords(within ? intersection(stretches[k], within) : stretches[k]) };
    return startingAsIn(body, { ...settings, ...source, name, start: 'file' }, structure);
  });
  return inPlaceOf(old, index, made, asFiles ? conditions : gaps);
}
