// The shader for one problem: its sizes and the packed layout as constants, followed by the files in shaders/.
import buffers from '../../../shaders/buffers.wgsl?raw';
import connectivity from '../../../shaders/connectivity.wgsl?raw';
import contacts from '../../../shaders/contacts.wgsl?raw';
import discrepancy from '../../../shaders/discrepancy.wgsl?raw';
import intensity from '../../../shaders/intensity.wgsl?raw';
import interfaceScore from '../../../shaders/interface.wgsl?raw';
import maths from '../../../shaders/maths.wgsl?raw';
import meeting from '../../../shaders/meeting.wgsl?raw';
import mixture from '../../../shaders/mixture.wgsl?raw';
import mutate from '../../../shaders/mutate.wgsl?raw';
import overlap from '../../../shaders/overlap.wgsl?raw';
import random from '../../../shaders/random.wgsl?raw';
import shape from '../../../shaders/shape.wgsl?raw';
import sumPlain from '../../../shaders/sum-plain.wgsl?raw';
import sumSubgroups from '../../../shaders/sum-subgroups.wgsl?raw';
import target from '../../../shaders/target.wgsl?raw';
import walker from '../../../shaders/walker.wgsl?raw';
import { PROBES_PER_BLOCK, STEPS_PER_ANGSTROM } from '../../target/body-geometry';
import * as FIGURES from '../../target/constants';
import { SITES_PER_BLOCK } from '../../target/interface/sites';
import { SLOT } from '../moves';
import { floatsOf } from '../packed/arena';
import * as L from '../packed/layout';
import { resultWords, walkerWords } from '../packed/records';
import type { Lookups } from './lookups';

export interface Workgroup {
  /** A power of two. */
  readonly threads: number;
  readonly subgroups: boolean;
}

const FILES = [
  ...[buffers, maths, random, mutate, intensity, mixture, discrepancy, contacts, shape],
  ...[meeting, overlap, interfaceScore, connectivity, target, walker],
];

// In the shaders, these names of the problem's header stand for their values rather than their offsets.
const HEADER_INTEGERS = [
  ...(['SUBUNITS', 'MATES', 'CURVES', 'DATASETS', 'CONDITIONS', 'PAIRS', 'ALL_KNOTS'] as const),
  ...(['BODIES_AT', 'OPERATIONS_AT', 'PRODUCTS_AT', 'CURVES_AT', 'CONDITIONS_AT', 'PAIRS_AT'] as const),
];
const HEADER_FLOATS = ['SHIFT_FACTOR', 'SHAPE_SIGN', 'SHAPE_DIRECTION', 'SHAPE_BLEND', 'CONDITION_SHARE'] as const;
const HEADER_VECTORS = ['CENTRE_MASK', 'MOMENT_MASK'] as const;

const hasInterface = (problem: Uint32Array): boolean => problem[problem[L.BODIES_AT] + L.BODY_SITES_AT] !== 0;

/** Where each part of a walker's scratch space starts, and its whole length, in vectors of four words. */
export function scratchLayout(
  problem: Uint32Array,
  { constants }: Lookups,
): { SCRATCH_VECTORS: number; [name: string]: number } {
  const fieldSlots = problem[L.SUBUNITS] > 1 ? problem[L.ALL_FIELD_NODES] * constants.SHARERS : 0;
  let length = 0;
  const reserve = (vectors: number): number => (length += vectors) - vectors;
  return {
    FIELD_SLOTS: fieldSlots,
    // Two sides, each real and imaginary.
    SCRATCH_FIELDS: reserve(4 * fieldSlots),
    SCRATCH_STATE: reserve(2),
    SCRATCH_INTENSITIES: reserve(problem[L.ALL_KNOTS] / 4),
    SCRATCH_CHI2: reserve(problem[L.CURVES]),
    SCRATCH_EXCESSES: reserve(2 * constants.WIDE_CONDITIONS),
    SCRATCH_MEETINGS: reserve(2 * problem[L.PAIRS]),
    SCRATCH_SCORES: reserve(hasInterface(problem) ? 2 * problem[L.PAIRS] : 0),
    // Walkers do not share a cache line.
    SCRATCH_VECTORS: 8 * Math.ceil(length / 8),
  };
}

const inCapitals = (name: string): string => name.replace(/[A-Z]/g, '_$&').toUpperCase();

export function shaderSource(problem: Uint32Array, lookups: Lookups, { threads, subgroups }: Workgroup): string {
  const floats = floatsOf(problem);
  const integers = {
    ...L,
    ...Object.fromEntries(HEADER_INTEGERS.map((name) => [name, problem[L[name]]])),
    ...Object.fromEntries(Object.entries(SLOT).map(([name, slot]) => [`SLOT_${inCapitals(name)}`, slot])),
    ...lookups.constants,
    ...scratchLayout(problem, lookups),
    PROBES_PER_BLOCK,
    SITES_PER_BLOCK,
    HAS_INTERFACE: Number(hasInterface(problem)),
    THREADS: threads,
    WALKER_WORDS: walkerWords(problem),
    RESULT_WORDS: resultWords(problem),
  };
  const constants = new Map([
    ...Object.entries(integers).map(([name, value]) => [name, `${value}u`] as const),
    ...Object.entries({ ...FIGURES, STEPS_PER_ANGSTROM }).map(([name, value]) => [name, `f32(${value})`] as const),
    ...HEADER_FLOATS.map((name) => [name, `f32(${floats[L[name]]})`] as const),
    ...HEADER_VECTORS.map((name) => [name, `vec3f(${floats.subarray(L[name], L[name] + 3).join()})`] as const),
  ]);
  return [
    subgroups ? 'enable subgroups;' : '',
    ...Array.from(constants, ([name, value]) => `const ${name} = ${value};`),
    subgroups ? sumSubgroups : sumPlain,
    ...FILES,
  ].join('\n');
}
