// A comparison of the back ends, its verdict, and the whole of it as text to paste into a report.
import type { PROGRAM } from '../program';
import { counted, rounded } from '../wording';
import type { Answer } from './time-to-answer';

export interface BackendTiming {
  /** Such as "CPU, 8 threads", or the adapter's name. */
  readonly device: string;
  /** An adapter that runs on the CPU. Its speed says nothing of a real GPU's. */
  readonly software: boolean;
  /** How many walkers ran at once. `rigidsas bench --json` prints this name. */
  readonly chains: number;
  /** Proposed mutations a second. */
  readonly evaluationsPerSecond: number;
  /** The largest relative difference from the reference's intensities. */
  readonly deviation: number;
  readonly agrees: boolean;
  /** Where it does not agree: a phrase that says what differs. */
  readonly disagreement?: string;
  /** On a GPU: its driver, and how the shaders run there. */
  readonly kernel?: string;
  /** The project's own search on this device, or a sentence that says why it was not timed. */
  readonly answer: Answer | string;
}

export type Speed = Omit<BackendTiming, 'answer'>;

export interface BackendComparison {
  readonly program: typeof PROGRAM;
  readonly machine: string;
  /** Its size, and the search that was timed. */
  readonly problem: string;
  readonly cpu: BackendTiming;
  /** Or a sentence that says why no GPU was timed. */
  readonly gpu: BackendTiming | string;
  /** A sentence or two for the user: which is faster, and whether they agree. */
  readonly verdict: string;
}

const grouped = (count: number): string => Number(rounded(count)).toLocaleString('en');

export const answerTime = ({ seconds, finished }: Answer): string =>
  `${finished ? '' : 'over '}${rounded(seconds, 2)} s`;

/** A search that was cut off would have taken longer, by how much is unknown. */
function soonerOf(cpu: BackendTiming['answer'], gpu: BackendTiming['answer']): string {
  if (typeof cpu === 'string' || typeof gpu === 'string') return '';
  const [name, sooner, later] = gpu.seconds < cpu.seconds ? (['GPU', gpu, cpu] as const) : (['CPU', cpu, gpu] as const);
  if (!sooner.finished) return ' The searches were too long to compare.';
  const ratio = `${later.finished ? '' : 'over '}${rounded(later.seconds / sooner.seconds, 2)}`;
  return ` The ${name} reaches an answer ${ratio} times as fast.`;
}

export function verdictOn(cpu: BackendTiming, gpu: BackendComparison['gpu']): string {
  if (!cpu.agrees) return `The CPU back end disagrees with the reference: ${cpu.disagreement}. Please report this.`;
  if (typeof gpu === 'string') return 'The CPU agrees with the reference, and searches will run on it.';
  if (!gpu.agrees) return `The GPU disagrees with the reference: ${gpu.disagreement}. Searches will run on the CPU.`;
  const agreed = 'Both back ends agree with the reference.';
  if (gpu.software) return `${agreed} This GPU is emulated on the processor: its speed says nothing of a real one's.`;
  const ratio = rounded(gpu.evaluationsPerSecond / cpu.evaluationsPerSecond, 2);
  return `${agreed} The GPU makes ${ratio} times as many evaluations a second as the CPU.${soonerOf(cpu.answer, gpu.answer)}`;
}

function describeAnswer(answer: BackendTiming['answer']): string {
  if (typeof answer === 'string') return answer;
  const chi2 = answer.chi2.map((value) => rounded(value)).join(', ');
  return `${answerTime(answer)} to an answer: χ² ${chi2} after ${grouped(answer.evaluations)} evaluations`;
}

function describe({ device, chains, evaluationsPerSecond, deviation, answer, kernel }: BackendTiming): string {
  return [
    device,
    `${grouped(evaluationsPerSecond)} evaluations a second, with ${counted(chains, 'trial model')} at once`,
    describeAnswer(answer),
    `intensities differ from the reference by up to ${rounded(100 * deviation, 2)}%`,
    ...(kernel ? [kernel] : []),
  ].join('\n  ');
}

/** It holds no name of a project, a file or a user. */
export function comparisonText({ program, machine, problem, cpu, gpu, verdict }: BackendComparison): string {
  const heading = [`${program.name} ${program.version}`, machine, problem].join('\n');
  return [heading, describe(cpu), typeof gpu === 'string' ? `GPU\n  ${gpu}` : describe(gpu), verdict].join('\n\n');
}
