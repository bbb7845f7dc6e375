// Finds a WebGPU adapter, and says what it is.
import { messageOf } from '../../errors';
import type { Platform } from '../platform';
import type { Workgroup } from './shader-source';

export interface Adapter {
  /** It gives one device only. */
  readonly handle: GPUAdapter;
  readonly name: string;
  /** It runs on the CPU. */
  readonly software: boolean;
  /** What suits it. */
  readonly workgroup: Workgroup;
}

/** Walkers at once that fill a large GPU: 16 workgroups on each of 128 compute units. A trial finds if fewer do. */
export const FULL_WIDTH = 2048;

/** Not every software adapter owns up to being a fallback. */
const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|softpipe|basic render|\bwarp\b|software/i;
export const isSoftwareName = (name: string): boolean => SOFTWARE_NAMES.test(name);
/** One subgroup of most GPUs, so that a barrier waits for no other. A GPU whose subgroups are all wider gets one of those. */
export const HARDWARE_THREADS = 32;
/** AMD's RDNA offers subgroups of 32 and 64, and Dawn asks Vulkan for twice the least. Its older cards have only 64. */
const AMD_THREADS = 64;
/** One SIMD register. A software adapter would switch between the parts of a larger workgroup at every barrier. */
const SOFTWARE_THREADS = 4;

/** The adapter, or a sentence that says why there is none. */
export async function findAdapter(platform: Pick<Platform, 'gpu'>): Promise<Adapter | string> {
  try {
    const gpu = await platform.gpu();
    if (typeof gpu === 'string') return gpu;
    const handle = await gpu.requestAdapter({ powerPreference: 'high-performance' });
    if (!handle) return 'No GPU adapter was found.';
    const { vendor, architecture, device, description, isFallbackAdapter, subgroupMinSize } = handle.info;
    const software = isFallbackAdapter || isSoftwareName([vendor, architecture, device, description].join(' '));
    const known = [vendor, device || architecture].filter(Boolean).join(' ') || description || 'unnamed adapter';
    const subgroups = handle.features.has('subgroups') && gpu.wgslLanguageFeatures.has('subgroup_id');
    const usual = /\b(?:amd|ati)\b/i.test(vendor) ? AMD_THREADS : HARDWARE_THREADS;
    const threads = software ? SOFTWARE_THREADS : Math.max(usual, subgroupMinSize ?? 0);
    return {
      handle,
      name: software ? `software GPU (${description || known})` : `GPU (${known})`,
      software,
      workgroup: { threads, subgroups },
    };
  } catch (error) {
    return `The search for a GPU adapter failed (${messageOf(error)}).`;
  }
}
