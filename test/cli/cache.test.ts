import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { cacheIn } from '../../cli/cache';
import { planned } from '../../core/model/plan';
import { prepare, prepareWith } from '../../core/run/workers/prepare';
import { scratch } from '../main/support';
import { makeCase } from '../support/problems';

it('prepares a problem once, and again when anything that matters changes', async () => {
  const { inputs } = await makeCase({ symmetry: 'P2', residues: [8] });
  const cache = cacheIn(scratch(), 'a build');
  const stored = vi.spyOn(cache, 'set');
  const changed = (change) => ({ ...inputs, project: { ...inputs.project, ...change } });
  const prepared = (some) => prepareWith(cache, planned(some), async () => prepare(some));
  await prepared(inputs);
  expect(await prepared(changed({ search: { ...inputs.project.search, seed: 5 } }))).toEqual(prepare(inputs));
  expect(stored).toHaveBeenCalledTimes(1);
  await prepared(changed({ solvent: { ...inputs.project.solvent, contrast: 0.04 } }));
  await prepared({ ...inputs, curves: [{ ...inputs.curves[0], sigma: inputs.curves[0].sigma.with(3, 1) }] });
  expect(stored).toHaveBeenCalledTimes(3);
});

it('gives nothing from another build or from a damaged file, and shrugs off a folder that it cannot make', async () => {
  const folder = scratch();
  await cacheIn(folder, 'old').set('key', Float64Array.of(1, 2, 3));
  expect(await cacheIn(folder, 'old').get('key')).toEqual(Float64Array.of(1, 2, 3));
  expect(await cacheIn(folder, 'new').get('key')).toBeUndefined();
  const path = join(folder, readdirSync(folder)[0]);
  const bytes = readFileSync(path);
  writeFileSync(path, bytes.with(-1, bytes.at(-1) ^ 1));
  expect(await cacheIn(folder, 'old').get('key')).toBeUndefined();
  await expect(cacheIn(join(path, 'under a file'), 'old').set('key', 1)).resolves.toBeUndefined();
});
