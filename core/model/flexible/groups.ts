// Which bodies move as one while links bend, and whether bending alone can place them all.
import type { Inputs } from '../inputs';
import { freedomOf, isFree, isHeld } from '../freedom';
import { isLinker, joinedOwners } from './links';
import { isFrozen } from './skeleton';

/** For each subunit, the first of those that bonds, or being unable to move, join to it rigidly. `cores` stay in place too. */
export function rigidGroups({ project, subunits, links, bonds }: Inputs, cores: readonly number[]): number[] {
  const still = [...subunits.keys()].filter((i) => cores.includes(i) || !isFree(freedomOf(project.subunits[i])));
  const isLink = (a: number, b: number): boolean =>
    links.some(({ from, to, residues }) => residues.length === 0 && from?.subunit === a && to?.subunit === b);
  const rigid = bonds.filter(
    ({ kind, mate, ends: [a, b] }) =>
      mate === 0 && (a.link ?? b.link) === undefined && !(kind === 'backbone' && isLink(a.subunit, b.subunit)),
  );
  // A bond to a mate holds its bodies where they were docked.
  const toMates = bonds.flatMap(({ mate, ends }) =>
    mate > 0 && ends.every(({ link }) => link === undefined) ? ends : [],
  );
  return joinedOwners(subunits.length, [
    [...still.map((subunit) => ({ subunit })), ...toMates],
    ...rigid.map(({ ends }) => ends),
  ]);
}

/** Whether every body is either held, or hangs on the others by linkers alone. Nothing then has to be docked. */
export function onlyBends(inputs: Inputs): boolean {
  const { project, subunits, links } = inputs;
  const held = [...subunits.keys()].filter((i) => isHeld(project.subunits[i]));
  if (links.length === 0 || (held.length === 0 && project.symmetry !== 'P1')) return false;
  const groups = rigidGroups(inputs, []);
  if (links.every((link) => isFrozen(link, groups))) return false;
  const isAlone = (i: number): boolean =>
    isFree(freedomOf(project.subunits[i])) && groups.filter((one) => one === groups[i]).length === 1;
  const joined = joinedOwners(subunits.length, [
    held.map((subunit) => ({ subunit })),
    ...links.filter(isLinker).map(({ from, to }) => [from, to]),
  ]);
  return (
    subunits.length === 1 || [...subunits.keys()].every((i) => joined[i] === 0 && (held.includes(i) || isAlone(i)))
  );
}
