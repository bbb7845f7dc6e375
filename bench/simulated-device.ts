// How much sooner the real scheduler finishes the docking cases, the assemblies or the flexible samples with a simulated device than with the CPU:
//   npm run bench:device -- [CASE…] [--assemblies | --flexible] [--effort normal] [--seed 1] [--threads N] [--out FOLDER]
// Only the device is simulated. The host's work is done, and timed, in full. It is resumable: delete the folder to start again.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { openProject } from '../cli/files';
import { nodePlatform } from '../cli/platform';
import { smallOnCpu } from '../core/backends/chains/chain-engine';
import type { Engine } from '../core/backends/engine';
import { FULL_WIDTH } from '../core/backends/gpu/adapter';
import { additionsIn, type Scan } from '../core/backends/scan';
import type { Summary } from '../core/formats/project/summary';
import { sum } from '../core/maths/numbers';
import type { Inputs } from '../core/model/inputs';
import { DEFAULT_PARAMETERS } from '../core/model/parameters';
import type { Project } from '../core/model/settings';
import { loadInputs } from '../core/run/load/load-inputs';
import { runProject, type Experiment } from '../core/run/run-project';
import { withContext } from '../core/run/workers/open-context';
import { casesAmong, geometricMean, hardware, printHeading, printRow, remembered, sharedFile } from './cases';
import { FLEXIBLE_CASES, flexibleFolder } from './flexible-cases';
import { chainStandIn, recorded, recordedChains, standIn, type ChainRecording, type Recording } from './stand-in';

const LEAD = 20;
const TIMED_SCANS = 4;
const DEVICE = { full: 2000, readBackSeconds: 0.003 };

const searchBy = (inputs: Inputs, experiment: Experiment) =>
  runProject(inputs, { ...nodePlatform(), cache: undefined }, { write: async () => {} }, experiment) as Promise<
    Required<Summary>
  >;

const searchWith = (inputs: Inputs, change: (engine: Engine) => Partial<Engine>): Promise<Required<Summary>> =>
  searchBy(inputs, { engine: (engine) => ({ ...engine, ...change(engine) }) });

/** In additions a second, from a few of a search's scans with nothing beside them. */
function scanSpeedOf(inputs: Inputs, scans: readonly Scan[]): Promise<number> {
  const some = scans.slice(0, TIMED_SCANS);
  return withContext(inputs, nodePlatform(), console.warn, async ({ cpu }) => {
    const began = performance.now();
    await Promise.all(some.map((scan) => cpu.scan(scan)));
    return (1000 * sum(some.map(additionsIn))) / (performance.now() - began) || Infinity;
  });
}

async function compareOn(folder: string, settings: Partial<Project['search']>) {
  const { project, read } = await openProject(folder);
  const inputs = await loadInputs({ ...project, search: { ...project.search, backend: 'cpu', ...settings } }, read);
  const recording: Recording = { walks: new Map(), scans: new Map() };
  const cpu = await searchWith(inputs, ({ backend }) => ({ backend: recorded(backend, recording) }));
  const scans = [...recording.scans.values()].map(({ scan }) => scan);
  const scanSpeed = await scanSpeedOf(inputs, scans);
  const walking = Math.max(cpu.timings.sampling / 10, cpu.timings.sampling - sum(scans.map(additionsIn)) / scanSpeed);
  const device = standIn(
    { ...DEVICE, speed: (LEAD * cpu.evaluations) / walking, scanSpeed: LEAD * scanSpeed },
    recording,
  );
  const simulated = await searchWith(inputs, ({ backend }) => ({
    backend: { ...backend, advance: device.advance, scan: device.scan },
    width: FULL_WIDTH,
  }));
  if (JSON.stringify(simulated.models) !== JSON.stringify(cpu.models))
    throw new Error(`The models of ${folder} differ.`);
  return { runs: cpu.runs, cpu: cpu.timings, device: simulated.timings, work: device.proposed / cpu.evaluations };
}

