// A single strand of RNA or DNA as a polymer. Its sugars keep their pucker, and its other five torsions have the basins that loops
// and strands have in crystals. Their weights are by judgement, and know nothing of the sequence or the salt.
import { nextAtom, torsionOf } from '../../maths/internal-coordinates';
import { centroid } from '../../maths/points';
import { gaussianFrom, pick } from '../../maths/random';
import { add, normalise, ORIGIN, subtract, type Vec3 } from '../../maths/vectors';
import { BASE_LAYOUTS, DELTA, GLYCOSIDIC, isPurine, NUCLEOTIDE_NAMES, SUGARS, type NucleicKind } from './nucleotides';
import { placedOn } from './placements';
import type { Anchor, Atoms, Basins, Hinge, Polymer } from './polymer';

// prettier-ignore
const EPSILON_ZETA: Record<NucleicKind, Basins> = {
  RNA: [[-152, -72, 0.5], [-140, -140, 0.12], [-135, 165, 0.15], [-140, 70, 0.1], [-100, -70, 0.08], [-100, 150, 0.05]],
  DNA: [[-175, -95, 0.4], [-115, 172, 0.25], [-150, -75, 0.15], [-95, -75, 0.1], [-145, 72, 0.1]],
};
const ALPHA_BETA: Basins = [[-66, 175, 0.55], [-66, 145, 0.08], [-70, -150, 0.07], [68, 178, 0.15], [160, 178, 0.15]]; // prettier-ignore
const GAMMA = [[54, 0.7], [180, 0.25], [-66, 0.05]]; // prettier-ignore
/** About the glycosidic bond: anti, and for purines also syn. */
const CHI = { RNA: [[-160, 0.6], [-135, 0.25], [-110, 0.15]], DNA: [[-115, 0.5], [-140, 0.3], [-95, 0.2]] }; // prettier-ignore
const SYN = [55, 0.1];
const BASIN_WIDTH = 11;

const PHOSPHATE = ['P', 'OP1', 'OP2', "O5'", "C5'"];
const RING = ["C5'", "C4'", "C3'", "O3'", "O4'", "C2'", "C1'", "O2'"];
const isInBase = (atom: string): boolean => !PHOSPHATE.includes(atom) && !RING.includes(atom);

/** The α of a second anchor, which its phosphate's oxygens fix. */
function alphaOf(anchor?: Anchor): number {
  const { P, OP1, OP2, "O5'": oxygen, "C5'": carbon } = anchor?.atoms ?? {};
  if (!OP1 || !OP2) return ALPHA_BETA[0][0];
  const away = [OP1, OP2, oxygen].reduce<Vec3>((total, at) => add(total, normalise(subtract(P, at))), ORIGIN);
  return torsionOf(add(P, away), P, oxygen, carbon);
}

function phosphateOn([before, P, oxygen, carbon]: readonly Vec3[]): Atoms {
  const [OP1, OP2] = [114.5, -114.5].map((turn) => nextAtom(before, oxygen, P, 1.485, 108, turn));
  return { P, OP1, OP2, "O5'": oxygen, "C5'": carbon };
}

