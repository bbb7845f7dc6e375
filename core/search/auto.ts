// The auto strategy. A run anneals many chains from random starts on the fast model, drops the worse ones as it cools,
// and polishes the best few arrangements on the true one. Pilot runs calibrate the fast model; the runs that follow are
// independent of each other, so their agreement is evidence.
import { newChain, unpackPoses, type Chain, type Plan } from '../backends/backend';
import type { Pose } from '../geometry/pose';
import { sum } from '../maths/least-squares';
import type { Workshop } from '../run/workshop';
import type { Appraisal } from './appraise';
import { autoMoves } from './auto-moves';
import { calibratedPlan } from './calibrate';
import { degreesOfFreedom } from './classic-moves';
import { cluster } from './compare';
import { EFFORTS, recurrences } from './effort';
import { keyFor, randomStream } from './random';
import { randomStart } from './random-start';
import { byTarget, type SearchState, type Step, type Supervisor } from './strategy';
import { T } from './tune';

const CALIBRATORS = 6;

class AutoSearch {
  private readonly wide: Plan;
  private readonly local: Plan;
  private readonly effort;
  private best?: Appraisal;

  constructor(
    private readonly shop: Workshop,
    private readonly state: SearchState,
    private readonly seed: number,
    private readonly supervisor: Supervisor,
  ) {
    const { inputs, plan, problem } = shop;
    // The frame is free, and final models are centred: the shift penalty would only slow the moves.
    const weights = { ...plan.weights, shift: 0 };
    this.wide = { ...plan, weights, moves: autoMoves(inputs, problem.geometry, true) };
    this.local = { ...plan, weights, moves: autoMoves(inputs, problem.geometry, false) };
    this.effort = EFFORTS[inputs.project.search.effort];
    this.best = state.calibration?.[0];
  }

  private report(run: number, part: number, doing: string, step: Omit<Step, 'activity' | 'fraction'>): Promise<void> {
    const { pilots, leastRuns, mostRuns } = this.effort;
    const finished = Object.keys(this.state.runs).length;
    const expected =
      pilots +
      (this.shop.inputs.project.search.runs ??
        Math.min(mostRuns, Math.max(leastRuns, run + 0.3 * (mostRuns - run) * Number(run > leastRuns))));
    const leader = this.best ? { poses: this.best.poses, plan: this.exactAt(this.best) } : step.leader;
    const name = run > 0 ? `Run ${run}` : `Pilot ${run + pilots}`;
    return this.supervisor.step({
      ...step,
      leader,
      activity: `${name}: ${doing}`,
      fraction: Math.min(1, (finished + part) / expected),
    });
  }

  private exactAt({ corrections }: Appraisal): Plan {
    const discrepancies = this.local.discrepancies.map((discrepancy, curve) => ({
      ...discrepancy,
      offset: Float64Array.from(corrections[curve].defect),
    }));
    return { ...this.local, discrepancies };
  }

  private async anneal(run: number, plan: Plan): Promise<{ chains: Chain[]; evaluations: number }> {
    const { inputs, engine, startRadius } = this.shop;
    const freedom = degreesOfFreedom(inputs.project.subunits);
    const mutations = Math.ceil((T.perDof * this.effort.length * freedom) / T.legs);
    let chains = Array.from({ length: Math.max(T.chains * this.effort.breadth, this.supervisor.width) }, (_, chain) => {
      // The user's own arrangement may be nearly right.
      const poses =
        chain === 0 && run <= 0
          ? inputs.subunits.map(({ start }) => start)
          : randomStart(inputs, startRadius, randomStream(keyFor(this.seed, run, chain, 1)));
      return newChain(keyFor(this.seed, run, chain), poses);
    });
    let evaluations = 0;
    for (let leg = 0; leg < T.legs; leg++) {
      const cooled = leg / (T.legs - 1);
      const temperature = T.hot * (T.cold / T.hot) ** cooled;
      const sizes = [0.05 * 0.15 ** cooled, 0.3 ** cooled] as const;
      const advanced = await engine.backend.advance(
        plan,
        chains,
        { temperature, logarithmic: true, mutations, successes: mutations, sizes },
        this.supervisor.signal,
      );
      chains = advanced.map(({ chain }) => chain).sort((a, b) => a.bestTarget - b.bestTarget);
      const [tried, accepted, complete] = (['tried', 'accepted', 'complete'] as const).map((count) =>
        sum(advanced.map((one) => one[count])),
      );
      evaluations += tried;
      await this.report(run, 0.7 * cooled, `annealing ${chains.length} chains`, {
        temperature,
        tried,
        accepted,
        complete,
        leader: { poses: unpackPoses(chains[0].best), plan },
      });
      if (leg % T.cullEvery === T.cullEvery - 1 && leg < T.legs - 1)
        chains = chains.slice(0, Math.ceil(T.cull * chains.length));
    }
    return { chains, evaluations };
  }

