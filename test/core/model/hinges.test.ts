// Where a structure is cut, and what stays of its chemistry when it is deformed.
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { gaussianFrom, keyFor, randomStream } from '../../../core/maths/random';
import { cross, distance, dot, pointAt, subtract } from '../../../core/maths/vectors';
import { domainsOf } from '../../../core/model/hinges/domains';
import { networkOf } from '../../../core/model/hinges/network';
import { chemistryOf, regularise } from '../../../core/model/stereochemistry/regularise';
import { findAtom, residuesOf } from '../../../core/model/structure/residues';
import { ROOT } from '../../support/requirements';
import { ubiquitin } from '../../support/samples';
import { readText } from '../../support/structures';

it('cuts two ubiquitins at their linker first', async () => {
  const { structure } = await readText(readFileSync(join(ROOT, 'examples/hinges/conformer-3.cif'), 'utf8'));
  const [cut] = domainsOf(networkOf(structure), 5);
  expect([new Set(cut.slice(0, 70)), new Set(cut.slice(78, 146))]).toEqual([new Set([0]), new Set([1])]);
});

it('restores the bonds and the hands of atoms that were shaken', () => {
  const [chemistry, { atoms }] = [chemistryOf(ubiquitin), ubiquitin];
  const centres = residuesOf(ubiquitin)
    .map((residue) => ['CA', 'N', 'C', 'CB'].map((name) => findAtom(atoms, residue, name)))
    .filter((own) => !own.includes(-1));
  const shaken = fc.property(fc.nat(), (seed) => {
    const random = randomStream(keyFor(seed));
    const xyz = ubiquitin.xyz.map((value) => value + 0.3 * gaussianFrom(random));
    regularise(chemistry, xyz, 24);
    for (const [alpha, ...others] of centres) {
      const [n, c, b] = others.map((atom) => subtract(pointAt(xyz, atom), pointAt(xyz, alpha)));
      // That of an L-amino acid is about +2.5 Å³.
      expect(dot(n, cross(c, b))).toBeGreaterThan(1.5);
      expect(Math.abs(distance(pointAt(xyz, alpha), pointAt(xyz, others[0])) - 1.47)).toBeLessThan(0.12);
    }
  });
  fc.assert(shaken, { seed: 1, numRuns: 5 });
});
