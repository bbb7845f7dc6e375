// The pipeline: a project's search from its plan to its results, stage by stage.
import { rankModels } from '../analysis/rank-models';
import { rankRefined } from '../analysis/refinement';
import type { ChainEngine } from '../backends/chains/chain-engine';
import type { Engine } from '../backends/engine';
import type { Platform } from '../backends/platform';
import { STAGE_NAMES } from '../formats/project/plan-words';
import type { Summary } from '../formats/project/summary';
import { warningOf } from '../model/diagnostics';
import type { Inputs } from '../model/inputs';
import type { Overrides } from '../model/parameters';
import { planned } from '../model/plan';
import { newCheckpoint, resumedCheckpoint, RUNS_MADE_ANEW, type Shard } from './checkpoint';
import { Control } from './control';
import { describeInputs } from './describe';
import type { RunControl } from './events';
import { formatWarning } from './model-files';
import { Monitor } from './monitor';
import { backendOf, reasonToLeaveGpu } from './resumed-backend';
import { bendLinks } from './stages/bend-links';
import { buildModels } from './stages/build';
import { judge } from './stages/judge';
import { withWrittenNames } from './stages/locate';
import { polishSolutions } from './stages/polish';
import { prepareSearch, type PreparedSearch } from './stages/prepare';
import { refineStructure } from './stages/refine';
import { sample } from './stages/sample';
import { fitStates } from './stages/states';
import { originIn, writeResults } from './stages/write';
import { Timetable } from './timetable';
import type { OpenChains } from './workers/open-chains';
import { startWorkers } from './workers/open-context';

/** For benchmarks: other parameters, and a stand-in for the device. */
export interface Experiment {
  readonly overrides?: Overrides;
  readonly engine?: (engine: Engine) => Engine;
  readonly chainEngine?: (engine: ChainEngine) => ChainEngine;
}

/** Plans, prepares, samples unless the checkpoint says that is done, and hands over to `finish`. */
async function withSampling<T>(
  given: Inputs,
  platform: Platform,
  host: RunControl,
  { shard, overrides, engine, chainEngine }: Experiment & { shard?: Shard },
  finish: (search: PreparedSearch, stop: Summary['stop']) => Promise<T>,
): Promise<T> {
  const checkpoint = host.resume === undefined ? newCheckpoint(given) : resumedCheckpoint(host.resume, given);
  // A search that was stopped before its GPU was ready chooses anew.
  if (checkpoint.engine?.undecided && !checkpoint.stop && given.project.search.backend !== 'cpu')
    delete checkpoint.engine;
  const whyCpu = await reasonToLeaveGpu(checkpoint, given.project.search.backend, platform);
  const backend = whyCpu ? 'cpu' : backendOf(checkpoint);
  const settings = { ...checkpoint.project.search, backend, threads: given.project.search.threads };
  const inputs = planned({ ...given, project: { ...checkpoint.project, search: settings } }, overrides);
  host.onPlan?.(inputs.choices);
  const timetable = new Timetable(inputs.choices, checkpoint.stageSeconds, settings.maxSeconds, shard && 'sample');
  const control = new Control(checkpoint, timetable, host);
  const pool = startWorkers(inputs, platform, control.whilePaused);
  let search: PreparedSearch | undefined;
  let chains: OpenChains | undefined;
  try {
    if (checkpoint.log.length === 0) {
      for (const line of describeInputs(inputs)) control.log(line);
      const warning = formatWarning(inputs);
      if (warning) control.warn(warning);
    } else {
      if (checkpoint.log.at(-1) === RUNS_MADE_ANEW) host.onLog?.(RUNS_MADE_ANEW);
      const due = timetable.stages
        .slice(1)
        .find((stage) => !(stage === 'sample' ? checkpoint.stop : checkpoint.outputs[stage]));
      if (due) host.onLog?.(`The search goes on from the stage "${STAGE_NAMES[due]}".`);
    }
    if (whyCpu) {
      Object.assign(checkpoint, { engine: { kind: 'cpu', device: 'CPU', reason: whyCpu }, movedToCpu: true });
      control.warn(warningOf('resumed-on-cpu', { cause: whyCpu }));
    }
    const monitor = new Monitor(inputs, control, host);
    search = await control.stage('prepare', (task) =>
      prepareSearch(
        { inputs, pool, control, monitor },
        platform,
        task,
        (opened) => (chains = { ...opened, engine: chainEngine?.(opened.engine) ?? opened.engine }),
      ),
    );
    const { context } = search;
    const sampled = engine && context ? { ...search, context: { ...context, engine: engine(context.engine) } } : search;
    const stop =
      checkpoint.stop ??
      (await control.stage('sample', (task) => sample(sampled, shard ?? { index: 1, count: 1 }, task)));
    return await finish(search, stop);
  } finally {
    control.close();
    search?.context?.engine.dispose();
    chains?.engine.dispose();
    pool.close();
  }
}

/** A structure that bends is sampled, polished and built in one stage. */
async function finishRefinement(search: PreparedSearch, platform: Platform, host: RunControl): Promise<Summary> {
  const { inputs, control } = search;
  const refinement = await control.keptStage('polish', (task) => refineStructure(search, platform, task));
  const states = { conformers: 0 };
  const ranking = await control.stage('rank', () => rankRefined(inputs, refinement));
  const judgement = await control.stage('judge', () =>
    judge(search, { faults: [], listed: [] }, states, ranking, refinement),
  );
  const origins = refinement.models.map(({ origin: { alternative, rmsd, domains } }, k) => {
    const { file, model } = inputs.bending!.alternatives[alternative];
    return { file, model, rmsd, domains: domains.length > 0 ? [...domains] : undefined, scored: refinement.starts[k] };
  });
  const findings = { ...states, ...judgement, ranking, origins, method: inputs.choices.ranking };
  return control.stage('write', (task) => writeResults(search, findings, host, task));
}

/** The settings, such as the seed and the back end, are those of `inputs.project.search`. */
export function runProject(
  inputs: Inputs,
  platform: Platform,
  host: RunControl,
  experiment: Experiment = {},
): Promise<Summary> {
  return withSampling(inputs, platform, host, experiment, async (search) => {
    const { control } = search;
    if (search.inputs.bending) return finishRefinement(search, platform, host);
    const candidates = await control.keptStage('polish', (task) => polishSolutions(search, task));
    const built = await control.keptStage('build', (task) => buildModels(search, candidates, task));
    const states = await control.keptStage('states', (task) => {
      const bends = search.inputs.links.length > 0 && (search.context ?? search.chains);
      return (bends ? bendLinks : fitStates)(search, built.models, task);
    });
    search.monitor.evaluations = states.evaluations ?? search.monitor.evaluations;
    const ranking = await control.stage('rank', () =>
      withWrittenNames(search.inputs, rankModels(search, built, states.refined, states.others)),
    );
    const judgement = await control.stage('judge', () => judge(search, built, states, ranking));
    const findings = {
      ...states,
      ...judgement,
      ranking,
      method: built.method,
      origins: built.start && ranking.models.map(({ poses }) => originIn(search, built.start!, poses)),
    };
    return control.stage('write', (task) => writeResults(search, findings, host, task));
  });
}

/** Does one shard's runs. They are left in its checkpoint, to be merged with the other shards'. */
export const runShard = (
  inputs: Inputs,
  platform: Platform,
  host: RunControl,
  shard: Shard,
): Promise<Summary['stop']> => withSampling(inputs, platform, host, { shard }, async (_, stop) => stop);