  private async polish(
    run: number,
    candidates: readonly { poses: readonly Pose[]; found: number }[],
    annealed: number,
  ): Promise<Appraisal[]> {
    const polished = await Promise.all(
      candidates.map(({ poses }, i) =>
        this.shop.pool.run(
          (worker) => worker.polish(this.local, poses, keyFor(this.seed, run, i, 2), this.effort.polishRounds),
          this.supervisor.signal,
        ),
      ),
    );
    const tried = sum(polished.map(({ evaluations }) => evaluations));
    this.state.runs[run] = polished.map(({ appraisal: { poses, target } }, i) => ({
      poses,
      target,
      found: candidates[i].found,
    }));
    this.state.evaluations[run] = annealed + tried;
    const appraisals = polished.map(({ appraisal }) => appraisal).sort(byTarget);
    if (run <= 0)
      this.state.calibration = [...(this.state.calibration ?? []), ...appraisals].sort(byTarget).slice(0, CALIBRATORS);
    if (!this.best || appraisals[0].target < this.best.target) this.best = appraisals[0];
    this.supervisor.log(
      `${run > 0 ? `Run ${run}` : 'A pilot run'} reached F = ${appraisals.map(({ target }) => target.toFixed(3)).join(', ')}.`,
    );
    await this.report(run, 0, 'polished', {
      temperature: 0,
      tried,
      accepted: 0,
      complete: 0,
      leader: { poses: this.best.poses, plan: this.local },
    });
    return appraisals;
  }

  private async run(run: number): Promise<void> {
    const { inputs, problem, compare } = this.shop;
    if (inputs.project.search.effort === 'refine') {
      await this.polish(
        run,
        new Array(T.polish).fill({ poses: inputs.subunits.map(({ start }) => start), found: 1 }),
        0,
      );
      return;
    }
    const { calibration } = this.state;
    const { chains, evaluations } = await this.anneal(
      run,
      calibration ? calibratedPlan(this.wide, problem, calibration, T.share) : this.wide,
    );
    const ends = chains.map(({ best }) => ({ poses: unpackPoses(best) }));
    const distinct = cluster(ends, compare, T.radius, T.polish * this.effort.breadth);
    await this.polish(
      run,
      distinct.map(({ members }) => ({ poses: members[0].poses, found: members.length })),
      evaluations,
    );
  }

  async search(): Promise<void> {
    const { runs: fixed } = this.shop.inputs.project.search;
    const { pilots, leastRuns, mostRuns, agreeing } = this.effort;
    for (let run = 1 - pilots; run <= (fixed ?? mostRuns); run++) {
      if (this.state.runs[run] || (run > 0 && !this.supervisor.takes(run))) continue;
      if (!fixed && run > leastRuns && recurrences(this.state, this.shop.compare) >= agreeing) return;
      await this.run(run);
    }
  }
}

export function searchAuto(shop: Workshop, state: SearchState, seed: number, supervisor: Supervisor): Promise<void> {
  return new AutoSearch(shop, state, seed, supervisor).search();
}
