// What a worker thread does: it prepares the problem, runs the kernel, polishes arrangements and scores them.
import { expose, type Endpoint } from 'comlink';
import { prepareChains } from '../../backends/chains/chain-problem';
import { loadChainKernel, type ChainKernel } from '../../backends/chains/cpu-chains';
import { packChains } from '../../backends/chains/pack-chains';
import { Kernel } from '../../backends/cpu/kernel';
import { conformationOf } from '../../model/flexible/conformation';
import type { Planned } from '../../model/plan';
import { refinerOf, type Refiner } from '../../search/bend/refiner';
import { atomsOf, type Buildable } from '../../search/chains/atoms';
import { refineLines } from '../../search/chains/rounds';
import { comparer } from '../../search/compare';
import { conformerOf, fittedConformation } from '../../search/conformer';
import type { WorkerService } from '../../search/context';
import { finished, finishedConformation } from '../../search/finish';
import { polish } from '../../search/polish';
import { rescore, type WorkerContext } from '../../search/rescore';
import { fitStates, scoreModel } from '../../search/score';
import { geometryOf, type Geometry } from '../../target/geometry';
import { finerScore } from '../../target/interface/finer-terms';
import { now } from '../stopwatch';
import { prepare } from './prepare';

/** Call this in each worker that a Platform spawns, with the worker's own end of the channel. */
export function serveWorker(endpoint: Endpoint): void {
  let inputs: Planned;
  let geometry: Geometry | undefined;
  let context: WorkerContext;
  let chainKernel: ChainKernel;
  let buildable: Buildable;
  const ownGeometry = (): Geometry => (geometry ??= geometryOf(inputs));
  let held: Refiner | undefined;
  const refiner = (): Refiner => (held ??= refinerOf(inputs, ownGeometry()));
  const service: WorkerService = {
    begin: (given) => void (inputs = given),
    prepare: () => prepare(inputs, ownGeometry()),
    score: (poses, built = conformationOf(inputs, poses, 0)) => scoreModel(inputs, ownGeometry(), { ...built, poses }),
    fitStates: (states, weights) => fitStates(inputs, states, weights),
    async load({ problem, packed }) {
      ({ geometry } = problem);
      context = { inputs, problem, kernel: await Kernel.load(packed), compare: comparer(inputs, geometry) };
    },
    evaluate: (sampling, candidates) => candidates.map((poses) => context.kernel.evaluate(sampling, poses)),
    advance: (sampling, walkers, step) => context.kernel.advancePacked(sampling, walkers, step),
    scan: (scan, first, count) => context.kernel.scanPacked(scan, first, count),
    rescore: (plain, poses) => rescore(context, plain, poses),
    polish: (...round) => polish(context, ...round),
    finerScores: (states) =>
      states.map((poses) => finerScore(context.problem.geometry, context.problem.interface!, poses)),
    build: (plain, poses) =>
      scoreModel(
        inputs,
        geometry!,
        finished(inputs, geometry!, poses, (own, eased) =>
          fittedConformation({ ...context, inputs: own }, plain, eased),
        ),
      ),
    conformer: (plain, poses) => conformerOf(context, plain, poses, 0),
    finish: (conformation, rebuilds) => finishedConformation(inputs, ownGeometry(), conformation, rebuilds),
    prepareChains(docked) {
      const problem = prepareChains(inputs, docked);
      return { problem, packed: packChains(problem) };
    },
    loadChains: async (packed) => void (chainKernel = await loadChainKernel(packed)),
    bend: (batch, leg) => chainKernel(batch, leg),
    async refineLines(lines, rounds) {
      let kernelSeconds = 0;
      async function bend(...task: Parameters<ChainKernel>): Promise<ReturnType<ChainKernel>> {
        const began = now();
        const bent = chainKernel(...task);
        kernelSeconds += now() - began;
        return bent;
      }
      return { lines: await refineLines({ bend }, lines, rounds), kernelSeconds };
    },
    scoreStructure: (start) => refiner().scoreStructure(start),
    relieved: (start) => refiner().relieved(start),
    turns: (start, cut) => refiner().turns(start, cut),
    chosenTurns: (start, all) => refiner().chosenTurns(start, all),
    builtTurn: (start, turn) => refiner().builtTurn(start, turn),
    holdSkeleton: (given) => void (buildable = given),
    atomsOf: (angles, draw) => atomsOf(inputs, ownGeometry(), buildable, angles, draw),
  };
  expose(service, endpoint);
}
