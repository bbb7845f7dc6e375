// The parameters of docking: the scans of pairs, their libraries, and the growth of an assembly from them.
import { judged, setBy } from './parameter';
import type { CoolingStep } from './sampling';

const byRecall = setBy('By how often a scan lists the 21 true interfaces of ten assemblies among its best peaks.');
const byAssemblies = setBy('By judgement, and tried on the ten assemblies of `npm run bench:assemblies`.');

export interface Round {
  readonly walkers: number;
  readonly mutations: number;
  /** In kT. */
  readonly temperature: number;
  readonly sizes: readonly [number, number];
}

export const DOCKING = {
  /** Of a scan's grid, in Å. */
  spacing: byRecall(2, [1, 4]),
  /** A scan's poses are rough, so past this many kT an atom's repulsion grows with only this slope. */
  clashCost: byRecall(0.3, [0, 4]),
  clashSlope: byRecall(0.2, [0, 1]),
  /** Past so many additions a rotation, or so many libraries a run, scans get fewer rotations, down to this share. */
  usualAdditions: byAssemblies(1e8, [1e6, 1e12]),
  usualSteps: byAssemblies(5, [1, 100]),
  leastShare: judged(0.2, [0.01, 1]),
  /** A guest is scanned against at most so many mates of a host that has its place. */
  mostHostMates: judged(6, [1, 60]),
  /** So many peaks are weighed against the curves and restraints, with their scores multiplied by this. */
  peaks: byAssemblies(3000, [1, 1e5]),
  peakWeight: byAssemblies(0.5, [0, 2]),
  /** The data are used up to this q, in 1/Å. */
  qMax: judged(0.2, [0.05, 1]),
  // prettier-ignore
  rounds: byAssemblies<readonly Round[]>([
    { walkers: 400, mutations: 40, temperature: 1, sizes: [0.03, 0.15] },
    { walkers: 100, mutations: 100, temperature: 0.9, sizes: [0.02, 0.12] },
    { walkers: 40, mutations: 150, temperature: 0.5, sizes: [0.01, 0.08] },
  ]),
  /** Random starts are rougher than peaks, so a part among its mates gets this many times the walkers. */
  placementBreadth: byAssemblies(2, [0.1, 20]),
  /** In Å RMSD of the guest: poses within this are one entry of a library. */
  sameWithin: judged(3, [0.5, 10]),
  /** A library keeps so many entries, which get the finer terms of the score. */
  rescored: byAssemblies(30, [1, 500]),
  /** So many entries of an earlier library are tried again on a host that has grown. */
  inherited: judged(15, [0, 100]),
  /** In kT: what a step gains for each restraint that it meets, and for each curve of a sub-complex that it completes. */
  restraintGain: judged(3, [0, 20]),
  curveGain: judged(10, [0, 50]),
  /** In kT. Each run draws its steps at one temperature from this range, so some runs are greedy and some explore. */
  choiceTemperatures: byAssemblies([1, 3]),
  /** For parts that could not be docked, or a whole asymmetric unit. */
  placingWalkers: byAssemblies(120, [1, 2000]),

  /** So many assemblies are drawn from the libraries, at this temperature in kT. */
  recombinations: byAssemblies(3000, [1, 1e6]),
  recombiningTemperature: byAssemblies(4, [0.5, 50]),

  /** So many of the best are set free: of the grown assemblies, of those drawn, and of those placed. */
  releasedStarts: byAssemblies(24, [1, 200]),
  // prettier-ignore
  releaseStep: byAssemblies<CoolingStep>({ keep: 1, mutations: 400, temperature: 1.4, sizes: [0.02, 0.2], leaps: true, qMax: 0.2, score: 1, stiffness: 0.4 }),
  /** This share enters each of the cold steps that follow. It is large, since the finer terms may yet prefer any of them. */
  releasedKeep: judged(0.85, [0.1, 0.99]),
  /** About so many poses of the libraries become jumps, which are this share of the moves in that step. */
  jumps: judged(400, [1, 2000]),
  jumpShare: judged(0.4, [0, 0.9]),
  /** The share of a run's walkers that still start at random, for weak interfaces that only the curves find. */
  randomShare: byAssemblies(0.3, [0.01, 1]),
};
