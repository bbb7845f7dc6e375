// Fills the pool of a flexible sample, run by run. The checkpoint keeps the runs, and the live view shows them as they come.
import { histogramOf } from '../../analysis/distribution';
import { resultWords, rowOf } from '../../backends/chains/chain-backend';
import { formatExactly, parseExactly } from '../../formats/project/exact-json';
import { clamp } from '../../maths/numbers';
import { rgOf, type ChainContext } from '../../search/chains/context';
import { drawRuns, poolRuns, type PoolRun } from '../../search/chains/pool';
import type { Task } from '../../search/task';
import { now } from '../stopwatch';
import type { OpenChains } from '../workers/open-chains';
import type { Search } from './prepare';

/** With the back end's work on the stopwatch. */
export const chainContext = ({ control }: Search, { engine, ...rest }: OpenChains): ChainContext => ({
  ...rest,
  width: engine.width,
  onKernel: (seconds) => void (control.checkpoint.samplingSeconds += seconds),
  backend: {
    ...engine.backend,
    bend: (...task) => control.stopwatch.time('backend', () => engine.backend.bend(...task)),
  },
});

/** About so long may pass before runs are kept and shown. */
const BATCH_SECONDS = 1;

export class PoolFiller {
  private readonly runs = new Map<number, { run: PoolRun; rg: number[] }>();

  constructor(
    private readonly search: Search,
    private readonly context: ChainContext,
  ) {
    for (const [number, text] of Object.entries(search.control.checkpoint.state.pool ?? {}))
      this.add(+number, parseExactly(text) as PoolRun);
    // After a docking they are no runs of the search, and a resumed one has not counted them.
    if (search.inputs.choices.sampler.kind !== 'chains')
      for (const { mutations } of this.finished) search.monitor.count(mutations);
  }

  /** In the order of their numbers. */
  get finished(): PoolRun[] {
    return [...this.runs].sort(([a], [b]) => a - b).map(([, { run }]) => run);
  }

  private add(number: number, run: PoolRun): void {
    const words = resultWords(this.context.packed);
    const rg = Array.from({ length: run.results.length / words }, (_, i) =>
      rgOf(this.context.problem, rowOf(run.results, i, words)),
    );
    this.runs.set(number, { run, rg });
  }

  /** Makes those of the runs that it `takes` and lacks. */
  async fill(
    task: Task,
    takes: (run: number) => boolean,
    onPart: (activity: string, part: number) => void,
  ): Promise<void> {
    const { inputs, control, monitor } = this.search;
    const [{ state }, { walkers, snapshots }] = [control.checkpoint, inputs.parameters.chains];
    const own = Array.from({ length: poolRuns(inputs, this.context.width) }, (_, k) => k + 1).filter(takes);
    const due = own.filter((run) => !this.runs.has(run));
    const least = Math.max(1, Math.round(this.context.width / walkers));
    for (let first = 0, together = least, began = now(); first < due.length;) {
      // Each leg ends with threads that wait, so runs that prove short are made several at a time.
      if (first > 0 && !task.hasDeadline)
        together = clamp(Math.floor((BATCH_SECONDS * first) / (now() - began)), least, 4 * least);
      const numbers = due.slice(first, first + together);
      const report = (part: number): void => {
        const done = own.length - due.length + first + part * numbers.length;
        onPart(
          `Drawing the pool: ${Math.round(done * walkers * snapshots).toLocaleString('en')} conformers`,
          done / own.length,
        );
      };
      for (const [k, run] of (await drawRuns(this.context, numbers, task.signal, report)).entries()) {
        this.add(numbers[k], run);
        monitor.count(run.mutations);
        (state.pool ??= {})[numbers[k]] = formatExactly(run);
        if (inputs.choices.sampler.kind === 'chains')
          [state.runs[numbers[k]], state.evaluations[numbers[k]]] = [[], run.mutations];
      }
      first += numbers.length;
      const rg = Float64Array.from([...this.runs.values()].flatMap((one) => one.rg));
      control.show({ pool: { size: rg.length, rg: histogramOf(rg) } });
      if (control.isSaveDue) await control.save(async () => {});
      await control.whilePaused();
    }
  }
}
