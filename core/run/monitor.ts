// Keeps the best model in hand, and shows it with the history and the clusters of a search.
import { probabilitiesOf } from '../analysis/probabilities';
import type { Evaluation } from '../backends/backend';
import type { Pool } from '../backends/cpu/pool';
import { isUserError } from '../errors';
import type { HistoryPoint } from '../formats/project/summary';
import { dotProduct, sum } from '../maths/numbers';
import type { State } from '../model/assembly';
import { meanOverCurves, weighted } from '../model/dataset';
import type { Conformation } from '../model/flexible/conformation';
import { linkTraces } from '../model/flexible/link-traces';
import type { Planned } from '../model/plan';
import { MOST_LISTED } from '../search/candidates';
import type { SearchContext, WorkerService } from '../search/context';
import type { ScoredModel } from '../search/score';
import { standingsOf, type Standing } from '../search/standings';
import type { Step } from '../search/strategy';
import { bestMixture } from '../target/discrepancy';
import { linearFit } from '../target/fit-curve';
import type { Control } from './control';
import type { RunControl } from './events';
import { modelFiles } from './model-files';
import { now } from './stopwatch';

const MOST_HISTORY = 400;
/** Building a model only to show it may take this share of one thread. */
const DRAFT_SHARE = 0.05;
const PROVISIONAL =
  'Provisional: the best so far of an unfinished search, with the chi-squared that the search estimates.';

type Cooling = Pick<HistoryPoint, 'temperature' | 'acceptance' | 'population'>;

export class Monitor {
  evaluations: number;
  /** The sampling's best. */
  leader?: Step['leader'] & { evaluation: Evaluation };
  /** The best model that has been built, to fall back on. With links it is shown throughout, since their average says little of its fit. */
  draft?: ScoredModel;
  private nextDraft = 0;
  private steps: number;
  private shown = { runs: 0, standings: [] as Standing[] };

  constructor(
    private readonly inputs: Planned,
    private readonly control: Control,
    private readonly host: RunControl,
  ) {
    const { checkpoint } = control;
    // An unfinished run of the auto strategy is done again from its start.
    this.evaluations = sum(Object.values(checkpoint.state.evaluations));
    checkpoint.history = checkpoint.history.filter(({ evaluations }) => evaluations <= this.evaluations);
    this.steps = checkpoint.history.at(-1)?.step ?? 0;
    control.show({ evaluations: this.evaluations });
  }

  /** For mutations that are no part of an annealing. */
  count(mutations: number): void {
    const { samplingSeconds } = this.control.checkpoint;
    this.evaluations += mutations;
    this.control.show({
      evaluations: this.evaluations,
      evaluationsPerSecond: this.evaluations / (samplingSeconds || Infinity),
    });
  }

  /** Without `cooling`, the point carries on the annealing's lines, if there are any. */
  showFits(
    { poses, chains }: Partial<Conformation> & { poses: State },
    fits: readonly Float64Array[],
    penalty: number,
    cooling?: Cooling,
  ): void {
    const { curves } = this.inputs;
    const { checkpoint } = this.control;
    const chi2 = curves.map(
      ({ intensity, sigma }, i) =>
        sum(fits[i].map((fit, k) => ((intensity[k] - fit) / sigma[k]) ** 2)) / (sigma.length - 1),
    );
    const last = checkpoint.history.at(-1);
    const target = meanOverCurves(weighted(curves, chi2)) + penalty;
    const { temperature = 0, acceptance = 0 } = cooling ?? last ?? {};
    const isNews = cooling || (last && last.target !== target);
    const lines = { temperature, acceptance, population: cooling?.population };
    const point = {
      ...lines,
      evaluations: this.evaluations,
      step: isNews ? ++this.steps : this.steps,
      target,
      chi2,
      penalty,
    };
    const stride = 2 ** Math.max(0, Math.ceil(Math.log2(this.steps / MOST_HISTORY)));
    if (isNews) checkpoint.history = [...checkpoint.history.filter(({ step }) => (step - 1) % stride === 0), point];
    this.control.show({
      point,
      history: checkpoint.history,
      leader: { poses, fits, ...(chains?.length && linkTraces(this.inputs, poses, chains)) },
    });
  }

