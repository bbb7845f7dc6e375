// Another file for a subunit, whose residues are known by their sequence, and an oligomer as its asymmetric unit.
import { moleculesAmong } from '../../model/molecules/molecules';
import { residueName } from '../../model/molecules/sites';
import type { SubunitSettings } from '../../model/settings';
import { detectSymmetry } from '../../model/structure/detect-symmetry';
import type { ResidueId, Structure } from '../../model/structure/structure';
import { FLEXIBLE, predictedResidues, rangesOf } from '../domains';
import { alignResidues } from './align-residues';
import { wholeOf, type Change, type Load, type Setup } from './change';
import { inPlaceOf } from './recut';
import { threadsOf } from './rethread';

const residuesIn = ({ atoms, trace }: Structure): ResidueId[] => Array.from(trace, (atom) => atoms[atom]);
const byChain = (residues: readonly ResidueId[]): ResidueId[][] =>
  [...new Set(residues.map(({ chain }) => chain))].map((chain) => residues.filter((one) => one.chain === chain));

/** By the old residue's name. Each chain goes with the likest that is still free, and by preference with its namesake. */
function matchResidues(own: readonly ResidueId[], whole: Structure): Map<string, ResidueId> {
  const inOrder = own.toSorted((a, b) => a.residueNumber - b.residueNumber);
  const options = byChain(inOrder).flatMap((from) =>
    byChain(residuesIn(whole)).map((to) => {
      const { score, pairs } = alignResidues(from, to);
      return {
        from,
        to: to[0].chain,
        rank: score * (from[0].chain === to[0].chain ? 1.2 : 1),
        pairs: pairs.map(([i, j]) => [residueName(from[i]), to[j]] as const),
      };
    }),
  );
  const taken: typeof options = [];
  for (const option of options.sort((a, b) => b.rank - a.rank))
    if (option.rank > 0 && !taken.some(({ from, to }) => from === option.from || to === option.to)) taken.push(option);
  return new Map(taken.flatMap(({ pairs }) => pairs));
}

/** A file stands for a piece if it has this share of its residues. */
const COVERED = 0.5;

/** A file that has the other pieces of the subunit's molecule too takes the place of theirs, and each piece keeps its residues. */
export async function replaceFile(old: Setup, index: number, file: string, load: Load): Promise<Change> {
  const { project } = old;
  const settingsOf = (i: number, residues?: string): SubunitSettings => ({
    ...project.subunits[i],
    file,
    residues,
    pae: undefined,
  });
  const whole = await wholeOf(project, settingsOf(index), load);
  const { subunits: pieces } = moleculesAmong(project.subunits, old).find(({ subunits }) => subunits.includes(index))!;
  const own = threadsOf(old, pieces)
    .flat()
    .flatMap(({ id, subunit }) => (pieces.includes(subunit) ? id : []));
  const matches = whole ? matchResidues(own, whole) : new Map<string, ResidueId>();
  const matchesIn = (i: number): ResidueId[] =>
    residuesIn(old.subunits[i].structure).flatMap((id) => matches.get(residueName(id)) ?? []);
  const isCovered = (i: number): boolean =>
    matchesIn(i).length >= COVERED * Math.min(old.subunits[i].structure.trace.length, whole?.trace.length ?? Infinity);
  const origins = [...project.subunits.keys()];
  if (!whole || matchesIn(index).length === 0 || !isCovered(index)) {
    // It is another molecule, on whose ends the links now hang.
    const links = (project.links ?? []).flatMap(({ after, before, ...link }) =>
      link.from === index + 1 && link.to === index + 1
        ? []
        : {
            ...link,
            ...(link.from !== index + 1 && after && { after }),
            ...(link.to !== index + 1 && before && { before }),
          },
    );
    return {
      subunits: project.subunits.with(index, settingsOf(index)),
      origins,
      links,
      moved: (subunit, id) => (subunit === index ? undefined : id),
    };
  }
  const changed = pieces.filter(isCovered);
  const residues = predictedResidues(whole);
  function rangesFor(i: number): string {
    const [names, others] = [matchesIn(i), [...matches.values()]].map(
      (some) => new Set(some.map(({ chain, residueNumber }) => `${chain} ${residueNumber}`)),
    );
    const owners = residues.map(({ chain, number }) =>
      names.has(`${chain} ${number}`) ? 0 : others.has(`${chain} ${number}`) ? FLEXIBLE : undefined,
    );
    // What only the new file has is in the piece if it lies between two of its residues.
    const isWithin = (k: number): boolean =>
      [
        owners.findLastIndex((one, at) => at < k && one !== undefined),
        owners.findIndex((one, at) => at > k && one !== undefined),
      ].every((at) => owners[at] === 0 && residues[at].chain === residues[k].chain);
    return rangesOf(
      residues,
      owners.map((owner, k) => owner ?? (isWithin(k) ? 0 : FLEXIBLE)),
    )[0];
  }
  return {
    subunits: project.subunits.map((settings, i) =>
      changed.includes(i) ? settingsOf(i, settings.residues && rangesFor(i)) : settings,
    ),
    origins,
    moved: (subunit, id) => (changed.includes(subunit) ? matches.get(residueName(id)) : id),
    links: { changed, leftOver: 'bridged' },
  };
}

/** `write` gives the unit a file, with the axes in place. */
export function asymmetricUnit(old: Setup, index: number, write: (name: string, part: Structure) => string): Change {
  const { name, structure } = old.subunits[index];
  const { unit, mates, name: symmetry } = detectSymmetry(structure);
  const file = write(`${name}-${symmetry}`, unit);
  const settings: SubunitSettings = {
    ...{ ...old.project.subunits[index], file, name, models: 'first', residues: undefined, pae: undefined },
    ...{ start: 'file', position: undefined, euler: [0, 0, 0] },
  };
  function moved(subunit: number, id: ResidueId): (ResidueId & { mate?: number }) | undefined {
    const mate = mates.findIndex((chains) => chains.includes(id.chain));
    return subunit !== index
      ? id
      : mate < 0
        ? undefined
        : { ...id, chain: mates[0][mates[mate].indexOf(id.chain)], mate };
  }
  return { ...inPlaceOf(old, index, [settings]), symmetry, moved };
}
