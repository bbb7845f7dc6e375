// The built command on unbound pairs and measured oligomers, judged by a scorer that shares no code with it.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../main/support';
import { describeWithShared, shared } from '../support/requirements';
import { filesOf, readJson, succeeds } from './search-support';

async function search(folder, ...flags) {
  const out = scratch();
  const log = await succeeds('run', shared(folder), '--out', out, '--seed', '1', '--backend', 'cpu', ...flags);
  return { out, log, summary: readJson(out, 'summary.json') };
}

describeWithShared('known complexes', () => {
  it.each([
    ['docking/cases/1BVN', 1, 'ligandRmsd', 10],
    ['docking/cases/2OUL', 1, 'ligandRmsd', 10],
    ['docking/cases/1AY7', 5, 'ligandRmsd', 10],
    ['oligomers/lactoglobulin', 1, 'rmsd', 4],
    ['oligomers/nup145', 1, 'rmsd', 4],
  ])('has %s among the first %i, within a %s of %i Å', async (folder, among, measure, most) => {
    // Other tests keep the cores busy, and a second thread would only repeat some of the work.
    const { out, summary } = await search(folder, '--threads', '1');
    const distances = summary.models.slice(0, among).map(({ file }) => {
      const scored = execFileSync(process.execPath, [shared('tools/score.mjs'), shared(folder), join(out, file)]);
      return JSON.parse(`${scored}`)[measure];
    });
    expect(Math.min(...distances)).toBeLessThan(most);
    expect(summary.verdict.fit).not.toBe('worse');
  });
});

describeWithShared('searches that have misled', () => {
  it('makes the same search of two proteins whose numbers run on, and offers to link them', async () => {
    const [same, other] = await Promise.all(
      ['AA', 'AB'].map((chains) => search(`searches/chain-${chains}`, '--runs', '1')),
    );
    expect(filesOf(same.out, /\.fit$/)).toEqual(filesOf(other.out, /\.fit$/));
    expect([same.summary.plan, same.summary.objective.weights.interface]).toEqual([other.summary.plan, 1]);
    expect([same, other].map(({ log }) => /numbers of subunit 1 run on/.test(log))).toEqual([true, false]);
  });

  it('is sure of the only cluster that tight contacts leave', async () => {
    const { models, verdict } = (await search('searches/sole-cluster')).summary;
    expect([models.length, models[0].probability > 0.9, verdict.kind]).toEqual([1, true, 'unique']);
  });

  it('ends twelve linked domains at a time budget, with a model and no conclusion', async () => {
    const { stop, models, verdict } = (await search('searches/dom12', '--max-seconds', '4', '--threads', '1')).summary;
    expect([stop.reason, models[0].chi2[0] > 0, verdict.kind]).toEqual(['time', true, 'undecided']);
  });
});
