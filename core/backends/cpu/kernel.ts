// The WebAssembly kernel with one problem loaded, on the calling thread.
import type { Pose } from '../../geometry/pose';
import { packPoses, type Advanced, type Chain, type Evaluation, type Leg, type Plan } from '../backend';
import { floatsOf } from '../packed/arena';
import { chainWords, packChains, packPlan, resultWords, unpackChains, unpackEvaluations } from '../packed/records';
import { KERNEL_BASE64 } from './generated/kernel';

interface Exports {
  memory: WebAssembly.Memory;
  prepare(start: number, end: number): number;
  usePlan(address: number): void;
  evaluate(poses: number, result: number): void;
  advance(
    chain: number,
    temperature: number,
    logarithmic: boolean,
    mutations: number,
    successes: number,
    least: number,
    most: number,
  ): void;
}

/** The first page holds the kernel's own constants. */
const PAGE_BYTES = 65536;

/** WebAssembly would take Infinity for 0. */
const count = (value: number): number => Math.min(value, 2 ** 31 - 1);

let compiled: Promise<WebAssembly.Module> | undefined;

export class Kernel {
  private readonly planAt: number;
  private plan?: Uint32Array;

  private constructor(
    private readonly exports: Exports,
    private readonly problem: Uint32Array,
  ) {
    this.words(PAGE_BYTES, problem.length).set(problem);
    this.planAt = exports.prepare(PAGE_BYTES, PAGE_BYTES + problem.byteLength);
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

  /** Gives the first free address after the plan. */
  private usePlan(plan: Uint32Array): number {
    if (plan !== this.plan) this.words(this.planAt, plan.length).set(plan);
    this.plan = plan;
    this.exports.usePlan(this.planAt);
    return this.planAt + plan.byteLength;
  }

  evaluate(plan: Plan, poses: readonly Pose[]): Evaluation {
    const [at, packed] = [this.usePlan(packPlan(plan)), packPoses(poses)];
    const space = floatsOf(this.words(at, packed.length + resultWords(this.problem)));
    space.set(packed);
    this.exports.evaluate(at, at + packed.byteLength);
    return unpackEvaluations(this.problem, space.subarray(packed.length))[0];
  }

  advance(plan: Plan, chain: Chain, leg: Leg): Advanced {
    return unpackChains(this.problem, this.advancePacked(packPlan(plan), packChains(this.problem, [chain]), leg))[0];
  }

  advancePacked(plan: Uint32Array, chains: Uint32Array, leg: Leg): Uint32Array {
    const at = this.usePlan(plan);
    const space = this.words(at, chains.length);
    space.set(chains);
    for (let word = 0; word < chains.length; word += chainWords(this.problem)) {
      this.exports.advance(
        at + 4 * word,
        leg.temperature,
        leg.logarithmic,
        count(leg.mutations),
        count(leg.successes),
        ...leg.sizes,
      );
    }
    return space.slice();
  }
}
