// The stages under their control, on a dimer of two peptides with a tail, which has work for every one of them.
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, it } from 'vitest';
import { runProject } from '../../../core/run/run-project';
import { curveText, particle, simulate } from '../../support/curves';
import { loadSample } from '../../support/samples';
import { searchInMemory, testPlatform, timeless } from '../../support/searches';
import { pdbText, peptide } from '../../support/structures';

const SEARCH = { seed: 1, backend: 'cpu', threads: 1, effort: 'quick', runs: 1, states: 2 };
const overrides = {
  'efforts.quick.walkers': 48,
  'efforts.quick.polished': 6,
  'chains.walkers': 16,
  'chains.copies': 32,
};
const chain = (settings = {}) =>
  loadSample(
    {
      subunits: [{ file: 'x.pdb' }, { file: 'x.pdb' }],
      links: [{ from: 1, residues: 'GGGGGG' }],
      search: SEARCH,
      ...settings,
    },
    { 'x.pdb': pdbText(peptide(3)), 'any.dat': curveText(simulate(particle(8), { to: 0.2, count: 30 })) },
  );
const search = async (host = {}, settings = {}) => searchInMemory(await chain(settings), host, { overrides });

/** So small a step of the chains could otherwise pass between two reports. */
const chainEngine = ({ backend, ...engine }) => ({
  ...engine,
  backend: { ...backend, bend: (...job) => sleep(12).then(() => backend.bend(...job)) },
});

/** Stops once the progress, or a `line` of the log, is as `isTime` wants it. */
async function stopped(isTime, resume = undefined, settings = {}) {
  const stopper = new AbortController();
  const onProgress = (news) => isTime(news) && stopper.abort();
  const host = { resume, signal: stopper.signal, onProgress, onLog: (line) => onProgress({ line }) };
  return searchInMemory(await chain(settings), host, { overrides, chainEngine });
}

let whole;
beforeAll(async () => (whole = await search()));

it('goes through every stage with one bar, and ends on the fit of its result', () => {
  const { reports, summary } = whole;
  const stages = ['prepare', 'sample', 'polish', 'build', 'states', 'rank', 'judge', 'write'];
  expect([[...new Set(reports.map(({ stage }) => stage))], Object.keys(summary.timings.stages)]).toEqual([
    stages,
    stages,
  ]);
  const fractions = reports.map(({ fraction }) => fraction);
  expect([fractions, fractions.indexOf(1)]).toEqual([fractions.toSorted((a, b) => a - b), fractions.length - 1]);
  expect(reports.find(({ stage }) => stage === 'states').fraction).toBeLessThan(0.8);
  const { chi2 } = summary.ensemble ?? summary.models[0];
  expect([reports.at(-1).point.chi2[0], summary.history.at(-1).chi2[0]]).toEqual(
    [0, 1].map(() => expect.closeTo(chi2[0], 9)),
  );
});

it('shows a chain by a built model', () => {
  const leaders = whole.reports.flatMap(({ leader }) => leader ?? []);
  expect(new Set(leaders.map(({ chains }) => chains[0].length))).toEqual(new Set([7]));
});

it('logs its plan and stores it', () => {
  expect(whole.summary.plan.ranking).toEqual({ kind: 'probability', reason: expect.stringMatching(/rivals/) });
  expect(whole.files['run.log']).toMatch(/Plan:\n {2}Sampling: .*(\n.*)*Ranking: clusters, by probability\. /);
});

it.each(['sample', 'polish', 'build', 'states', 'rank'])(
  'goes on from the checkpoint that a kill leaves in the stage %s, to the same files',
  async (stage) => {
    const resumed = await search({
      resume: whole.checkpointsBefore[stage === 'sample' ? 'polish' : stage].at(stage === 'sample' ? 0 : -1),
    });
    expect(resumed.reports.find((report) => report.stage !== 'prepare').stage).toBe(stage);
    expect(timeless(resumed)).toEqual(timeless(whole));
  },
);

it('can be stopped in each stage in turn, concludes nothing, and is resumed to the same files', async () => {
  let resume;
  // A short run may pass between two reports, and the grace after a stop may finish the next stage too.
  const cues = {
    prepare: ({ stage }) => stage === 'prepare',
    sample: ({ line }) => line?.startsWith('Calibration run'),
    polish: ({ stage }) => stage === 'polish',
    build: ({ stage }) => stage === 'build' || stage === 'states',
    states: ({ activity }) => activity?.startsWith('Fitting 2'),
  };
  for (const [stage, cue] of Object.entries(cues)) {
    const { summary, files } = await stopped(cue, resume);
    expect(summary.stop.reason, stage).toBe('interrupted');
    expect(['no-fit', 'unique'], stage).not.toContain(summary.verdict.kind);
    expect(files['model-1.cif'], stage).toMatch(/GLY/);
    resume = files['checkpoint.json'];
  }
  expect(timeless(await search({ resume }))).toEqual(timeless(whole));
});

it.each(['Drawing the pool', 'Fitting 2'])(
  'resumes a sample that only bends from a stop at "%s", to the same files',
  async (cue) => {
    const linked = { links: [{ from: 1, to: 2, residues: 'GGGGGG' }], search: { ...SEARCH, runs: 3 } };
    const first = await stopped(({ activity }) => activity?.startsWith(cue), undefined, linked);
    expect([first.summary.plan.sampler.kind, first.summary.stop.reason]).toEqual(['chains', 'interrupted']);
    expect(first.files['model-1.cif']).toMatch(/GLY/);
    expect(timeless(await search({ resume: first.files['checkpoint.json'] }, linked))).toEqual(
      timeless(await search({}, linked)),
    );
  },
);

it('does no work and counts no time while it is paused, in each stage', async () => {
  let pause, calls;
  const seen = { sample: [], polish: [], build: [], states: [] };
  const paused = await search({
    pause: () => pause,
    onCalls: (counts) => (calls = counts),
    onProgress({ stage, seconds }) {
      const here = seen[stage];
      if (pause) here?.push(`${seconds} ${JSON.stringify(calls)}`);
      if (pause || here?.length !== 0) return;
      pause = (async () => {
        while (here.length < 3) await sleep(20);
        pause = undefined;
      })();
    },
  });
  for (const [stage, here] of Object.entries(seen)) expect([here.length >= 3, here[2]], stage).toEqual([true, here[1]]);
  expect(timeless(paused)).toEqual(timeless(whole));
});

it('says so where the time budget leaves no room for states, and does not conclude that nothing fits', async () => {
  const tail = {
    subunits: [{ file: 'x.pdb' }],
    links: [{ from: 1, residues: 'GG' }],
    search: { ...SEARCH, maxSeconds: 1e-6 },
  };
  const { stop, verdict, flexibility, models } = (await search({}, tail)).summary;
  expect([stop.reason, verdict.kind, flexibility, models.length]).toEqual(['time', 'undecided', undefined, 1]);
  expect(verdict.details.join(' ')).toMatch(/time budget ran out.*no ensemble was tried/);
});

it('ends with the start scored where the preparing alone outlasts the budget', async () => {
  const cache = { get: () => new Promise(() => {}), set: async () => {} };
  const inputs = await chain({ search: { ...SEARCH, maxSeconds: 1 } });
  const summary = await runProject(inputs, { ...testPlatform(), cache }, { write: async () => {} });
  expect(summary).toMatchObject({
    stop: { reason: 'time', text: 'Preparing took the whole time budget of 1 s, so nothing was sampled.' },
    verdict: { kind: 'undecided' },
    evaluations: 0,
    models: [{ file: 'model-1.cif' }],
  });
});
