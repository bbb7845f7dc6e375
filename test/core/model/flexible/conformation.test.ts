// Built residues, as they are written, against the geometry of real proteins.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cross, distance, dot, pointAt, subtract } from '../../../../core/maths/vectors';
import { conformationOf, templatesOf, tracesOf } from '../../../../core/model/flexible/conformation';
import { letterOf } from '../../../../core/model/flexible/amino-acids';
import { startOf } from '../../../../core/model/inputs';
import { loadSample, modelText, SEQUENCE } from '../../../support/samples';
import { readText } from '../../../support/structures';

const [HEAD, LINKER, LOOP] = ['MGSW', 'RLRGGPSEKYDNAT', SEQUENCE.slice(7, 11)];
const inputs = await loadSample({
  symmetry: 'P2',
  subunits: [
    { file: 'u.cif', residues: 'A:1-7,A:12-71', position: [24, 0, 0] },
    { file: 'u.cif', position: [30, 0, 34], euler: [0, 90, 0] },
  ],
  links: [
    { to: 1, residues: HEAD },
    { from: 1, to: 1, residues: LOOP },
    { from: 1, to: 2, residues: LINKER },
    { from: 2, residues: 3 },
  ],
});

async function written(draw, modelFormat) {
  const given = { ...inputs, project: { ...inputs.project, modelFormat } };
  const text = modelText(given, conformationOf(inputs, startOf(inputs), draw));
  const { atoms, xyz } = (await readText(text)).structure;
  return atoms.map((atom, i) => ({ ...atom, at: pointAt(xyz, i) }));
}

function residuesIn(atoms, chain) {
  const residues = new Map();
  for (const { name, at, residueNumber: number, residueName, occupancy } of atoms.filter(
    (atom) => atom.chain === chain,
  ))
    residues.set(number, { ...residues.get(number), [name]: at, number, residueName, built: occupancy === 0 });
  return [...residues.values()];
}

const angle = (a, b, c) =>
  (Math.acos(dot(subtract(a, b), subtract(c, b)) / distance(a, b) / distance(c, b)) * 180) / Math.PI;

it.each(['cif', 'pdb'])(
  'writes each mate as one chain in the order of its sequence, with built residues marked: %s',
  async (format) => {
    const atoms = await written(0, format);
    const chains = [...new Set(atoms.map(({ chain }) => chain))].map((chain) => residuesIn(atoms, chain));
    expect(chains).toHaveLength(2);
    for (const residues of chains) {
      const letters = (some) => some.map(({ residueName }) => letterOf(residueName)).join('');
      expect(letters(residues)).toBe(`${HEAD}${SEQUENCE}${LINKER}${SEQUENCE}XXX`);
      expect(letters(residues.filter(({ built }) => built))).toBe(`${HEAD}${LOOP}${LINKER}XXX`);
      expect(residues.map(({ number }) => number)).toEqual(residues.map((_, k) => k + 1 - HEAD.length));
    }
  },
);

it("gives built residues Engh and Huber's bonds, the L hand and room, in any draw", () =>
  fc.assert(
    fc.asyncProperty(fc.nat(1000), async (draw) => {
      const atoms = await written(draw, 'cif');
      const residues = residuesIn(atoms, atoms[0].chain);
      residues.forEach(({ N, CA, C, CB, built }, k) => {
        const next = residues[k + 1];
        if (next && (built || next.built)) {
          expect(Math.abs(distance(C, next.N) - 1.329)).toBeLessThan(0.12);
          expect(Math.abs(distance(CA, next.CA) - 3.8)).toBeLessThan(0.2);
        }
        if (!built) return;
        expect(Math.max(Math.abs(distance(N, CA) - 1.458), Math.abs(distance(CA, C) - 1.525))).toBeLessThan(0.12);
        expect(Math.abs(angle(N, CA, C) - 111)).toBeLessThan(12);
        if (CB) expect(dot(subtract(N, CA), cross(subtract(C, CA), subtract(CB, CA)))).toBeGreaterThan(1.5);
      });
      const isApart = (a, b) => a.chain !== b.chain || Math.abs(a.residueNumber - b.residueNumber) > 1;
      const gaps = atoms
        .filter(({ occupancy }) => occupancy === 0)
        .map((a) =>
          atoms.reduce((least, b) => (isApart(a, b) ? Math.min(least, distance(a.at, b.at)) : least), Infinity),
        );
      expect(Math.min(...gaps)).toBeGreaterThan(2.3);
    }),
    { seed: 1, numRuns: 5, endOnFailure: true },
  ));

it('keeps a link near its course where its torsions must change', async () => {
  const tailed = await loadSample({ links: [{ from: 1, residues: 'RLRGGSEK' }] });
  const poses = startOf(tailed);
  const endOf = (conformation) => pointAt(tracesOf(tailed.links, conformation)[0], 7);
  const given = conformationOf(tailed, poses, 0);
  // The same tail, with an obstacle on its fourth residue.
  const at = pointAt(tracesOf(tailed.links, given)[0], 3);
  const [body] = tailed.subunits;
  const xyz = Float64Array.of(
    ...body.scatterers.xyz,
    ...at.map((value, k) => value - poses[0].position[k] + body.centre[k]),
  );
  const blocked = { ...tailed, subunits: [{ ...body, scatterers: { ...body.scatterers, xyz } }] };
  for (const draw of [1, 2, 3]) {
    const built = conformationOf(blocked, poses, draw, templatesOf(given), () => false);
    expect(built.chains[0].torsions).not.toEqual(given.chains[0].torsions);
    expect(distance(endOf(built), endOf(given))).toBeLessThan(4);
  }
});
