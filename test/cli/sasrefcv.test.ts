import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { put, scratch } from '../main/support';
import { labelledPair, SASREFCV_LISTS as LISTS } from '../support/neutrons';
import { readJson, RIGIDSAS, rigidsas, succeeds } from './search-support';

const { files } = await labelledPair([0, 0.42, 1]);
const folderWith = (changes = {}) => put(scratch(), { ...files, ...LISTS, ...changes });

it('runs piped answers, says how it read each row, and finds how far apart the pair is', () => {
  const cwd = folderWith();
  const args = [RIGIDSAS, 'sasrefcv', ...'--seed 1 --backend cpu --effort quick --runs 1'.split(' ')];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    input: LISTS['cv.ans'],
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/curves.con, line 3.*2.dat, neutrons in 42% D₂O, P1, .*weight 2, with a constant/);
  expect(stdout).toMatch(/table.con, line 1.*heavy.pdb is 75% deuterated/);
  expect(
    ['pair.cif', 'pair.log', 'pair-3.fit', 'pair.project.json'].filter((name) => !existsSync(join(cwd, name))),
  ).toEqual([]);
  const [{ poses }] = readJson(cwd, 'results/run-001/summary.json').models;
  expect(Math.abs(Math.hypot(...poses[1].position) - 17)).toBeLessThan(1.5);
});

it('imports them with X-rays, absent subunits, own symmetries and a change of deuteration', async () => {
  const folder = folderWith({
    'cv.ans': LISTS['cv.ans'].replace('P1', 'P2'),
    'curves.con': '3\n1.dat -1.0 P2 1 1.00 0 1.00 n\n2.dat 0.42 P2 1 1.00 0 1.00 y\n3.dat 1.0 P1 1 0.8 0 1.00 y\n',
    'subunits.con': '2\nlight.pdb y n P2\nheavy.pdb n n P1\n',
    'table.con': '0 -1\n0 0.75\n0 0.5\n',
  });
  await succeeds('new', join(folder, 'made'), join(folder, 'cv.ans'));
  expect(readJson(folder, 'made/project.json')).toMatchObject({
    ...{ formatVersion: 2, name: 'pair', symmetry: 'P2' },
    subunits: [
      { file: 'inputs/light.pdb', start: 'origin' },
      { symmetry: 'P1', deuteration: 0.75 },
    ],
    curves: [
      { file: 'inputs/1.dat', subunits: [1], constant: false },
      { radiation: 'neutron', d2o: 0.42 },
      { d2o: 1, fraction: 0.8, components: [{ symmetry: 'P1' }], deuteration: [0, 0.5] },
    ],
  });
});

it.each([
  [{ 'curves.con': LISTS['curves.con'].replace('0.42', '42') }, /curves.con, line 3: .*for 42%, give 0.42/],
  [{ 'table.con': '0 0.75\n0 0.75\n' }, /table.con has 2 rows for 3 curves/],
])('refuses lists with a fault, by its place (%#)', async (changes, message) => {
  const folder = folderWith(changes);
  expect(await rigidsas('new', join(folder, 'made'), join(folder, 'cv.ans'))).toEqual({
    code: 1,
    output: expect.stringMatching(message),
  });
});
