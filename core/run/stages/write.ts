// The last stage: the models, their fits, the log and summary.json.
import { contrastsOf } from '../../checks/contrasts';
import { factsOf } from '../../checks/data-check';
import type { Ranking } from '../../analysis/rank-models';
import { SUMMARY_FILE, type ModelStart, type ModelSummary, type Summary } from '../../formats/project/summary';
import { sum } from '../../maths/numbers';
import type { State } from '../../model/assembly';
import { remarkLines, remarksOf } from '../../model/diagnostics';
import { polymerOf } from '../../model/flexible/links';
import type { RankingMethod } from '../../model/plan';
import { posteriorWeights } from '../../search/calibrate';
import { unfinishedSolutions } from '../../search/classic';
import type { ScoredModel } from '../../search/score';
import { allSolutions } from '../../search/strategy';
import type { Task } from '../../search/task';
import { LOG_FILE } from '../control';
import { describeResults } from '../describe';
import type { RunControl } from '../events';
import { modelFiles } from '../model-files';
import { writeDistribution, writeEnsemble, writeModel } from '../write-models';
import type { Judgement } from './judge';
import { chainsIn, located } from './locate';
import type { PreparedSearch } from './prepare';
import type { FittedStates } from './states';

/** What a refined model came from. */
type Origin = Omit<ModelStart, 'chi2' | 'written'> & { readonly scored: ScoredModel };

/** Of a short annealing, which names the file of its first subunit. */
export const originIn = ({ inputs, compare }: PreparedSearch, scored: ScoredModel, poses: State): Origin => ({
  file: inputs.project.subunits[0].file,
  rmsd: compare(poses, scored.poses).rmsd,
  scored,
});

export interface Findings extends Judgement, FittedStates {
  /** For each model of a refinement. */
  readonly origins?: readonly Origin[];
  readonly ranking: Ranking;
  readonly method: RankingMethod;
}

function weightsOf(ranking: Ranking, i: number): Pick<ModelSummary, 'probability' | 'freeEnergy'> {
  if (ranking.kind === 'probability')
    return { probability: ranking.models[i].probability, freeEnergy: ranking.models[i].freeEnergy };
  return ranking.kind === 'free-energy' ? { freeEnergy: ranking.models[i].freeEnergy } : {};
}

const NO_ENGINE = { kind: 'cpu', device: 'CPU', reason: 'it was stopped before a device was chosen' } as const;

export async function writeResults(
  search: PreparedSearch,
  findings: Findings,
  host: RunControl,
  task: Task,
): Promise<Summary> {
  const { inputs, geometry, control, monitor } = search;
  const { checkpoint } = control;
  const { state, project, engine = NO_ENGINE } = checkpoint;
  const { ranking, ensembles, warnings, dissociation } = findings;
  const [first] = ranking.models;
  monitor.showModel(first);
  if (ensembles && ensembles.chosen.states.length > 1)
    monitor.showFits(
      ensembles.chosen.states[0],
      ensembles.chosen.curves.map(({ fit }) => fit),
      0,
    );

  const chains = chainsIn(inputs, ranking);
  const models: ModelSummary[] = [];
  const starts = new Map<string, string>();
  async function startOf({ scored, ...origin }: Origin): Promise<ModelStart> {
    const key = `${origin.file} ${origin.model}`;
    if (!starts.has(key)) {
      const files = modelFiles(inputs, `start-${starts.size + 1}`, scored, {
        ...scored,
        description: 'The start of a refinement.',
      });
      for (const file of files) await host.write(file);
      starts.set(key, files[0].path);
    }
    return { ...origin, chi2: scored.chi2, written: starts.get(key)! };
  }
  for (const [i, model] of ranking.models.entries()) {
    await control.whilePaused();
    const written = await writeModel(inputs, model, weightsOf(ranking, i), `model-${i + 1}`, host.write);
    const start = findings.origins && (await startOf(findings.origins[i]));
    // One body has no interface to score.
    models.push({ ...written, ...(start && { start }), ...(findings.refinement && { interface: undefined }) });
    task.update('Writing the models', (i + 1) / (ranking.models.length + 2));
  }
  for (const file of modelFiles(inputs, 'best', first, { ...first, description: project.description }))
    await host.write(file);
  const flexible = ensembles && (await writeEnsemble(inputs, geometry, ensembles, !!findings.cutAt, host.write));
  const distribution = findings.distribution && (await writeDistribution(inputs, findings.distribution, host.write));
  const curves = inputs.curves.map((curve) => factsOf(inputs, curve));

  control.stopwatch.tick();
  const { annealSeconds, samplingSeconds: sampling, overlappedSeconds: overlapped } = checkpoint;
  const stages = { ...checkpoint.stageSeconds };
  const { prepare: setup = 0 } = stages;
  const { kind } = inputs.choices.objective;
  const solutions = [...allSolutions(state), ...unfinishedSolutions(state)];
  const summary: Summary = {
    formatVersion: 1,
    program: checkpoint.program,
    started: checkpoint.started,
    backend: engine.kind,
    device: engine.device,
    backendReason: engine.reason,
    seed: project.search.seed ?? 0,
    strategy: project.search.strategy,
    plan: { ...inputs.choices, ranking: findings.method },
    ...(kind !== 'chi2' && { objective: { weights: posteriorWeights(inputs), closestFit: kind === 'closest-fit' } }),
    runs: Object.keys(state.runs).filter((run) => Number(run) > 0).length,
    evaluations: monitor.evaluations,
    setupSeconds: setup,
    annealSeconds,
    timings: { setup, sampling, host: sum(Object.values(stages)) - setup - sampling, overlapped, stages },
    stop: findings.stop,
    verdict: { ...findings.verdict, tellingPairs: located(inputs, chains, findings.verdict.tellingPairs) },
    curves,
    contrasts: contrastsOf(inputs),
    ...flexible,
    distribution,
    polymers:
      inputs.links.length > 0
        ? [...new Set(inputs.links.map((link) => (link.glycan ? 'glycan' : polymerOf(link).kind)))]
        : undefined,
    refinement: findings.refinement,
    ...(dissociation.length > 0 && { dissociation }),
    solutions: sum(solutions.map(({ found, unguided }) => (unguided ? 0 : found))) || 1,
    models,
    chains,
    warnings: [...checkpoint.warnings, ...remarksOf(warnings).warnings],
    diagnostics: [...checkpoint.diagnostics, ...warnings],
    log: LOG_FILE,
    history: checkpoint.history,
    project,
  };
  const closing = [...remarkLines(warnings), ...describeResults(summary, findings.conformers)];
  for (const line of closing) host.onLog?.(line);
  // The checkpoint's log stays without the closing lines, which a resumed search writes anew.
  await host.write({ path: LOG_FILE, text: `${[...checkpoint.log, ...closing].join('\n')}\n` });
  await host.write({ path: SUMMARY_FILE, text: `${JSON.stringify(summary, undefined, 2)}\n` });
  if (!control.stoppedIn) control.report(1);
  return summary;
}
