// The parts of a predicted complex whose interfaces are in doubt, as the subunits of a docking.
import { mean } from '../../maths/numbers';
import { centroid } from '../../maths/points';
import { compose, inversePose, place, placeAll } from '../../maths/pose';
import { superpose } from '../../maths/superpose';
import { IDENTITY, pointAt } from '../../maths/vectors';
import type { State } from '../../model/assembly';
import { countOf, moleculesIn, renumbered } from '../../model/hinges/domains';
import { networkOf } from '../../model/hinges/network';
import type { Alternative, Inputs } from '../../model/inputs';
import type { Planned } from '../../model/plan';
import { subunitSchema } from '../../model/settings';
import { coordinatesOf, indicesOf, selectAtoms } from '../../model/structure/residues';
import { scatterersOf } from '../../scattering/atomic-groups';
import { structureAt } from './bend-structure';

/** For each unit, its atoms. */
export type Units = readonly (readonly number[])[];

/** A shorter chain is not docked by itself, and more units than these are not docked at all. */
const [FEWEST_RESIDUES, MOST_UNITS] = [15, 6];

/** Molecules stay together where a model is confident of their interface or, if none says, where all the models agree on it. */
export function looseUnits(inputs: Planned): Units {
  const { alternatives, domains } = inputs.bending!;
  const { confidentError, confidentIptm, groupRadius } = inputs.parameters.bending;
  const { structure } = inputs.subunits[0];
  const network = networkOf(structure);
  const molecules = moleculesIn(network);
  if (domains || countOf(molecules) === 1) return [];
  const polymer = network.chains.flat().sort((a, b) => a - b);
  const rows = new Map(polymer.map((k, row) => [k, row]));
  const traceOf = (...some: number[]): number[] =>
    polymer.flatMap((k) =>
      some.includes(molecules[k]) && network.residues[k].traceAtom >= 0 ? network.residues[k].traceAtom : [],
    );
  const contacts = alternatives.map(
    ({ xyz, confidence }) => confidence.errors && networkOf(structureAt(inputs, xyz)).contacts,
  );

  function isConfident(
    { confidence: { errors }, iptm }: Alternative,
    k: number,
    a: number,
    b: number,
  ): boolean | undefined {
    if (!errors) return iptm === undefined ? undefined : iptm >= confidentIptm;
    const across = contacts[k]!.filter(({ residues }) =>
      [a, b].every((one) => residues.some((r) => molecules[r] === one && rows.has(r))),
    );
    const pairs = across.map(({ residues }) => residues.map((r) => rows.get(r)!));
    return mean(pairs.flatMap(([i, j]) => [errors[i * rows.size + j], errors[j * rows.size + i]])) < confidentError;
  }
  function stayTogether(a: number, b: number): boolean {
    if (Math.min(traceOf(a).length, traceOf(b).length) < FEWEST_RESIDUES)
      return network.contacts.some(({ residues }) => [a, b].every((one) => residues.some((k) => molecules[k] === one)));
    const stated = alternatives.flatMap((one, k) => isConfident(one, k, a, b) ?? []);
    if (stated.length > 0) return stated.includes(true);
    const apart = (one: Alternative, ...some: number[]): number =>
      superpose(coordinatesOf(one, traceOf(...some)), coordinatesOf(structure, traceOf(...some))).rmsd;
    return alternatives.every((one) => apart(one, a, b) < groupRadius + Math.max(apart(one, a), apart(one, b)));
  }

  let owners = [...molecules];
  for (let a = 0; a < countOf(molecules); a++)
    for (let b = 0; b < a; b++) {
      const [from, into] = [a, b].map((one) => owners[molecules.indexOf(one)]);
      if (from !== into && stayTogether(a, b)) owners = owners.map((owner) => (owner === from ? into : owner));
    }
  const units = renumbered(owners);
  if (countOf(units) === 1 || countOf(units) > MOST_UNITS) return [];
  return Array.from({ length: countOf(units) }, (_, unit) =>
    network.residues.filter((_, k) => units[k] === unit).flatMap(indicesOf),
  );
}

/** The docking's own inputs, with the units as they are in one model. */
export function dockingInputs(inputs: Planned, units: Units, model: Alternative): Inputs {
  const { project, curves } = inputs;
  const whole = structureAt(inputs, model.xyz);
  const subunits = units.map((atoms, k) => {
    const structure = selectAtoms(whole, atoms);
    const centre = centroid(structure.xyz);
    return {
      name: `${k + 1}`,
      structure,
      centre,
      scatterers: scatterersOf(structure, model.file).scatterers,
      start: { rotation: IDENTITY, position: centre },
    };
  });
  const settings = subunitSchema.parse({ file: model.file, deuteration: project.subunits[0].deuteration });
  return {
    ...{ subunits, links: [], bonds: [], conditions: [], diagnostics: [] },
    project: {
      ...project,
      subunits: units.map(() => settings),
      curves: project.curves.map((curve) => ({ ...curve, subunits: undefined })),
      search: { ...project.search, effort: project.search.effort === 'refine' ? 'quick' : project.search.effort },
    },
    curves: curves.map(({ assembly: [{ operators }], neutrons, ...curve }) => ({
      ...curve,
      assembly: units.map((_, subunit) => ({ subunit, operators })),
      neutrons: neutrons && { ...neutrons, deuteration: units.map(() => neutrons.deuteration[0]) },
    })),
  };
}

/** The poses that lay the docking's subunits on a model. */
export const posesIn = ({ subunits }: Inputs, units: Units, model: Alternative): State =>
  subunits.map(({ structure, centre }, k) => {
    const { pose } = superpose(structure.xyz, coordinatesOf(model, units[k]));
    return { rotation: pose.rotation, position: place(pose, centre) };
  });

/** A model's own atoms, with its units taken from one arrangement to another, and the whole laid back on it. */
export function rearranged(model: Alternative, units: Units, from: State, to: State): Float64Array {
  const xyz = model.xyz.slice();
  units.forEach((atoms, k) => {
    const motion = compose(to[k], inversePose(from[k]));
    for (const atom of atoms) xyz.set(place(motion, pointAt(model.xyz, atom)), 3 * atom);
  });
  return placeAll(superpose(xyz, model.xyz).pose, xyz);
}
