// `rigidsas run --shard`: one share of a search's runs. The same command always goes on from where the last one ended.
import { existsSync } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { asClause } from '../../core/backends/choose-backend';
import { findAdapter } from '../../core/backends/gpu/adapter';
import { UserError } from '../../core/errors';
import { CHECKPOINT_FILE, checkResumable, type Checkpoint, type Shard } from '../../core/run/checkpoint';
import { loadInputs } from '../../core/run/load/load-inputs';
import { backendFault, howSplitsDiffer, readShard, versionFault } from '../../core/run/merge-shards';
import { backendOf } from '../../core/run/resumed-backend';
import { runShard } from '../../core/run/run-project';
import { listed } from '../../core/wording';
import { writeAtomic } from '../../main/store/atomic';
import { onDisk } from '../../main/store/disk-errors';
import { withLock } from '../../main/store/lock';
import { firstSuitable } from '../../main/store/names';
import { isRunning, releaseRun } from '../../main/store/run-claim';
import { commandLine, shardCommand } from '../command-lines';
import { openProject } from '../files';
import { interruptibly } from '../interruptible';
import { withSearchFlags } from '../options';
import { nodePlatform } from '../platform';
import { namedFolder, resumedProject, type RunFlags } from '../run';
import { claimFolder, readIfPresent, writerIn } from '../run-folder';
import { defaultFolder, newSearch, openSearch, readSearch, SEARCH_FILE, shardName } from './search-folder';
import type { Search, SearchFolder } from './search-folder';

type OpenedProject = Awaited<ReturnType<typeof openProject>>;

/** A little longer than the claim of a process that died on another node lasts. */
const PATIENCE_MS = 135_000;

/** The first shard to come records the search in the folder, and the others must agree with it. */
async function joinSearch(path: string, opened: OpenedProject, count: number, flags: RunFlags): Promise<SearchFolder> {
  const project = withSearchFlags(opened.project, flags);
  const unset = (['seed', 'runs'] as const).filter((name) => project.search[name] === undefined);
  if (unset.length > 0) {
    throw new UserError(
      `The shards of a search must share one seed and a fixed number of runs. Give each the same ${listed(unset.map((name) => `--${name}`))}, or use rigidsas submit, which chooses them.`,
    );
  }
  const mine = await newSearch(path, project, opened.read, count);
  const folder = flags.out ?? defaultFolder(opened.folder, mine);
  const file = join(folder, SEARCH_FILE);
  await onDisk('create', folder, () => mkdir(folder, { recursive: true }));
  if (!existsSync(file))
    await withLock(file, async () => existsSync(file) || writeAtomic(file, `${JSON.stringify(mine)}\n`));
  const search = (await readSearch(folder)) ?? mine;
  const difference = howSplitsDiffer(search, mine);
  if (difference) {
    throw new UserError(
      `${folder} holds the shards of another search: this one has ${difference}. Name another folder with --out, or add --resume to take that search's settings.`,
    );
  }
  return { folder, search };
}

async function claimPatiently(place: string): Promise<void> {
  if (await isRunning(place)) console.log(`${place} is claimed by another process. Waiting to see whether it ends.`);
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end && (await isRunning(place));) await sleep(500);
  await claimFolder(place);
}

/** Where the shard goes on from. A checkpoint that could not be merged is kept under another name. */
async function startingPoint(search: Search, shard: Shard, place: string): Promise<Checkpoint> {
  const file = join(place, CHECKPOINT_FILE);
  const text = await readIfPresent(file);
  if (text !== undefined) {
    const found = readShard(search, text);
    let fault = typeof found === 'string' ? found : (backendFault(found) ?? versionFault(found));
    if (typeof found !== 'string' && found.shard.index !== shard.index)
      fault = `holds a copy of shard ${found.shard.index}`;
    if (typeof found !== 'string' && !fault) return found;
    const aside = await firstSuitable(`${file}.old`, async (name) => !existsSync(name));
    await onDisk('move', file, () => rename(file, aside));
    console.log(`${place} ${fault}. That is kept as ${basename(aside)}, and the shard starts again.`);
  }
  return { ...search.start, shard };
}

/** A Slurm job that finds only a software adapter cannot reach its GPU, and would use up its time in emulation. */
async function checkGpu(name: string, onCpu: string): Promise<void> {
  const adapter = await findAdapter(nodePlatform());
  if (typeof adapter !== 'string' && !(adapter.software && process.env.SLURM_JOB_ID)) return;
  const cause =
    typeof adapter === 'string'
      ? asClause(adapter)
      : `the only adapter is a ${adapter.name}, which is far slower than the CPU. The job needs a GPU, and the node that GPU's Vulkan driver`;
  throw new UserError(`${name} cannot run on a GPU: ${cause}.\nTo go on on the CPU: ${onCpu} --backend cpu`);
}

export async function runOneShard(path: string, shard: Shard, flags: RunFlags): Promise<void> {
  const opened = await openProject(path);
  const { folder, search } = flags.resume
    ? await openSearch(opened.folder, namedFolder(flags))
    : await joinSearch(path, opened, shard.count, flags);
  if (search.count !== shard.count)
    throw new UserError(`The search in ${folder} is split into ${search.count}. Write --shard i/${search.count}.`);
  const threads = flags.threads ?? opened.project.search.threads;
  const project = resumedProject(search.start.project, { ...(flags.resume && flags), threads }, folder);
  const inputs = await loadInputs(project, opened.read);
  checkResumable(search.start, inputs);

  const [place, name] = [join(folder, shardName(shard)), `Shard ${shard.index} of ${shard.count}`];
  await claimPatiently(place);
  try {
    const checkpoint = await startingPoint(search, shard, place);
    if (checkpoint.stop) return console.log(`${name} is already finished.`);
    if (backendOf(checkpoint) === 'gpu' && project.search.backend !== 'cpu') {
      const again = search.slurm ? commandLine('submit', path, '--resume', folder) : shardCommand(path, folder, shard);
      await checkGpu(name, again);
    }
    if (checkpoint.engine) console.log(`${name} goes on from its checkpoint.`);
    const [resume, write] = [JSON.stringify(checkpoint), writerIn(place)];
    const stop = await interruptibly((control) =>
      runShard(inputs, nodePlatform(), { ...control, resume, write }, shard),
    );
    console.log(
      stop.reason === 'interrupted'
        ? `${name} was stopped early. To go on: ${shardCommand(path, folder, shard)}`
        : `${name} is finished. Once all are: ${commandLine('collect', folder)}`,
    );
  } finally {
    await releaseRun(place);
  }
}
