// Whether the B factors of a structure are a pLDDT. A pLDDT is high where a residue is buried, and a true B factor is low there.
// The thresholds are by judgement.
import { neighbourSearch } from '../../maths/neighbours';
import { correlation, mean, median } from '../../maths/numbers';
import { pointAt } from '../../maths/vectors';
import { coordinatesOf, heavyAtomsOf, polymerChains } from './residues';
import type { Structure } from './structure';

/** `inverted` ones fall as the confidence rises, as when they were converted for molecular replacement. */
export type BFactors = 'plddt' | 'inverted' | 'blank' | 'other';

/** AlphaFold's own limit for a confident residue. */
export const CONFIDENT = 70;
/** In Å, between CA atoms. */
const NEIGHBOURHOOD = 10;
const EXPERIMENT = /^EXPDTA +(?!THEORETICAL)\S|^_exptl\.method +['"]?(?!THEORETICAL)\S|^CRYST1 +(?![01]\.0+ )\d/m;

/** Some programs give a pLDDT from 0 to 1. */
const scaleOf = ({ atoms }: Structure): number => (atoms.every(({ bFactor }) => bFactor <= 1) ? 100 : 1);

function alongTrace(structure: Structure): { values: number[]; withBurial: number } {
  const { atoms, xyz, trace } = structure;
  const [scale, near] = [scaleOf(structure), neighbourSearch(coordinatesOf(structure, trace), NEIGHBOURHOOD)];
  const values = Array.from(trace, (atom) => scale * atoms[atom].bFactor);
  const neighbours = Array.from(trace, (atom) => {
    let count = 0;
    near(pointAt(xyz, atom), () => (count++, false));
    return count;
  });
  return { values, withBurial: correlation(values, neighbours) };
}

/** Of a structure that is known to be a prediction. */
export function bFactorsOf(structure: Structure): BFactors {
  const { atoms } = structure;
  if (atoms.every(({ bFactor }) => bFactor === atoms[0].bFactor)) return 'blank';
  if (atoms.some(({ bFactor }) => bFactor > 100 || bFactor < 0)) return 'other';
  const { values, withBurial } = alongTrace(structure);
  // Even a prediction that failed has a pLDDT above 20.
  return median(values) < 15 || (withBurial < -0.2 && median(values) < 60) ? 'inverted' : 'plddt';
}

/** For each residue of a prediction's polymer chains, from 0 to 100. B factors that are all alike, or are no pLDDT, say nothing against any. */
export function plddtOf(structure: Structure): number[] {
  const [scale, held] = [scaleOf(structure), bFactorsOf(structure)];
  return polymerChains(structure).flatMap(({ residues }) =>
    residues.map(({ first, traceAtom }) => {
      const value = scale * structure.atoms[traceAtom < 0 ? first : traceAtom].bFactor;
      return { plddt: value, inverted: 100 - value, blank: 100, other: 100 }[held];
    }),
  );
}

/** Of a file that does not say what it is. The side chains of a crystal structure have higher B factors than its backbone. */
export function looksPredicted(structure: Structure, text: string): boolean {
  if (EXPERIMENT.test(text) || bFactorsOf(structure) !== 'plddt') return false;
  const { atoms } = structure;
  const excess = polymerChains(structure)
    .flatMap(({ residues }) => residues.filter(({ traceAtom }) => traceAtom >= 0))
    .map(
      (residue) =>
        mean(heavyAtomsOf(structure, residue).map((i) => atoms[i].bFactor)) - atoms[residue.traceAtom].bFactor,
    );
  const { values, withBurial } = alongTrace(structure);
  const confident = values.filter((value) => value >= CONFIDENT).length / values.length;
  return scaleOf(structure) * mean(excess) < 0.01 && confident > 0.1 && withBurial > 0.15;
}
