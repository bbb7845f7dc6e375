// What a worker is asked for in the refinement of a structure. It keeps the network of the last start, which most jobs share.
import { hashOf } from '../../maths/hash';
import { placeAll } from '../../maths/pose';
import { superpose } from '../../maths/superpose';
import { distance, pointAt } from '../../maths/vectors';
import { rangesOfBlocks } from '../../model/hinges/ranges';
import { startOf } from '../../model/inputs';
import { bondsBetweenResidues, LONGEST_BOND } from '../../model/molecules/covalent';
import type { Planned } from '../../model/plan';
import { faultsOf } from '../../model/stereochemistry/faults';
import { chemistryOf, regularise } from '../../model/stereochemistry/regularise';
import { labelOfAtom } from '../../model/structure/residues';
import type { Geometry } from '../../target/geometry';
import { scoreFit, type ScoredModel } from '../score';
import { bendableOf, builtTurn, chosenTurns, structureAt, turnsOf, type Bendable, type Turned } from './bend-structure';

/** One of the alternatives, with other coordinates if it has been moved. */
export interface Start {
  readonly alternative: number;
  readonly xyz?: Float64Array;
}

export interface Refiner {
  /** Its faults are counted against those of the alternative. */
  scoreStructure(start: Start): ScoredModel;
  /** After its molecules have been moved against each other. */
  relieved(start: Required<Start>): Float64Array;
  /** By one way of cutting it. None if it has not so many. */
  turns(start: Start, cut: number): Turned[];
  chosenTurns(start: Start, all: readonly Turned[]): Turned[];
  /** Laid on the start. `domains` are those that were turned. */
  builtTurn(start: Start, turn?: Turned): { xyz: Float64Array; domains: string[] };
}

/** So many rounds free docked molecules of their clashes. */
const RELIEVING = 24;
/** Soft motions end once χ² is within so many times the noise. */
const NEAR_NOISE = 1.1;

export function refinerOf(inputs: Planned, geometry: Geometry): Refiner {
  const { alternatives } = inputs.bending!;
  const xyzOf = ({ alternative, xyz }: Start): Float64Array => xyz ?? alternatives[alternative].xyz;
  const conformationOf = (start: Start) => ({
    poses: startOf(inputs),
    chains: [],
    turned: [
      {
        atoms: [...inputs.subunits[0].structure.atoms.keys()],
        xyz: xyzOf(start),
        bFactors: alternatives[start.alternative].bFactors,
      },
    ],
  });
  let last: { key: string; bendable: Bendable } | undefined;
  function bendableAt(start: Start): Bendable {
    const key = `${start.alternative} ${hashOf(xyzOf(start))}`;
    if (last?.key !== key)
      last = { key, bendable: bendableOf(inputs, xyzOf(start), alternatives[start.alternative].confidence) };
    return last.bendable;
  }
  function faultsAt({ alternative, xyz }: Start): ScoredModel['faults'] {
    const given = { ...faultsOf(inputs, conformationOf({ alternative })), newClashes: 0 };
    if (!xyz) return given;
    const { clashes } = faultsOf(inputs, conformationOf({ alternative, xyz }));
    const structure = structureAt(inputs, alternatives[alternative].xyz);
    const broken = bondsBetweenResidues(structure)
      .map(({ kind, atoms }) => ({
        kind,
        labels: atoms.map((atom) => labelOfAtom(structure.atoms[atom])),
        apart: distance(pointAt(xyz, atoms[0]), pointAt(xyz, atoms[1])),
      }))
      .filter(({ kind, apart }) => apart > LONGEST_BOND[kind] + 0.1);
    return { clashes, newClashes: Math.max(0, clashes - given.clashes), brokenBonds: broken.length, broken };
  }
  return {
    scoreStructure: (start) => ({
      poses: startOf(inputs),
      ...scoreFit(inputs, geometry, conformationOf(start)),
      faults: faultsAt(start),
      interface: { score: 0, buriedArea: 0 },
    }),
    relieved({ alternative, xyz }) {
      const own = xyz.slice();
      regularise(chemistryOf(structureAt(inputs, alternatives[alternative].xyz)), own, RELIEVING);
      return own;
    },
    turns(start, cut) {
      const bendable = bendableAt(start);
      return cut < bendable.cuts.length ? turnsOf(inputs, bendable, bendable.cuts[cut], start.alternative) : [];
    },
    chosenTurns: (start, all) => (all.length > 0 ? chosenTurns(inputs, bendableAt(start), all) : []),
    builtTurn(start, turn) {
      const bendable = bendableAt(start);
      const xyz = builtTurn(inputs, bendable, turn, (fits) =>
        fits.every(({ robustChi2, noise }) => robustChi2 < NEAR_NOISE * noise.chi2),
      );
      return {
        xyz: placeAll(superpose(xyz, xyzOf(start)).pose, xyz),
        domains: turn ? rangesOfBlocks(inputs.subunits[0].structure, bendable.network, turn.blocks) : [],
      };
    },
  };
}
