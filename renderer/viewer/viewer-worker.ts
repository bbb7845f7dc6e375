// Mol* runs in this worker, so that neither meshes nor shaders ever hold up the interface.
import { expose } from 'comlink';
import { createCanvas3d } from './molstar-canvas';
import type { Molecule } from './scene';
import { createStage, type Frame, type Stage } from './stage';

let opened: { canvas: OffscreenCanvas; stage: Stage; isLost(): boolean } | undefined;

const viewerService = {
  /** False without WebGL. */
  open(canvas: OffscreenCanvas): boolean {
    const canvas3d = createCanvas3d(canvas);
    if (!canvas3d) return false;
    opened = { canvas, stage: createStage(canvas, canvas3d), isLost: () => canvas3d.webgl.gl.isContextLost() };
    return true;
  },

  async draw(frame: Frame, molecules: readonly Molecule[]): Promise<void> {
    if (opened!.isLost()) throw new Error('The graphics device was reset.');
    await opened!.stage.draw(frame, molecules);
  },

  async photograph(frame: Frame, molecules: readonly Molecule[]): Promise<Blob> {
    await viewerService.draw(frame, molecules);
    return opened!.canvas.convertToBlob({ type: 'image/png' });
  },
};

export type ViewerService = typeof viewerService;

expose(viewerService);
