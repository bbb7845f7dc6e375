// The searches of one sample in different symmetries.
import { rankOligomers, type OligomerResult } from '../../core/analysis/oligomers';
import type { RunEntry } from '../../core/api/types';
import { askedSampler } from '../../core/model/plan';

type RankedOligomer = OligomerResult & { competitive: boolean; entry: RunEntry };

/** Those of the sample of the search `run`. A refinement looks at one arrangement only, and so cannot stand for a symmetry. */
function searchesLike(runs: readonly RunEntry[], run?: string) {
  const sample = runs.find(({ name }) => name === run)?.result?.oligomer.sample;
  return runs.flatMap((entry) =>
    entry.result && entry.result.oligomer.sample === sample && askedSampler(entry.result).kind !== 'local'
      ? { ...entry.result.oligomer, entry }
      : [],
  );
}

/** The best first. The newest that finished in each symmetry stands for it, and `runs` has the newest first. */
export function oligomersAmong(runs: readonly RunEntry[], run?: string): RankedOligomer[] {
  const alike = searchesLike(runs, run).filter(({ entry }) => entry.state === 'finished');
  return rankOligomers(alike.filter((one) => alike.find(({ symmetry }) => symmetry === one.symmetry) === one));
}

/** The symmetries that the ranking lacks, though their searches were begun or are `queued`. */
export function unfinishedAmong(runs: readonly RunEntry[], run: string, queued: readonly string[]): string[] {
  const ranked = oligomersAmong(runs, run).map(({ symmetry }) => symmetry);
  const tried = new Set([...searchesLike(runs, run).map(({ symmetry }) => symmetry), ...queued]);
  return [...tried].filter((symmetry) => !ranked.includes(symmetry));
}
