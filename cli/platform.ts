// Threads and WebGPU under Node.
import nodeEndpoint from 'comlink/dist/umd/node-adapter';
import { availableParallelism, cpus, release } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Platform } from '../core/backends/platform';
import { diskCache } from './cache';
import { nodeGpu } from './gpu';

/** The build puts the worker's bundle beside this one. */
export function nodePlatform(workerFile = new URL('./worker.js', import.meta.url)): Platform {
  return {
    cores: availableParallelism(),
    gpu: nodeGpu,
    cache: diskCache(),
    spawnWorker() {
      // A worker inherits Node's flags, and would refuse this one of a program that embeds us.
      const inherits = !process.execArgv.some((flag) => flag.startsWith('--input-type'));
      const worker = new Worker(workerFile, inherits ? {} : { execArgv: [] });
      return {
        endpoint: nodeEndpoint(worker),
        onFailure(listener) {
          worker.on('error', listener);
          worker.on('exit', (code) => listener(new Error(`it exited with code ${code}`)));
        },
        terminate: () => void worker.terminate(),
      };
    },
  };
}

export const describeMachine = (): string =>
  `${cpus()[0]?.model.trim() ?? 'Unknown processor'}, ${process.platform} ${release()} ${process.arch}, Node ${process.versions.node}`;
