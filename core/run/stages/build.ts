// The building stage: each candidate gets its links and its final place, and is scored as it will be written.
import { isUserError, UserError } from '../../errors';
import type { Pose } from '../../maths/pose';
import { subtract } from '../../maths/vectors';
import type { State } from '../../model/assembly';
import { freedomOf } from '../../model/freedom';
import { startOf } from '../../model/inputs';
import type { BuiltModel, BuiltModels, Candidates } from '../../search/candidates';
import type { ScoredModel } from '../../search/score';
import { byTarget } from '../../search/strategy';
import type { Task } from '../../search/task';
import { copiesOf } from '../../target/geometry';
import { centreOf } from '../../target/penalties';
import { TOO_EARLY } from './polish';
import type { PreparedSearch } from './prepare';

/** What may not move gets back the exact start that f32 rounded. */
function finalPoses({ inputs: { project, subunits, choices }, geometry }: PreparedSearch, poses: State): Pose[] {
  const centre = choices.frame.kind === 'centred' ? centreOf(geometry, copiesOf(geometry.group, poses)) : undefined;
  return poses.map(({ rotation, position }, i) => {
    const { shifts, turns } = freedomOf(project.subunits[i]);
    return {
      rotation: turns ? rotation : subunits[i].start.rotation,
      position: !shifts ? subunits[i].start.position : centre ? subtract(position, centre) : position,
    };
  });
}

/** A model that has flown apart is too large to score, and must not cost the others: this gives the reason instead. */
const orFault = (scoring: Promise<ScoredModel>): Promise<ScoredModel | string> =>
  scoring.catch((error) => (isUserError(error) ? error.message : Promise.reject(error)));

export async function buildModels(search: PreparedSearch, candidates: Candidates, task: Task): Promise<BuiltModels> {
  const { inputs, pool, context, monitor } = search;
  const { listed, guided, method } = candidates;
  const all = [...listed.map(({ poses }) => poses), ...(guided?.unguided ? [guided.unguided] : [])].map((poses) =>
    finalPoses(search, poses),
  );
  // Where only links bend, the start serves if nothing better is found, and is built already.
  if (inputs.choices.sampler.kind === 'chains' && monitor.draft)
    return { ...candidates, faults: [], unbuilt: [], models: [{ ...listed[0], ...monitor.draft }] };
  const scored = new Array<ScoredModel | string | undefined>(all.length).fill(undefined);
  // Where time may run out, each model first gets any links at all.
  const passes = !context ? ['score'] : task.hasDeadline && inputs.links.length > 0 ? ['score', 'build'] : ['build'];
  let done = 0;
  async function make(pass: string, k: number): Promise<ScoredModel | string> {
    const model = await task.remember(`${pass} ${k}`, () =>
      pool.run(
        (worker) => orFault(pass === 'score' ? worker.score(all[k]) : worker.build(context!.sampling, all[k])),
        task.signal,
      ),
    );
    scored[k] = model;
    task.update(
      `Scoring model ${Math.min(listed.length, 1 + (done % all.length))} of ${listed.length}`,
      ++done / (passes.length * all.length),
    );
    return model;
  }
  function show(model: ScoredModel | string, k: number): void {
    if (typeof model === 'string' || k >= listed.length) return;
    if (method.kind === 'fit' || method.kind === 'runs') monitor.offer(model);
    else if (k === 0) monitor.showModel(model);
  }
  const finished = await task.finishes(async () => {
    for (const pass of passes) {
      const making = all.map((_, k) => make(pass, k));
      // They are shown in their order, so that the history does not depend on which thread ends first.
      const shown = making.reduce(
        (before, model, k) => before.then(async () => show(await model, k)),
        Promise.resolve(),
      );
      await Promise.all([...making, shown]);
    }
  });
  const { draft } = monitor;
  if (!scored[0] && !draft) scored[0] = await pool.run((worker) => orFault(worker.score(all[0])));

  // No model is listed while a better candidate is missing.
  const count = listed.findIndex((_, k) => !scored[k]);
  const reached = count < 0 ? listed : listed.slice(0, count);
  const faults = scored.slice(0, reached.length).filter((one) => typeof one === 'string');
  const models = reached.flatMap((one, k): BuiltModel[] =>
    typeof scored[k] === 'object' ? [{ ...one, ...scored[k] }] : [],
  );
  const bestFitting = scored[listed.length];
  const start =
    inputs.choices.sampler.kind === 'local' &&
    finished &&
    (await pool.run((worker) => orFault(worker.score(startOf(inputs)))));
  const built = {
    ...{
      ...candidates,
      faults,
      unbuilt: listed.slice(reached.length).map(({ freeEnergy, runs }) => ({ freeEnergy, runs })),
    },
    models: method.kind === 'runs' ? models.sort(byTarget) : models,
    bestFitting: typeof bestFitting === 'object' ? bestFitting : undefined,
    start: typeof start === 'object' ? start : undefined,
  };
  const isDraftBetter =
    (method.kind === 'fit' || models.length === 0) &&
    models.every(({ target }) => target > (draft?.target ?? Infinity));
  if (!finished && draft && isDraftBetter)
    return {
      ...built,
      method: method.kind === 'fit' ? method : TOO_EARLY,
      models: [{ ...listed[0], found: 0, runs: 0, ...draft }, ...models],
    };
  if (models.length === 0) throw new UserError(faults[0]);
  return built;
}