function strandOf(kind: NucleicKind): Polymer {
  const gammaDelta = GAMMA.map(([gamma, weight]) => [gamma, DELTA[kind], weight]);
  const main = [...PHOSPHATE, "C4'", "C3'", "O3'", ...SUGARS[kind].map(({ name }) => name)];
  const [leaving, entering] = [["C4'", "C3'", "O3'"], PHOSPHATE]; // prettier-ignore
  return {
    ...{ kind, names: NUCLEOTIDE_NAMES[kind], plain: NUCLEOTIDE_NAMES[kind].U, leaving, entering },
    ...(kind === 'RNA' ? { residueMass: 321, residueAtoms: 21.3 } : { residueMass: 308, residueAtoms: 20.5 }),
    ...{ backbone: ['P', "O5'", "C5'", "C4'", "C3'", "O3'"], trace: 0 },
    ...{
      step: kind === 'RNA' ? 5.9 : 6.6,
      slackStep: 5,
      bend: [8, 12.5],
      stride: 9.5,
      leastDiameter: 5.2,
      longestFrozen: 5,
    },
    bonds: [[1.6, 119.7], [1.59, 104], [1.43, 120.9], [1.51, 110.5], [1.52, 115], [1.42, 111.5]], // prettier-ignore
    // prettier-ignore
    centres: [["C4'", "C5'", "C3'", "O4'"], ["C3'", "C4'", "C2'", "O3'"], ["C2'", "C1'", "C3'", "O2'"], ["C1'", "O4'", "C2'", 'N9'],
      ["C1'", "O4'", "C2'", 'N1']],
    // Fitted to the chains that are built here.
    endToEnd: (steps) => Math.min(6.5 * steps, (kind === 'RNA' ? 7.3 : 8) * steps ** 0.66),
    contourLength: (residues) => 7.2 + 6.9 * residues,

    anchorAtoms: (given) =>
      Object.fromEntries([...leaving, ...entering].flatMap((name) => (given(name) ? [[name, given(name)!]] : []))),

    courseOf({ residues, from, to }, random) {
      const drawn = (basins: Basins): number[] =>
        pick(basins, ([, , weight]) => weight, random())
          .slice(0, 2)
          .map((torsion) => torsion + BASIN_WIDTH * gaussianFrom(random));
      /** From ε of one residue to δ of the next. */
      const suite = (): number[] => [
        ...drawn(EPSILON_ZETA[kind]),
        ...drawn(ALPHA_BETA),
        drawn(gammaDelta)[0],
        DELTA[kind],
      ];
      const onward = (): number[] => [...suite().slice(1), suite()[0]];
      const back = (): number[] => [...suite().slice(0, 3).reverse(), ...suite().slice(3).reverse()];
      if (from)
        return {
          ...{ given: [], first: () => suite().slice(0, 1), steps: residues.map(() => onward) },
          last: () => [suite()[1], alphaOf(to)],
        };
      // Of the residue before the link there are only three atoms.
      const upTo = (count: number, draw: () => number[]) => () => draw().slice(0, count < residues.length ? 6 : 3);
      const first = upTo(0, () => back().with(0, alphaOf(to)));
      return { given: [], first, steps: residues.map((_, k) => upTo(k + 1, back)), last: () => [] };
    },

    hingesOf({ residues: { length }, from, to }) {
      return Array.from({ length: 6 * length + 2 }, (_, k) => k + 1).flatMap((bond): Hinge[] => {
        const window = bond - 1 - ((bond - 1) % 2);
        const isIdle = bond % 6 === 0 || (!from && bond < 3) || (!to && bond > 6 * length);
        return isIdle ? [] : [{ bond, window, basins: [EPSILON_ZETA[kind], ALPHA_BETA, gammaDelta][(window / 2) % 3] }];
      });
    },

    rangeOf({ residues }, point, torsion) {
      const which = ['epsilon', 'zeta', 'alpha', 'beta', 'gamma', 'delta'][(point - 3) % 6];
      if (which === 'delta' || point === 6 * residues.length + 5) return undefined;
      if (which === 'zeta' || which === 'alpha') return [-Infinity, Infinity];
      const staggered = 60 + 120 * Math.round((torsion - 60) / 120);
      const [middle, half] = which === 'gamma' ? [staggered, 25] : which === 'beta' ? [180, 55] : [-135, 60];
      const nearest = middle + 360 * Math.round((torsion - middle) / 360);
      return [nearest - half, nearest + half];
    },

    mainAtoms(_, own, before) {
      const phosphate = phosphateOn([before, own.P, own["O5'"], own["C5'"]]);
      const all = { ...own, ...phosphate, ...Object.fromEntries(placedOn(own, SUGARS[kind])) };
      return main.map((name) => [name, all[name]]);
    },
    enteredAt: phosphateOn,
    sideAtoms: (name, sugar, random) =>
      placedOn(
        sugar,
        BASE_LAYOUTS.get(name)!,
        () => pick([...CHI[kind], ...(isPurine(name) ? [SYN] : [])], ([, weight]) => weight, random())[0],
      ),
    atomNamesOf: (name) => [...main, ...BASE_LAYOUTS.get(name)!.map((atom) => atom.name)],
    isStiff: (a, b) =>
      [a, b].every((atom) => RING.includes(atom)) || [a, b].every((atom) => isInBase(atom) || atom === "C1'"),
    isFlat: () => false,

    outriggersOf(name, own) {
      const sugar = { ...own, ...Object.fromEntries(placedOn(own, SUGARS[kind])) };
      const [, angle, torsion] = GLYCOSIDIC[kind];
      // The middle of a base lies near the axis about which it turns.
      const base = nextAtom(sugar["C4'"], sugar["O4'"], sugar["C1'"], isPurine(name) ? 3.7 : 3, angle, torsion);
      return [
        { atom: 0, role: 'sphere' },
        { atom: 0, role: 'bead' },
        { atom: 3, role: 'bead', at: centroid(RING.slice(1).flatMap((atom) => sugar[atom] ?? [])) },
        { atom: 3, role: 'bead', at: base },
        { atom: 3, role: 'sphere', at: base },
      ];
    },
    beadOf: (atom) => (PHOSPHATE.includes(atom) ? 0 : RING.includes(atom) ? 1 : 2),
  };
}

export const [RNA, DNA] = (['RNA', 'DNA'] as const).map(strandOf);
