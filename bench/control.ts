// How well the command keeps a time budget, reports its progress in a pipe and stops, on searches that are slow in every stage:
//   npm run bench:control -- [PROJECT…]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { STAGE_NAMES } from '../core/formats/project/plan-words';
import { SUMMARY_FILE, type Stage, type Summary } from '../core/formats/project/summary';
import { CHECKPOINT_FILE, type Checkpoint } from '../core/run/checkpoint';
import { now } from '../core/run/stopwatch';
import { hardware, printHeading, printRow, RIGIDSAS, sharedFile } from './cases';

const FLAGS = ['--max-seconds', '10', '--threads', '1', '--backend', 'cpu', '--seed', '1'];
const STOPPED: Stage[] = ['prepare', 'sample', 'polish', 'build', 'states'];
const PRINT_USE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.cpuUsage())))`;

/** By the checkpoint, which is saved whenever a stage ends. */
function stageIn(folder: string): Stage {
  const file = join(folder, CHECKPOINT_FILE);
  if (!existsSync(file)) return 'prepare';
  const { stop, outputs }: Checkpoint = JSON.parse(readFileSync(file, 'utf8'));
  return outputs.build ? 'states' : outputs.polish ? 'build' : stop ? 'polish' : 'sample';
}

/** All in seconds. `stop` sends Ctrl-C so long `after` a stage has begun. */
async function timedSearch(project: string, stop?: { stage: Stage; after: number }) {
  const out = mkdtempSync(join(tmpdir(), 'rigidsas-'));
  const printed = [now()];
  const child = spawn(process.execPath, ['--import', PRINT_USE, RIGIDSAS, 'run', project, '--out', out, ...FLAGS], {
    env: { ...process.env, RIGIDSAS_CACHE: 'off' },
  });
  let errors = '';
  child.stdout.on('data', () => printed.push(now()));
  child.stderr.on('data', (text) => (errors += text));
  const closed = once(child, 'close').then(now);
  const hasReached = (stage: Stage): boolean =>
    printed.length > 1 && STOPPED.indexOf(stageIn(out)) >= STOPPED.indexOf(stage);
  try {
    while (stop && child.exitCode === null && !hasReached(stop.stage)) await sleep(50);
    await sleep(1000 * (stop?.after ?? 0));
    const signalled = now();
    if (stop) child.kill('SIGINT');
    const ended = await closed;
    if (!existsSync(join(out, SUMMARY_FILE))) throw new Error(`${project} gave no result:\n${errors}`);
    const { user, system } = JSON.parse(errors.trim().split('\n').at(-1)!);
    return {
      summary: JSON.parse(readFileSync(join(out, SUMMARY_FILE), 'utf8')) as Summary,
      wall: ended - printed[0],
      processor: (user + system) / 1e6,
      silence: Math.max(...printed.map((time, i) => (printed[i + 1] ?? ended) - time)),
      latency: ended - signalled,
    };
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

const named = process.argv.slice(2);
const usual = ['dom12', 'link500', 'link2000'].map((name) => sharedFile(`searches/${name}`));
console.log(`rigidsas run ${FLAGS.join(' ')}, on ${hardware()}. All times are in seconds.`);
printHeading(
  'Project',
  'Wall',
  'Processor',
  'Longest silence',
  ...STOPPED.map((stage) => `Stop in ${STAGE_NAMES[stage].toLowerCase()}`),
  'Load',
);
for (const project of named.length > 0 ? named : usual) {
  const { summary, wall, processor, silence } = await timedSearch(project);
  const latencies = [];
  for (const stage of STOPPED) {
    const seconds = summary.timings?.stages?.[stage] ?? 0;
    const stopped = seconds > 0.1 ? await timedSearch(project, { stage, after: seconds / 4 }) : undefined;
    latencies.push(stopped?.summary.stop.reason === 'interrupted' ? stopped.latency : undefined);
  }
  const cells = [wall, processor, silence, ...latencies, loadavg()[0]];
  printRow(basename(project), ...cells.map((value) => value?.toFixed(1) ?? '–'));
}
