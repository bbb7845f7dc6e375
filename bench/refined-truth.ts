// Tells a fault of sampling from one of scoring: the truth and a search's first model are polished alike, and compared.
import { openProject } from '../cli/files';
import { nodePlatform } from '../cli/platform';
import { keyFor } from '../core/maths/random';
import type { State } from '../core/model/assembly';
import { meanOverCurves } from '../core/model/dataset';
import { loadInputs } from '../core/run/load/load-inputs';
import { withContext } from '../core/run/workers/open-context';
import { posteriorWeights } from '../core/search/calibrate';
import { truePoses } from './truth';

const ROUNDS = 3;

export interface AgainstTruth {
  /** In kT. Above 0 the search missed a better arrangement, and below 0 the target prefers the first model. */
  readonly gap: number;
  /** Of the truth as it is. */
  readonly chi2: number;
}

export async function againstTruth(folder: string, first: State): Promise<AgainstTruth> {
  const { project, read } = await openProject(folder);
  const given = await loadInputs({ ...project, search: { ...project.search, backend: 'cpu' } }, read);
  return withContext(
    given,
    { ...nodePlatform(), cache: undefined },
    console.warn,
    async ({ inputs, pool, sampling }) => {
      const weights = posteriorWeights(inputs);
      const truth = truePoses(folder, inputs);
      const energyOf = (start: State): Promise<number> =>
        pool.run(async (worker) => {
          let polished = { poses: start, target: 0 };
          for (let round = 0; round < ROUNDS; round++)
            polished = await worker.polish(sampling, weights, polished.poses, keyFor(round));
          const [finer] = await worker.finerScores([polished.poses]);
          return polished.target + weights.interface * finer;
        });
      const [found, best, { chi2 }] = await Promise.all([
        energyOf(first),
        energyOf(truth),
        pool.run((worker) => worker.score(truth)),
      ]);
      return { gap: found - best, chi2: meanOverCurves(chi2) };
    },
  );
}
