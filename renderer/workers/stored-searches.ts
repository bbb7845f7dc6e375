// What is worked out from the files that a search stored. None of it reads the project's inputs.
import { RESULTS } from '../../core/formats/project/summary';
import { renderReport } from '../../core/report';
import { separationOf } from '../../core/report/separation';
import { storedBodies } from '../../core/report/stored-bodies';
import { tellingPairsOf } from '../../core/report/telling-section';
import { viewerScripts } from '../../core/report/viewer-scripts';
import type { Result } from '../results/run-files';
import { moleculeOf, type Molecule } from '../viewer/scene';

interface StoredSearches {
  report(result: Result): ReturnType<typeof renderReport>;
  viewerScripts(result: Result): ReturnType<typeof viewerScripts>;
  tellingPairs(result: Result): ReturnType<typeof tellingPairsOf>;
  separation(a: Result, b: Result): ReturnType<typeof separationOf>;
  molecules(result: Result): Promise<Molecule[]>;
  /** Of a structure that bends: one of its models, and that model's start. */
  conformers(result: Result, model: number): Promise<Molecule[]>;
}

export function storedSearches(read: (id: string, path: string) => Promise<Uint8Array>): StoredSearches {
  const opened = ({ id, run, summary }: Result) =>
    [summary, async (file: string) => new TextDecoder().decode(await read(id, `${RESULTS}/${run}/${file}`))] as const;
  return {
    report: (result) => renderReport(...opened(result)),
    viewerScripts: (result) => viewerScripts(...opened(result)),
    tellingPairs: (result) => tellingPairsOf(...opened(result)),
    separation: (a, b) => separationOf(opened(a), opened(b)),
    conformers(result, index) {
      const [summary, readText] = opened(result);
      const model = summary.models[index];
      return Promise.all(
        [model.file, model.start!.written].map(async (file) =>
          moleculeOf((await storedBodies({ ...summary, models: [{ ...model, file }] }, readText))[0]),
        ),
      );
    },
    molecules: async (result) => (await storedBodies(...opened(result))).map(moleculeOf),
  };
}
