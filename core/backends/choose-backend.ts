// Picks the back end for a search, and says why.
import { UserError } from '../errors';
import type { Pose } from '../geometry/pose';
import type { Platform } from '../run/platform';
import type { Backend, Plan } from './backend';
import type { Problem } from './problem';

export interface BackendRequest {
  readonly wanted: 'auto' | 'gpu' | 'cpu';
  readonly platform: Platform;
  readonly problem: Problem;
  readonly packed: Uint32Array;
  readonly cpu: Backend;
  readonly threads: number;
  /** A plan and some arrangements typical of the search, to check and time a device on. */
  readonly plan: Plan;
  readonly samples: readonly (readonly Pose[])[];
  /** How many chains the search will run at once, unless it widens to fill the device. */
  readonly chains?: number;
  /** Tells the user of something that happened to the device. */
  readonly warn: (text: string) => void;
}

export interface Engine {
  readonly backend: Backend;
  /** These three change if the search has to move to the CPU. */
  readonly kind: 'cpu' | 'gpu';
  readonly device: string;
  readonly reason: string;
  /** How many chains at once keep the device busy; 0 where a few dozen do. */
  readonly width: number;
  dispose(): void;
}

export async function chooseBackend({ wanted, cpu, threads }: BackendRequest): Promise<Engine> {
  if (wanted === 'gpu') throw new UserError('This build has no GPU back end. Use --backend cpu.');
  const device = `CPU, ${threads} thread${threads > 1 ? 's' : ''}`;
  return { backend: cpu, kind: 'cpu', device, reason: 'it was asked for', width: 0, dispose() {} };
}
