// Ranks finished models away from the interface. It can take minutes, so it has a worker that can be ended.
import '../jitless';
import { expose } from 'comlink';
import { rankStructures, type Ranking, type RankRequest } from '../../core/run/rank-structures';
import { modelsAmong, readerOf } from '../../core/setup/given-files';
import { givenFile } from './dropped-files';

const rankService = {
  /** The request names the files by their names. A zip among the models gives way to those that it holds. */
  async rank(
    request: RankRequest,
    files: readonly File[],
    onProgress: (done: number, total: number) => void,
  ): Promise<Ranking> {
    const given = files.map(givenFile);
    const models = await modelsAmong(given.filter(({ name }) => request.files.includes(name)));
    const read = readerOf(models, (path) => given.find(({ name }) => name === path)!.read());
    const names = models.map(({ name }) => name);
    return rankStructures({ ...request, files: names }, read, (done, total) => void onProgress(done, total));
  },
};

export type RankService = typeof rankService;

expose(rankService);
