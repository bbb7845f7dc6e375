import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ubiquitinAt } from '../../../support/samples';
import { pdbText, readText } from '../../../support/structures';

const codesOf = async (text) => (await readText(text)).diagnostics.map(({ code }) => code);
const CUBE = 'CRYST1   50.000   50.000   50.000  90.00  90.00  90.00 P 1           1\n';
const wrapped = (atoms) => atoms.map((atom) => ({ ...atom, xyz: atom.xyz.map((x) => x - 50 * Math.floor(x / 50)) }));
const CENTRE = [0, 1, 2].map((k) => ubiquitinAt().reduce((sum, { xyz }) => sum + xyz[k] / 563, 0));

it('finds a molecule that a face of the box cuts, wherever it does', async () => {
  const near = fc.integer({ min: -6, max: 6 });
  await fc.assert(
    fc.asyncProperty(near, fc.nat(2), fc.boolean(), async (shift, axis, isTrace) => {
      const at = [25, 25, 25].with(axis, shift);
      const atoms = ubiquitinAt(at.map((x, k) => x - CENTRE[k])).filter(({ name }) => !isTrace || name === ' CA');
      expect(await codesOf(CUBE + pdbText(wrapped(atoms)))).toContain('wrapped-by-box');
      expect(await codesOf(CUBE + pdbText(atoms))).not.toContain('wrapped-by-box');
    }),
    { seed: 1, numRuns: 10 },
  );
});

it('follows the slanted edges of a dodecahedral box, and takes no mere gap for a cut', async () => {
  const box = 'CRYST1   60.000   60.000   60.000  60.00  60.00  90.00 P 1           1\n';
  const moved = (by) =>
    pdbText(
      ubiquitinAt().map((atom) => (atom.number > 30 ? { ...atom, xyz: atom.xyz.map((x, k) => x + by[k]) } : atom)),
    );
  const { diagnostics } = await readText(box + moved([30, 30, 30 * Math.SQRT2]));
  expect(diagnostics).toMatchObject([{ code: 'wrapped-by-box', values: { edge: expect.closeTo(60, 1) } }]);
  expect(await codesOf(box + moved([0, 0, 60]))).toEqual([]);
});

it('finds a residue in two places without a box', async () => {
  expect(await codesOf(pdbText(wrapped(ubiquitinAt(CENTRE.map((x) => -x)))))).toContain('residue-torn');
});
