// The one canvas and worker that every 3D view borrows in turn, so that meshes and shaders outlive a screen.
import { transfer } from 'comlink';
import { UserError } from '../../core/errors';
import { connectWorker } from '../workers/connect';
import type { Molecule } from './scene';
import type { Frame } from './stage';
import type { ViewerService } from './viewer-worker';

interface ViewerClient {
  readonly canvas: HTMLCanvasElement;
  draw(frame: Frame, molecules: readonly Molecule[]): Promise<void>;
  photograph(frame: Frame, molecules: readonly Molecule[]): Promise<Blob>;
  close(): void;
}

const NO_WEBGL =
  'The 3D view needs WebGL, which is not available here. ' +
  'In a browser, turn on graphics acceleration or, on a machine without a GPU, use the desktop app.';

let client: ViewerClient | undefined;

/** `onLost` is told when it can draw no more. */
export function startViewer(onLost?: () => void): ViewerClient {
  const canvas = document.createElement('canvas');
  const worker = connectWorker<ViewerService>(
    new Worker(new URL('./viewer-worker.ts', import.meta.url), { type: 'module' }),
  );
  const offscreen = canvas.transferControlToOffscreen();
  const opened = worker.call((service) => service.open(transfer(offscreen, [offscreen])));
  // The worker cannot load while the server is down, perhaps before any frame is asked for. The next view tries again.
  let queue: Promise<unknown> = opened.catch(() => onLost?.());
  let held = new Set<string>();

  /** One frame at a time, each with only the molecules that the worker lacks. */
  function send<T>(molecules: readonly Molecule[], task: (fresh: Molecule[]) => Promise<T>): Promise<T> {
    const result = queue.then(async () => {
      if (!(await opened)) throw new UserError(NO_WEBGL);
      const fresh = molecules.filter(({ key }) => !held.has(key));
      held = new Set(molecules.map(({ key }) => key));
      return task(fresh).catch((error) => {
        // The next view starts afresh, with a new graphics context.
        worker.terminate();
        onLost?.();
        throw error;
      });
    });
    queue = result.catch(() => {});
    return result;
  }

  return {
    canvas,
    close: worker.terminate,
    draw: (frame, molecules) => send(molecules, (fresh) => worker.call((service) => service.draw(frame, fresh))),
    photograph: (frame, molecules) =>
      send(molecules, (fresh) => worker.call((service) => service.photograph(frame, fresh))),
  };
}

export function viewerClient(): ViewerClient {
  return (client ??= startViewer(() => (client = undefined)));
}
