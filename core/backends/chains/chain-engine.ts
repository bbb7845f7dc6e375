// Picks the back end for chains, and says why. Whatever goes wrong with a GPU, they are bent on the CPU.
import { messageOf, UserError } from '../../errors';
import { keyFor } from '../../maths/random';
import { warningOf } from '../../model/diagnostics';
import { rounded } from '../../wording';
import { asClause, type BackendRequest } from '../choose-backend';
import { fallingBack, onCpu, type EngineOf, type Route } from '../engine';
import { FULL_WIDTH, type Adapter } from '../gpu/adapter';
import { curvesAt, resultWords, STANDING, type Batch, type Bender, type ChainBackend, type Leg } from './chain-backend';
import { gpuChains } from './gpu-chains';
import * as L from './layout';

export type ChainEngine = EngineOf<ChainBackend>;

const SHORT: Leg = { mutations: 24, successes: 24, sizes: [0.1, 1], stiffness: [0.01, 1], scatters: true };
const TIMED: Leg = { ...SHORT, mutations: 200, successes: 200 };
/** Rounding may decide a mutation otherwise, so only most of these conformers must end alike. */
const CHECKED = 6;

/** All as the skeleton has them. */
export const unbent = (packed: Uint32Array, count: number): Batch => ({
  keys: Uint32Array.from(Array.from({ length: count }, (_, i) => keyFor(0, i)).flat()),
  angles: new Float32Array(count * packed[L.TORSIONS]),
});

/** Of the curves: relative, and in units of the largest intensity. */
const [TOLERANCE, ROUNDING] = [0.005, 4e-4];

/** The largest relative difference of the curves, and a clause if one back end does not do what the other does. */
export async function chainAgreement(
  backend: Bender,
  right: Bender,
  packed: Uint32Array,
): Promise<{ deviation: number; disagreement?: string }> {
  const [batch, torsions, words] = [unbent(packed, CHECKED), packed[L.TORSIONS], resultWords(packed)];
  const [own, expected] = await Promise.all([backend, right].map((one) => one.bend(batch, SHORT)));
  const differing = own.angles.map((angle, k) => Number(Math.abs(Math.sin((angle - expected.angles[k]) / 2)) > 1e-3));
  const parted = Array.from({ length: CHECKED }, (_, i) =>
    differing.subarray(i * torsions, (i + 1) * torsions).includes(1),
  );
  const { results } = await backend.bend({ ...batch, angles: expected.angles }, STANDING);
  const deviation = results.reduce(
    (most, value, k) =>
      k % words < curvesAt(packed)
        ? most
        : Math.max(most, Math.abs(value - expected.results[k]) / (Math.abs(expected.results[k]) + ROUNDING)),
    0,
  );
  if (parted.filter(Boolean).length > CHECKED / 3) return { deviation, disagreement: 'its mutations differ' };
  return deviation <= TOLERANCE ? { deviation } : { deviation, disagreement: 'its curves differ' };
}

/** Mutations a second, once it has warmed up. */
export async function chainSpeed(backend: Bender, packed: Uint32Array, count: number): Promise<number> {
  await backend.bend(unbent(packed, count), TIMED);
  const began = performance.now();
  await backend.bend(unbent(packed, count), TIMED);
  return (1000 * count * TIMED.mutations) / (performance.now() - began);
}

/** A GPU takes as long for a few conformers as for many, so a batch under this share of its width stays on the CPU. By judgement. */
const SMALL_BATCH = 1 / 8;

export const smallOnCpu = (device: ChainBackend, cpu: ChainBackend, width: number): ChainBackend => ({
  bend: (batch, leg, signal) => (batch.keys.length / 2 < SMALL_BATCH * width ? cpu : device).bend(batch, leg, signal),
  reload: (next) => cpu.reload(next).then(() => device.reload(next)),
});

type Request = Pick<BackendRequest, 'wanted' | 'packed' | 'threads' | 'warn'> & {
  readonly cpu: ChainBackend;
  /** As `findAdapter` gives it. None is sought where the CPU is wanted. */
  readonly adapter?: Adapter | string;
};

export async function chooseChainEngine({
  wanted,
  adapter,
  packed,
  cpu,
  threads,
  warn,
}: Request): Promise<ChainEngine> {
  if (!adapter) return onCpu(cpu, 'it was asked for');
  if (typeof adapter === 'string') {
    if (wanted === 'auto') return onCpu(cpu, asClause(adapter));
    throw new UserError(`The GPU back end cannot run: ${asClause(adapter)}. Choose the back end cpu or auto.`);
  }
  const { name: device, software } = adapter;
  if (wanted === 'auto' && software) return onCpu(cpu, `the only adapter is a ${device}, which is slower`);
  const opening = gpuChains(adapter, packed);
  try {
    const [gpu, usual] = await Promise.all([opening, wanted === 'auto' && chainSpeed(cpu, packed, 16 * threads)]);
    const { disagreement } = await chainAgreement(gpu, cpu, packed);
    if (disagreement) throw new Error(`it disagrees with the CPU (${disagreement})`);
    const ratio = usual ? (await chainSpeed(gpu, packed, FULL_WIDTH / 2)) / usual : Infinity;
    const finding = `${rounded(ratio, 2)} times as fast as the CPU for these chains, by a short trial`;
    const reason = usual
      ? `it should be ${finding}`
      : `it was asked for${software ? '; it is emulated on the processor, and far slower than the CPU back end' : ''}`;
    const width = software ? 0 : FULL_WIDTH;
    const routed = (route: Route<ChainBackend>): ChainBackend =>
      smallOnCpu(
        {
          bend: (batch, leg, signal) => route((backend, stop) => backend.bend(batch, leg, stop), signal),
          reload: (next) => route((backend) => backend.reload(next)),
        },
        cpu,
        width,
      );
    if (ratio > 1) return fallingBack(cpu, gpu, { device, reason, width }, warn, routed);
    gpu.dispose();
    return onCpu(cpu, `the ${device} would be only ${finding}`);
  } catch (error) {
    opening.then(({ dispose }) => dispose()).catch(() => {});
    warn(warningOf('gpu-unusable', { device, cause: messageOf(error) }));
    return onCpu(cpu, `the ${device} failed its check`);
  }
}
