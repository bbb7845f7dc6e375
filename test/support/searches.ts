// A search on real threads, with its files kept in memory and its calls to the workers counted.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { nodePlatform } from '../../cli/platform';
import { runProject } from '../../core/run/run-project';
import { ROOT } from './requirements';

export const testPlatform = () => ({
  ...nodePlatform(pathToFileURL(join(ROOT, 'dist/cli/worker.js'))),
  cache: undefined,
});

/** `checkpointsBefore` has, for each stage, all the checkpoints that had been saved when it began. */
export async function searchInMemory(
  inputs,
  { onProgress = undefined, onCalls = undefined, ...host } = {},
  experiment = {},
) {
  const [files, reports, checkpoints, checkpointsBefore, calls] = [{}, [], [], {}, {}];
  const platform = testPlatform();
  function spawnWorker() {
    const handle = platform.spawnWorker();
    const { endpoint } = handle;
    const postMessage = (message, transfer) => {
      calls[message.path] = (calls[message.path] ?? 0) + 1;
      endpoint.postMessage(message, transfer);
    };
    return { ...handle, endpoint: { ...endpoint, postMessage } };
  }
  onCalls?.(calls);
  const summary = await runProject(
    inputs,
    { ...platform, spawnWorker },
    {
      ...host,
      onProgress(progress) {
        reports.push(progress);
        checkpointsBefore[progress.stage] ??= [...checkpoints];
        onProgress?.(progress);
      },
      async write({ path, text }) {
        files[path] = text;
        if (path === 'checkpoint.json') checkpoints.push(text);
      },
    },
    experiment,
  );
  return { summary, files, reports, checkpointsBefore, calls };
}

/** All of a result that does not depend on the clock. */
export const timeless = ({ summary, files }) => ({
  summary: JSON.parse(
    JSON.stringify({ ...summary, started: 0, setupSeconds: 0, annealSeconds: 0, timings: 0, history: 0 }),
  ),
  files: Object.fromEntries(Object.entries(files).filter(([path]) => /\.(cif|fit)$/.test(path))),
});
