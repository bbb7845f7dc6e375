// What the search learnt of the sample: how many conformations it has, and the shares of a mixture.
import { useCallback } from 'react';
import { demandOf, EXAMPLES } from '../../core/analysis/sample-findings';
import { dissociationInWords, mixtureTables } from '../../core/formats/project/mixture-words';
import { rgCsv, statesCsv, titrationCsv, titrationsIn, type Titration } from '../../core/report/sample-plots';
import type { Palette } from '../plots/figure';
import { rgFigure, statesFigure, titrationFigure } from '../plots/sample-figures';
import { Card, Table } from '../ui/layout';
import type { Result } from './run-files';
import { SavedPlot, type SavedPlotProps } from './saved-plot';

export function ConformationsCard({ result }: { result: Result }) {
  const { summary } = result;
  const fits = useCallback((palette: Palette) => statesFigure(palette, summary), [summary]);
  const sizes = useCallback((palette: Palette) => rgFigure(palette, summary), [summary]);
  if (!summary.flexibility) return null;
  return (
    <Card title="Conformations" note={`The data demand ${demandOf(summary.flexibility)}`}>
      <div className="side-by-side">
        <SavedPlot
          label="χ² against the number of states"
          noun="states"
          result={result}
          figure={fits}
          csv={() => statesCsv(summary)}
        />
        <SavedPlot
          label="Rg of the states beside that of the pool"
          noun="Rg"
          result={result}
          figure={sizes}
          csv={() => rgCsv(summary)}
        />
      </div>
      {summary.ensemble && <p className="card-body card-foot muted small">{EXAMPLES}</p>}
    </Card>
  );
}

function TitrationPlot({ titration, ...rest }: { titration: Titration } & Pick<SavedPlotProps, 'noun' | 'result'>) {
  const key = JSON.stringify(titration);
  const figure = useCallback((palette: Palette) => titrationFigure(palette, JSON.parse(key)), [key]);
  return (
    <SavedPlot
      label={`The share of the ${titration.name} against the concentration`}
      figure={figure}
      csv={() => titrationCsv(titration)}
      {...rest}
    />
  );
}

/** The dissociation constant is that of the first model, so it shows with that one alone. */
export function MixtureCard({ result, chosen }: { result: Result; chosen: number }) {
  const { summary } = result;
  const tables = mixtureTables(summary, chosen);
  if (tables.length === 0) return null;
  const [titrations, constants = []] = chosen === 0 ? [titrationsIn(summary), summary.dissociation] : [[]];
  return (
    <Card title="Mixture" note={`Model ${chosen + 1}`}>
      <div className={titrations.length > 0 ? 'side-by-side' : ''}>
        <div className="mixture-tables">
          {tables.map(([heads, ...rows], i) => (
            <Table key={i} label="Shares of the mass" heads={heads}>
              {rows.map(([curve, ...cells], k) => (
                <tr key={k}>
                  <th scope="row">{curve}</th>
                  {cells.map((cell, c) => (
                    <td key={c}>{cell}</td>
                  ))}
                </tr>
              ))}
            </Table>
          ))}
        </div>
        {titrations.map((titration, i) => (
          <TitrationPlot
            key={i}
            titration={titration}
            result={result}
            noun={titrations.length > 1 ? `titration ${i + 1}` : 'titration'}
          />
        ))}
      </div>
      <p className="card-body card-foot muted small">
        {['Shares of the mass, with their standard errors.', ...constants.map(dissociationInWords)].join(' ')}
      </p>
    </Card>
  );
}