/** Both have the pool that the effort gives a GPU. */
async function compareChainsOn(folder: string, settings: Partial<Project['search']>): ReturnType<typeof compareOn> {
  const { project, read } = await openProject(folder);
  const runs = settings.effort === 'thorough' ? DEFAULT_PARAMETERS.chains.thoroughRuns[1] : undefined;
  const inputs = await loadInputs(
    { ...project, search: { ...project.search, backend: 'cpu', runs, ...settings } },
    read,
  );
  const recording: ChainRecording = { conformers: new Map(), legs: new Map() };
  const cpu = await searchBy(inputs, {
    chainEngine: (engine) => ({ ...engine, backend: recordedChains(engine.backend, recording) }),
  });
  const simulated = await searchBy(inputs, {
    chainEngine: (engine) => ({
      ...engine,
      backend: smallOnCpu(chainStandIn(LEAD, DEVICE, recording), engine.backend, FULL_WIDTH),
      width: FULL_WIDTH,
    }),
  });
  if (JSON.stringify(simulated.models) !== JSON.stringify(cpu.models))
    throw new Error(`The models of ${folder} differ.`);
  return { runs: cpu.runs, cpu: cpu.timings, device: simulated.timings, work: 1 };
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    assemblies: { type: 'boolean' },
    flexible: { type: 'boolean' },
    effort: { type: 'string', default: 'normal' },
    seed: { type: 'string', default: '1' },
    threads: { type: 'string' },
    out: { type: 'string', default: '.cache/bench-device' },
  },
});
casesAmong([]);
const root = sharedFile(values.assemblies ? 'assemblies' : 'docking/cases');
const names =
  positionals.length > 0
    ? positionals
    : values.flexible
      ? FLEXIBLE_CASES
      : readdirSync(root).filter((name) => existsSync(join(root, name, 'project.json')));
const settings = {
  effort: values.effort as Project['search']['effort'],
  seed: Number(values.seed),
  threads: Number(values.threads) || undefined,
};
console.log(`A simulated device, ${LEAD} times as fast as ${hardware()}. Seconds are sampling + host.`);
printHeading('Case', 'Runs', 'Set-up, s', 'CPU, s', 'Device, s', 'Overlapped, s', 'Mutations over the CPU’s', 'Ratio');
const searching = ({ sampling, host }: Required<Summary>['timings']): number => sampling + host;
const rows: Awaited<ReturnType<typeof compareOn>>[] = [];
for (const name of names) {
  const row = await remembered(join(values.out, `${name}-${values.effort}-${values.seed}.json`), () =>
    values.flexible
      ? compareChainsOn(flexibleFolder(name, values.out), settings)
      : compareOn(join(root, name), settings),
  );
  const { runs, cpu, device, work } = row;
  const parts = [cpu, device].map(({ sampling, host }) => `${sampling.toFixed(2)} + ${host.toFixed(2)}`);
  const ratio = searching(cpu) / searching(device);
  printRow(name, runs, cpu.setup.toFixed(2), ...parts, device.overlapped.toFixed(2), work.toFixed(2), ratio.toFixed(1));
  rows.push(row);
}
const [onCpu, onDevice] = (['cpu', 'device'] as const).map((side) => sum(rows.map((row) => searching(row[side]))));
const setup = sum(rows.map(({ cpu }) => cpu.setup));
console.log(
  `\nAll together end ${(onCpu / onDevice).toFixed(1)} times as soon, or ${((onCpu + setup) / (onDevice + setup)).toFixed(1)} with the set-up.`,
  `The geometric mean is ${geometricMean(rows.map(({ cpu, device }) => searching(cpu) / searching(device))).toFixed(1)}.`,
  `On the CPU the host takes ${((100 * sum(rows.map(({ cpu }) => cpu.host))) / onCpu).toFixed(1)}%.`,
);
