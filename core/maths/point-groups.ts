// Point groups in ATSAS's names and frames. The n-fold axis is Z and a further two-fold is Y. The cubic and
// icosahedral groups have two-folds (four-folds in P432) on X, Y and Z, and a three-fold on (1, 1, 1).
import { IDENTITY, multiply, normalise, rotationAbout, type Quaternion, type Vec3 } from './vectors';

export interface PointGroup {
  readonly name: string;
  readonly kind: 'cyclic' | 'dihedral' | 'polyhedral';
  /** The order of the rotation about Z. */
  readonly fold: number;
  /** One for each mate, the identity first. The turns about Z come next, anticlockwise. */
  readonly operations: readonly Quaternion[];
  /** product[a][b] is the index of operation b followed by a. */
  readonly product: readonly (readonly number[])[];
  readonly inverse: readonly number[];
}

const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, i) => first + i);

export const SYMMETRIES: readonly string[] = [
  ...range(1, 19).map((n) => `P${n}`),
  'P222',
  ...range(3, 12).map((n) => `P${n}2`),
  'P23',
  'P432',
  'Pico',
];

/** The name as SYMMETRIES spells it, whatever its case, and also from "P22" or "P(12)2". P12 is twelve-fold. */
export function symmetryName(text: string): string | undefined {
  const plain = text.replace(/[\s()]/g, '').toLowerCase();
  return plain === 'p22' ? 'P222' : SYMMETRIES.find((name) => name.toLowerCase() === plain);
}

const turn = (axis: Vec3, fold: number): Quaternion => rotationAbout(normalise(axis), (2 * Math.PI) / fold);
export const sameRotation = (a: Quaternion, b: Quaternion): boolean =>
  Math.abs(a.reduce((sum, v, i) => sum + v * b[i], 0)) > 1 - 1e-9;

function describe(name: string): Pick<PointGroup, 'kind' | 'fold'> & { generators: Quaternion[] } {
  const [twoFold, threeFold] = [turn([0, 1, 0], 2), turn([1, 1, 1], 3)];
  const fiveFold = turn([0, 1, (1 + Math.sqrt(5)) / 2], 5);
  if (name === 'P23') return { kind: 'polyhedral', fold: 2, generators: [twoFold, threeFold] };
  if (name === 'P432') return { kind: 'polyhedral', fold: 4, generators: [twoFold, threeFold] };
  if (name === 'Pico') return { kind: 'polyhedral', fold: 2, generators: [twoFold, threeFold, fiveFold] };
  const digits = Number(name.slice(1));
  if (digits <= 19) return { kind: 'cyclic', fold: digits, generators: [] };
  return { kind: 'dihedral', fold: name === 'P222' ? 2 : Math.floor(digits / 10), generators: [twoFold] };
}

function build(name: string): PointGroup {
  if (!SYMMETRIES.includes(name)) throw new RangeError(`No point group is named ${name}.`);
  const { kind, fold, generators } = describe(name);
  const turns = [IDENTITY, ...range(1, fold - 1).map((k) => rotationAbout([0, 0, 1], (2 * Math.PI * k) / fold))];
  const operations = [...turns];
  const indexOf = (q: Quaternion): number => operations.findIndex((other) => sameRotation(q, other));
  for (let i = 0; i < operations.length; i++) {
    for (const generator of generators) {
      const next = multiply(generator, operations[i]);
      if (indexOf(next) < 0) operations.push(...turns.map((about) => multiply(about, next)));
    }
  }
  const product = operations.map((a) => operations.map((b) => indexOf(multiply(a, b))));
  return { name, kind, fold, operations, product, inverse: product.map((row) => row.indexOf(0)) };
}

const known = new Map<string, PointGroup>();

export function pointGroup(name: string): PointGroup {
  const group = known.get(name) ?? build(name);
  known.set(name, group);
  return group;
}

/** How often a body that has the mates `own` meets that mate of one that has the `others`. */
export const meetings = (
  { product }: PointGroup,
  own: readonly number[],
  others: readonly number[],
  mate: number,
): number => own.filter((one) => others.includes(product[one][mate])).length;
