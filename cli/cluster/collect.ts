// `rigidsas collect`: merges finished shards into one result, or says which are lacking and how to get them.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { UserError } from '../../core/errors';
import { RESULTS } from '../../core/formats/project/summary';
import { CHECKPOINT_FILE, checkResumable, type Checkpoint } from '../../core/run/checkpoint';
import { loadInputs } from '../../core/run/load/load-inputs';
import { howSplitsDiffer, mergeShards, reviewShards, type Review } from '../../core/run/merge-shards';
import { counted } from '../../core/wording';
import { listRuns } from '../../main/store/runs';
import { commandLine, shardCommand } from '../command-lines';
import { openProject } from '../files';
import { withSearchFlags } from '../options';
import { searchInto } from '../run';
import { claimFolder, freshRunFolder, isFinished, readIfPresent, writerIn } from '../run-folder';
import { isShardName, noSearchIn, openSearch, SEARCH_FILE, searchesIn, shardName, shardsIn } from './search-folder';
import type { SearchFolder } from './search-folder';

const isProject = (path: string): boolean =>
  (existsSync(path) && statSync(path).isFile()) ||
  (existsSync(join(path, 'project.json')) && !existsSync(join(path, SEARCH_FILE)));

/** A shard's own folder stands for the search that it lies in. */
async function searchesAt(paths: readonly string[]): Promise<SearchFolder[]> {
  const found = new Map<string, SearchFolder>();
  for (const path of paths.map((path) => resolve(path))) {
    let searches = await searchesIn(path);
    if (searches.length === 0 && isShardName(basename(path))) searches = await searchesIn(dirname(path));
    if (searches.length === 0) throw noSearchIn(path);
    for (const search of searches) found.set(search.folder, search);
  }
  return [...found.values()];
}

/** Where folders disagree, the search that most of them belong to is the one meant; in a tie, the first. */
function prevailing(folders: readonly SearchFolder[]): SearchFolder {
  const groups: SearchFolder[][] = [];
  for (const folder of folders) {
    const group = groups.find(([{ search }]) => !howSplitsDiffer(search, folder.search));
    if (group) group.push(folder);
    else groups.push([folder]);
  }
  return groups.sort((a, b) => b.length - a.length)[0][0];
}

function describeLacking({ lacking }: Review, { folder, search }: SearchFolder, projectPath: string): string {
  const { count, slurm } = search;
  const lines = lacking.flatMap(({ index, fault, running }) => {
    const log = [`${shardName({ index, count })}.log`, 'shards.log'].map((name) => join(folder, name)).find(existsSync);
    if (running) return [`Shard ${index} ${fault}.`];
    return [
      `Shard ${index} ${fault}.${log ? ` Its output is in ${log}` : ''}`,
      `  To run it alone: ${shardCommand(projectPath, folder, { index, count })}`,
    ];
  });
  const again = commandLine('submit', projectPath, '--resume', folder);
  return [
    `The search in ${folder} lacks ${lacking.length} of its ${counted(count, 'shard')}, so nothing was merged.`,
    ...lines,
    slurm ? `To submit what is lacking, and the merging job: ${again}` : 'Then collect again.',
  ].join('\n');
}

/** The folder that these very shards were merged into before, as by a job that was requeued. */
async function earlierMerge(
  merged: Checkpoint,
  projectFolder: string,
  out?: string,
): Promise<{ folder: string; text: string } | undefined> {
  const folders = out ? [out] : (await listRuns(projectFolder)).map(({ name }) => join(projectFolder, RESULTS, name));
  for (const folder of folders) {
    const text = await readIfPresent(join(folder, CHECKPOINT_FILE));
    if (text?.includes(JSON.stringify(merged.started)) && text.includes(JSON.stringify(merged.state.runs)))
      return { folder, text };
  }
  return undefined;
}

export async function collect(paths: string[], flags: { out?: string; threads?: number }): Promise<void> {
  const [named, places] = isProject(paths[0]) ? [paths[0], paths.slice(1)] : [undefined, paths];
  const folders =
    places.length > 0 ? await searchesAt(places) : [await openSearch((await openProject(paths[0])).folder)];
  const chosen = prevailing(folders);
  const projectPath = named ?? chosen.search.projectPath;
  if (!existsSync(projectPath)) {
    throw new UserError(
      `The project is no longer at ${projectPath}. Name it first: ${commandLine('collect', 'PROJECT', ...paths)}`,
    );
  }

  const found = [];
  for (const { folder } of new Set([chosen, ...folders])) found.push(...(await shardsIn(folder)));
  const review = reviewShards(chosen.search, found);
  for (const note of review.notes) console.log(note);
  if (review.lacking.length > 0) throw new UserError(describeLacking(review, chosen, projectPath));

  const merged = mergeShards(review.finished);
  const { folder: projectFolder, read } = await openProject(projectPath);
  const inputs = await loadInputs(withSearchFlags(merged.project, { threads: flags.threads }), read);
  checkResumable(merged, inputs);

  const out = flags.out ?? (chosen.search.slurm?.resultsHere ? chosen.folder : undefined);
  const earlier = await earlierMerge(merged, projectFolder, out);
  if (earlier && (await isFinished(earlier.folder)))
    return console.log(`These shards are already merged, in ${earlier.folder}`);
  if (earlier) await claimFolder(earlier.folder);
  const folder = earlier?.folder ?? (await freshRunFolder(projectFolder, out));
  console.log(`Merging ${counted(review.finished.length, 'shard')} from ${chosen.folder}`);
  const text = earlier?.text ?? JSON.stringify(merged);
  await writerIn(folder)({ path: CHECKPOINT_FILE, text });
  await searchInto(folder, projectPath, inputs, text);
}
