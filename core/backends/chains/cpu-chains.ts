// Chains on the CPU: the WebAssembly kernel on one thread, and on every thread of a pool.
import type { Pool } from '../cpu/pool';
import { joinedBent, partOf, resultWords, type Batch, type Bent, type ChainBackend, type Leg } from './chain-backend';
import { KERNEL_BASE64 } from './generated/kernel';
import * as L from './layout';

interface Exports {
  memory: WebAssembly.Memory;
  prepare(start: number, end: number): number;
  bend(key: number, angles: number, result: number, ...leg: number[]): void;
}

/** The first page holds the kernel's own constants. */
const PAGE_BYTES = 65536;

export type ChainKernel = (batch: Batch, leg: Leg) => Bent;

export async function loadChainKernel(packed: Uint32Array): Promise<ChainKernel> {
  const { instance } = await WebAssembly.instantiate(
    Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0)),
    {},
  );
  const { memory, prepare, bend } = instance.exports as unknown as Exports;
  const growTo = (bytes: number): number =>
    memory.grow(Math.max(0, Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES)));
  const [torsions, words] = [packed[L.TORSIONS], resultWords(packed)];
  growTo(PAGE_BYTES + packed.byteLength);
  new Uint32Array(memory.buffer, PAGE_BYTES).set(packed);
  const resultAt = prepare(PAGE_BYTES, PAGE_BYTES + packed.byteLength);
  const keyAt = resultAt + 4 * words;
  growTo(keyAt + 8 + 4 * torsions);
  const [result, key, own] = [
    new Float32Array(memory.buffer, resultAt, words),
    new Uint32Array(memory.buffer, keyAt, 2),
    new Float32Array(memory.buffer, keyAt + 8, torsions),
  ];
  return ({ keys, angles: given }, { mutations, successes, sizes, stiffness, scatters }) => {
    const [angles, results] = [new Float32Array(given.length), new Float32Array((words * keys.length) / 2)];
    for (let i = 0; i < keys.length / 2; i++) {
      key.set(keys.subarray(2 * i, 2 * i + 2));
      own.set(given.subarray(i * torsions, (i + 1) * torsions));
      bend(keyAt, keyAt + 8, resultAt, mutations, successes, ...sizes, ...stiffness, Number(scatters));
      angles.set(own, i * torsions);
      results.set(result, i * words);
    }
    return { angles, results };
  };
}

export interface ChainService {
  loadChains(packed: Uint32Array): Promise<void>;
  bend: ChainKernel;
}

/** A job takes at most about so many ns by a rough count, so that a stop is prompt. */
const JOB_NANOSECONDS = 1e8;

/** Each thread must have loaded the problem. */
export const cpuChains = (
  pool: Pick<Pool<ChainService>, 'run' | 'size' | 'onEach'>,
  packed: Uint32Array,
): ChainBackend => ({
  reload: async (next) => void (await pool.onEach((worker) => worker.loadChains(next))),
  async bend(batch, leg, signal) {
    const count = batch.keys.length / 2;
    const each =
      packed[L.MATES] *
      (packed[L.CHANNELS] * packed[L.BEADS] ** 2 + Math.min(leg.mutations, 5 * leg.successes) * 5 * packed[L.POINTS]);
    const size = Math.ceil(count / (pool.size * Math.ceil((count * each) / pool.size / JOB_NANOSECONDS)));
    const jobs = Array.from({ length: Math.ceil(count / size) }, (_, job) =>
      pool.run((worker) => worker.bend(partOf(batch, job * size, (job + 1) * size), leg), signal),
    );
    return joinedBent(await Promise.all(jobs));
  },
});