  /** Of the knots' intensities. */
  fitsOf({ problem }: SearchContext, intensities: readonly Float64Array[]): Float64Array[] {
    return problem.constructs.map(({ pointWeights }, curve) => {
      const model = Float64Array.from(pointWeights, (row) => dotProduct(row, intensities[curve]));
      const { scale, constant } = linearFit(this.inputs.curves[curve], model);
      return model.map((value) => scale * value + constant);
    });
  }

  showModel({ poses, chains, curves, chi2, target }: ScoredModel, cooling?: Cooling): void {
    const penalty = Math.max(0, target - meanOverCurves(weighted(this.inputs.curves, chi2)));
    this.showFits(
      { poses, chains },
      curves.map(({ fit }) => fit),
      penalty,
      cooling,
    );
  }

  /** Builds the links of an arrangement, if there are any and it is time to. One that has flown apart is passed over. */
  async makeDraft(pool: Pool<WorkerService>, poses: State): Promise<void> {
    if (this.inputs.links.length === 0 || now() < this.nextDraft) return;
    const model = await pool.run(async (worker) => {
      const began = now();
      const scored = await worker
        .score(poses)
        .catch((error) => (isUserError(error) ? undefined : Promise.reject(error)));
      this.nextDraft = now() + (now() - began) / DRAFT_SHARE;
      if (scored) this.control.modelSeconds = now() - began;
      return scored;
    });
    if (model) this.offer(model);
  }

  /** Takes it in hand if its target is the lowest so far. */
  offer(model: ScoredModel): void {
    if (!this.draft || model.target < this.draft.target) this.showModel((this.draft = model));
  }

  private async showClusters(context: SearchContext): Promise<void> {
    const { state } = this.control.checkpoint;
    const { choices, parameters } = this.inputs;
    const runs = Object.keys(state.runs).length;
    if (!this.host.onClusters || choices.sampler.kind === 'classic' || runs === this.shown.runs) return;
    const standings = await standingsOf(context, state, this.shown.standings);
    this.shown = { runs, standings };
    const clusters = standings.slice(0, MOST_LISTED.clusters);
    // The calibration run keeps only a few of its arrangements.
    const unlistedFrom = runs > 1 && clusters.length < MOST_LISTED.clusters ? Infinity : clusters.at(-1)!.freeEnergy;
    const { listed } = probabilitiesOf({ clusters, runs, unlistedFrom }, parameters.probabilities);
    this.host.onClusters(
      runs - 1,
      standings.map((one, i) => ({ ...one, probability: listed[i] ?? 0 })),
    );
  }

  async step(context: SearchContext, step: Step): Promise<void> {
    const { control, host, inputs } = this;
    const { temperature, accepted, tried, population } = step;
    const { poses, sampling } = step.leader;
    await this.showClusters(context);
    this.evaluations += tried;
    const known = this.leader?.poses === poses && this.leader.evaluation;
    const evaluation = known || (await context.cpu.evaluate(sampling, [poses]))[0];
    this.leader = { poses, sampling, evaluation };
    await control.stopwatch.time('host', () => this.makeDraft(context.pool, poses));

    // The end of a run has no temperature of its own.
    const cooling =
      temperature > 0 || this.steps === 0
        ? { temperature, acceptance: accepted / (tried || 1), population }
        : undefined;
    const { chi2, target, intensities } = evaluation;
    if (this.draft) this.showModel(this.draft, cooling);
    else {
      const mixed = intensities.map((own, curve) => bestMixture(sampling.discrepancies[curve], own));
      this.showFits({ poses }, this.fitsOf(context, mixed), Math.max(0, target - meanOverCurves(chi2)), cooling);
    }
    control.show({
      growing: step.growing,
      evaluations: this.evaluations,
      evaluationsPerSecond: this.evaluations / control.checkpoint.annealSeconds,
    });
    if (control.isSaveDue) {
      // A back end's χ² is multiplied by the curve's weight.
      const model = this.draft ?? {
        ...evaluation,
        poses,
        chi2: chi2.map((value, i) => value / inputs.project.curves[i].weight),
      };
      await control.stopwatch.time('host', () =>
        control.save(async () => {
          for (const file of modelFiles(inputs, 'best', model, { ...model, description: PROVISIONAL }))
            await host.write(file);
        }),
      );
    }
    await control.whilePaused();
  }
}
