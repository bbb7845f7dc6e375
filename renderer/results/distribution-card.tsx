// A flexible sample as a whole: how its sizes are distributed, beside those of a free chain.
import { useCallback, useMemo, useState } from 'react';
import { changeInWords } from '../../core/report/distribution-section';
import { histogramCsv, meanInWords, measuresOf, type Measure } from '../../core/report/sample-plots';
import { angstroms } from '../../core/report/words';
import type { Palette } from '../plots/figure';
import { histogramFigure } from '../plots/sample-figures';
import { Select } from '../ui/choices';
import { Card } from '../ui/layout';
import type { Result } from './run-files';
import { SavedPlot } from './saved-plot';

function MeasurePlot({ result, measure: { name, axis, histogram } }: { result: Result; measure: Measure }) {
  const figure = useCallback((palette: Palette) => histogramFigure(palette, histogram, axis), [histogram, axis]);
  return (
    <SavedPlot
      label={`${name} of the fit and of a free chain`}
      noun={`${name} distribution`}
      result={result}
      figure={figure}
      csv={() => histogramCsv(histogram)}
    />
  );
}

export function DistributionCard({ result }: { result: Result }) {
  const { summary } = result;
  const measures = useMemo(() => measuresOf(summary), [summary]);
  const [second, setSecond] = useState(1);
  const shown = [measures[0], measures[second]];
  const choice = measures.length > 2 && (
    <Select
      aria-label="Measure beside Rg"
      options={measures.map(({ name }, k) => [`${k}`, name] as const).slice(1)}
      value={`${second}`}
      onChange={(k) => setSecond(+k)}
    />
  );
  const means = shown.map(
    ({ name, histogram: { mean } }) =>
      `${name}: ${meanInWords(mean)}, against ${angstroms(mean.pool)} for a free chain.`,
  );
  return (
    <Card title="Distribution" note="The band is one standard error" tools={choice}>
      <div className="side-by-side">
        {shown.map((measure) => (
          <MeasurePlot key={measure.name} result={result} measure={measure} />
        ))}
      </div>
      <p className="card-body card-foot muted small">{[...means, changeInWords(summary)].join(' ')}</p>
    </Card>
  );
}
