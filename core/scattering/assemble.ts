// The scatterers of several placed copies, as one particle.
import { concatenate } from '../maths/points';
import { HOME, matePose, placeAll } from '../maths/pose';
import type { Quaternion } from '../maths/vectors';
import { copiesIn, type Assembly, type Copy } from '../model/assembly';
import { bodiesOf, structureOfLink, type Conformation } from '../model/flexible/conformation';
import { holdsLink, ownerOf } from '../model/flexible/links';
import type { Inputs } from '../model/inputs';
import { asPart, type AtomicGroup, type Scatterers } from '../model/scatterers';
import { scatterersOf } from './atomic-groups';

/** Atoms where they lie, and the subunit whose deuteration they have. */
export interface Placed {
  readonly subunit: number;
  readonly scatterers: Scatterers;
}

export const placedCopies = ({ subunits }: Pick<Inputs, 'subunits'>, copies: readonly Copy[]): Placed[] =>
  copies.map(({ subunit, pose }) => {
    const { scatterers, centre } = subunits[subunit];
    return { subunit, scatterers: { ...scatterers, xyz: placeAll(pose, scatterers.xyz, centre) } };
  });

/** The chains of the links that an assembly holds, under each operator that it gives their bodies. */
export function placedChains({ links }: Pick<Inputs, 'links'>, assembly: Assembly, { chains }: Conformation): Placed[] {
  return links.flatMap((link, k) => {
    if (!holdsLink(assembly, link) || link.residues.length === 0) return [];
    const { subunit, operators } = assembly.find((member) => member.subunit === ownerOf(link))!;
    const { scatterers } = scatterersOf(structureOfLink(link, chains[k].xyz), '');
    const under = (operator: Quaternion): Float64Array => placeAll(matePose(operator, HOME), scatterers.xyz);
    return operators.map((operator) => ({ subunit, scatterers: { ...scatterers, xyz: under(operator) } }));
  });
}

/** `labelled` makes each subunit a part of its own, as neutrons need. */
export function assemble(parts: readonly Placed[], labelled = false): Scatterers {
  const groups: AtomicGroup[] = [];
  const known = new Map<string, number>();
  const indexOf = (group: AtomicGroup): number => {
    const key = [group.element, group.hydrogens, group.volume, group.amide, group.part].join();
    if (!known.has(key)) known.set(key, groups.push(group) - 1);
    return known.get(key)!;
  };
  const kinds = parts.map(({ subunit, scatterers }) => {
    const shared = (labelled ? asPart(scatterers, subunit) : scatterers).groups.map(indexOf);
    return scatterers.kind.map((kind) => shared[kind]);
  });
  return {
    xyz: concatenate(parts.map(({ scatterers }) => scatterers.xyz)),
    kind: new Uint16Array(concatenate(kinds)),
    groups,
  };
}

/** A whole particle, with its built residues. */
export const particleOf = (
  inputs: Inputs,
  assembly: Assembly,
  conformation: Conformation,
  labelled = false,
): Scatterers =>
  assemble(
    [
      ...placedCopies({ subunits: bodiesOf(inputs.subunits, conformation) }, copiesIn(assembly, conformation.poses)),
      ...placedChains(inputs, assembly, conformation),
    ],
    labelled,
  );
