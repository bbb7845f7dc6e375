// Loads plotly when it is first needed, and has plots take turns so that the interface answers between them.
import type Plotly from 'plotly.js-dist';
import { PRINT, type Figure, type Palette } from './figure';

let loading: Promise<typeof Plotly> | undefined;
let turn: Promise<unknown> = Promise.resolve();

export function loadPlotly(): Promise<typeof Plotly> {
  return (loading ??= import('plotly.js-dist').then((module) => module.default));
}

export function inTurn(draw: (plotly: typeof Plotly) => unknown): Promise<unknown> {
  const result = turn.then(loadPlotly).then(draw);
  turn = result.catch(() => {}).then(() => new Promise((resolve) => setTimeout(resolve, 20)));
  return result;
}

/** A column and a half wide in print, and at over 400 dots an inch as PNG. */
export async function figureImage(make: (palette: Palette) => Figure, format: 'svg' | 'png'): Promise<Uint8Array> {
  const plotly = await loadPlotly();
  const options = { format, width: 560, height: 420, scale: format === 'png' ? 4 : 1, imageDataOnly: true };
  const content = await plotly.toImage(make(PRINT), options);
  if (format === 'svg') return new TextEncoder().encode(content);
  return Uint8Array.from(atob(content), (character) => character.charCodeAt(0));
}
