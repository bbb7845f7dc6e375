// A plot of a result, with a menu that saves it as a picture or as numbers.
import type { Figure, Palette } from '../plots/figure';
import { Plot } from '../plots/plot';
import { SaveFigure } from '../plots/save-figure';
import { saveAs } from '../ui/files';
import { exportName } from './exports';
import type { Result } from './run-files';

export interface SavedPlotProps {
  label: string;
  /** What its menu and its files call it. */
  noun: string;
  result: Result;
  figure(palette: Palette): Figure;
  csv(): string;
}

export function SavedPlot({ label, noun, result, figure, csv }: SavedPlotProps) {
  const name = exportName(result, noun.toLowerCase().replaceAll(' ', '-'));
  const numbers = { ending: 'csv', save: () => saveAs(`${name}.csv`, csv()) };
  return (
    <Plot label={label} figure={figure} interactive>
      <div className="plot-tools">
        <SaveFigure label={`Save the ${noun} plot`} name={name} figure={figure} numbers={numbers} />
      </div>
    </Plot>
  );
}
