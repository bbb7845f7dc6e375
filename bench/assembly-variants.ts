// Harder and easier forms of an assembly with exact subunits: with disturbed subunits, and with true cross-links.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { mean } from '../core/maths/numbers';
import { pointGroup } from '../core/maths/point-groups';
import { gaussianFrom, keyFor, randomStream } from '../core/maths/random';
import {
  add,
  distance,
  norm,
  normalise,
  pointAt,
  rotate,
  rotationAbout,
  scale,
  subtract,
  type Vec3,
} from '../core/maths/vectors';
import { atomLines, coordinatesOf } from './truth';

interface Residue {
  readonly name: string;
  readonly number: string;
  /** Indices of lines, by the atoms' names. */
  readonly atoms: Map<string, number>;
}

type Case = { symmetry: string; subunits: { file: string }[] };

function residuesIn(lines: readonly string[]): Residue[] {
  const residues = new Map<string, Residue>();
  lines.forEach((line, i) => {
    const id = line.slice(21, 27);
    if (!residues.has(id)) residues.set(id, { name: line.slice(17, 20), number: id.slice(1).trim(), atoms: new Map() });
    residues.get(id)!.atoms.set(line.slice(12, 16).trim(), i);
  });
  return [...residues.values()].filter(({ atoms }) => atoms.has('CA'));
}

const BACKBONE = ['N', 'CA', 'C', 'O', 'CB', 'OXT'];
/** Over all atoms, in Å. */
const DISTURBANCE = 1;

/** Exposed residues shift, a few together, and their side chains turn about CA–CB. The core stays. */
function disturbed(lines: readonly string[], random: () => number): string[] {
  const xyz = coordinatesOf(lines);
  const residues = residuesIn(lines);
  const alphas = residues.map(({ atoms }) => pointAt(xyz, atoms.get('CA')!));
  const noise = residues.map((): Vec3 => [gaussianFrom(random), gaussianFrom(random), gaussianFrom(random)]);
  const shifts = lines.map((): Vec3 => [0, 0, 0]);
  residues.forEach(({ name, atoms }, i) => {
    const exposure = Math.max(0.1, 1 - alphas.filter((other) => distance(other, alphas[i]) < 10).length / 24);
    const loop = scale(noise.slice(Math.max(0, i - 2), i + 3).reduce(add), 0.5 * exposure);
    const beta = atoms.has('CB') && name !== 'PRO' ? pointAt(xyz, atoms.get('CB')!) : undefined;
    const turn = beta && rotationAbout(normalise(subtract(beta, alphas[i])), 1.5 * exposure * gaussianFrom(random));
    for (const [atom, line] of atoms) {
      const arm = subtract(pointAt(xyz, line), alphas[i]);
      shifts[line] = turn && !BACKBONE.includes(atom) ? add(loop, subtract(rotate(turn, arm), arm)) : loop;
    }
  });
  const factor = DISTURBANCE / Math.sqrt(mean(shifts.map((shift) => norm(shift) ** 2)));
  return lines.map((line, i) => {
    const moved = add(pointAt(xyz, i), scale(shifts[i], factor));
    return line.slice(0, 30) + moved.map((value) => value.toFixed(3).padStart(8)).join('') + line.slice(54);
  });
}

/** In Å between CA atoms: what touches, and what a link of DSS spans with ease. */
const [TOUCHING, SPANNED] = [8, 25];
/** An interface has at least so many pairs of touching residues. */
const LEAST_TOUCHING = 8;
const LINKS_EACH = 2;

/** Drawn from the lysines within reach across each interface, or where those are too few, from the residues with a hydroxyl too. */
function trueCrossLinks(folder: string, { symmetry, subunits }: Case, random: () => number): string[] {
  const reference = coordinatesOf(atomLines(join(folder, 'reference.pdb.gz')));
  const mates = pointGroup(symmetry).operations.length;
  let first = 0;
  const copies = subunits.map(({ file }, subunit) => {
    const lines = atomLines(join(folder, file));
    const residues = residuesIn(lines);
    const own = Array.from({ length: mates }, (_, mate) =>
      residues.map(({ name, number, atoms }) => ({
        ...{ name, site: `subunit-${subunit + 1},${number}` },
        at: pointAt(reference, first + mate * lines.length + atoms.get('CA')!),
      })),
    );
    first += mates * lines.length;
    return own;
  });
  return copies.flatMap(([own], i) =>
    copies.slice(0, i + 1).flatMap((others, j) =>
      others.slice(Number(i === j)).flatMap((other) => {
        const pairs = own.flatMap((a) => other.map((b) => ({ a, b, length: distance(a.at, b.at) })));
        if (pairs.filter(({ length }) => length < TOUCHING).length < LEAST_TOUCHING) return [];
        const drawn = (names: string[]): string[] =>
          pairs
            .filter(
              ({ a, b, length }) =>
                length < SPANNED && [a, b].every(({ name, site }) => names.includes(name) && /\d$/.test(site)),
            )
            .map(({ a, b }) => ({ row: `${a.site},${b.site}`, order: random() }))
            .sort((a, b) => a.order - b.order)
            .map(({ row }) => row);
        return [...new Set([...drawn(['LYS']), ...drawn(['LYS', 'SER', 'THR', 'TYR'])])].slice(0, LINKS_EACH);
      }),
    ),
  );
}

export const VARIANTS = ['exact', 'disturbed', 'cross-linked'] as const;
export type Variant = (typeof VARIANTS)[number];

/** Gives the folder of that form of the case, which is made in `into` unless it is the case itself. */
export function variantOf(folder: string, variant: Variant, into: string): string {
  if (variant === 'exact') return folder;
  cpSync(folder, into, { recursive: true, dereference: true });
  const project: Case = JSON.parse(readFileSync(join(folder, 'project.json'), 'utf8'));
  const random = randomStream(keyFor(1));
  const replace = (file: string, content: string | Uint8Array): void => {
    rmSync(join(into, file), { force: true });
    writeFileSync(join(into, file), content);
  };
  if (variant === 'disturbed') {
    for (const { file } of project.subunits)
      replace(file, gzipSync(`${disturbed(atomLines(join(folder, file)), random).join('\n')}\nEND\n`));
  } else {
    replace(
      'links.csv',
      ['Protein1,Residue1,Protein2,Residue2', ...trueCrossLinks(folder, project, random), ''].join('\n'),
    );
    replace('project.json', JSON.stringify({ ...project, formatVersion: 2, crossLinks: { file: 'links.csv' } }));
  }
  return into;
}
