// The WebAssembly kernel with one problem loaded, on the calling thread.
import type { State } from '../../model/assembly';
import { packPoses } from '../backend';
import type { Advanced, Evaluation, SamplingSettings, TemperatureStep, Walker } from '../backend';
import { floatsOf } from '../packed/arena';
import { packSampling, packWalkers, resultWords, unpackResults, unpackWalkers, walkerWords } from '../packed/records';
import * as S from '../packed/scan-layout';
import { OCTANTS, PEAK_WORDS } from '../scan';
import { KERNEL_BASE64 } from './generated/kernel';

interface Exports {
  memory: WebAssembly.Memory;
  prepare(start: number, end: number): number;
  useSampling(address: number): void;
  evaluate(poses: number, result: number): void;
  advance(walker: number, temperature: number, mutations: number, successes: number, least: number, most: number): void;
  scanRotations(scan: number, first: number, count: number, peaks: number, scratch: number): void;
}

/** The first page holds the kernel's own constants. */
const PAGE_BYTES = 65536;

/** WebAssembly would take Infinity for 0. */
const count = (value: number): number => Math.min(value, 2 ** 31 - 1);

let compiled: Promise<WebAssembly.Module> | undefined;

export class Kernel {
  private readonly samplingAt: number;
  private sampling?: Uint32Array;

  private constructor(
    private readonly exports: Exports,
    private readonly problem: Uint32Array,
  ) {
    this.words(PAGE_BYTES, problem.length).set(problem);
    this.samplingAt = exports.prepare(PAGE_BYTES, PAGE_BYTES + problem.byteLength);
  }

  static async load(problem: Uint32Array): Promise<Kernel> {
    compiled ??= WebAssembly.compile(Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0)));
    const { exports } = await WebAssembly.instantiate(await compiled, {});
    return new Kernel(exports as unknown as Exports, problem);
  }

  /** A view of the memory, which grows to hold it. The next call may detach it. */
  private words(address: number, count: number): Uint32Array {
    const { memory } = this.exports;
    const missing = address + 4 * count - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    return new Uint32Array(memory.buffer, address, count);
  }

  /** Gives the first free address after the sampling settings. */
  private useSampling(sampling: Uint32Array): number {
    if (sampling !== this.sampling) this.words(this.samplingAt, sampling.length).set(sampling);
    this.sampling = sampling;
    this.exports.useSampling(this.samplingAt);
    return this.samplingAt + sampling.byteLength;
  }

  evaluate(sampling: SamplingSettings, poses: State): Evaluation {
    const [at, packed] = [this.useSampling(packSampling(sampling)), packPoses(poses)];
    const space = floatsOf(this.words(at, packed.length + resultWords(this.problem)));
    space.set(packed);
    this.exports.evaluate(at, at + packed.byteLength);
    return unpackResults(this.problem, space.subarray(packed.length))[0];
  }

  advance(sampling: SamplingSettings, walker: Walker, step: TemperatureStep): Advanced {
    const words = this.advancePacked(packSampling(sampling), packWalkers(this.problem, [walker]), step);
    return unpackWalkers(this.problem, words)[0];
  }

  advancePacked(sampling: Uint32Array, walkers: Uint32Array, step: TemperatureStep): Uint32Array {
    const at = this.useSampling(sampling);
    const space = this.words(at, walkers.length);
    space.set(walkers);
    for (let word = 0; word < walkers.length; word += walkerWords(this.problem)) {
      this.exports.advance(
        at + 4 * word,
        step.temperature,
        count(step.mutations),
        count(step.successes),
        ...step.sizes,
      );
    }
    return space.slice();
  }

  /** The peaks of `count` rotations of a scan that was packed in strips. It takes the place of the sampling settings. */
  scanPacked(scan: Uint32Array, first: number, count: number): Int32Array {
    const peakWords = PEAK_WORDS * OCTANTS * count;
    const scratchWords = 4 * scan[S.SCAN_SITES] + (scan[S.SCAN_PLACES + 1] * scan[S.SCAN_ROW]) / 4;
    const space = this.words(this.samplingAt, scan.length + peakWords + scratchWords);
    this.sampling = undefined;
    space.set(scan);
    space.fill(0, scan.length);
    const peaksAt = this.samplingAt + scan.byteLength;
    this.exports.scanRotations(this.samplingAt, first, count, peaksAt, peaksAt + 4 * peakWords);
    return new Int32Array(space.slice(scan.length, scan.length + peakWords).buffer);
  }
}
