// The ranking of finished models: the conclusions, a row for each, and the chosen one's fit.
import { Download } from 'lucide-react';
import { useCallback, useId, useState } from 'react';
import { shortNames } from '../../core/formats/short-names';
import { worded } from '../../core/model/diagnostics';
import { rankingCsv, rankingRows, type RankingRow } from '../../core/report/ranking-table';
import { angstroms, MEANINGS } from '../../core/report/words';
import type { Ranking } from '../../core/run/rank-structures';
import { share } from '../../core/wording';
import { FORM_TERMS } from '../forms/form-words';
import type { Palette } from '../plots/figure';
import { fitFigure, withLegend } from '../plots/fit-figure';
import { Plot } from '../plots/plot';
import { SaveFigure } from '../plots/save-figure';
import { attempt } from '../state/toasts';
import { Button } from '../ui/button';
import { Notice } from '../ui/feedback';
import { saveAs } from '../ui/files';
import { significant } from '../ui/format';
import { explained } from '../ui/help';
import { Table } from '../ui/layout';

const PLOTTED_POINTS = 500;

/** For the settings that the dialog lacks. */
const CHOICES: Record<string, string> = {
  neutron: 'give its D₂O fraction',
  xray: 'clear its D₂O fraction',
  models: 'join them into one model',
};
const TERMS: typeof FORM_TERMS = {
  ...FORM_TERMS,
  choose: (key, value) => CHOICES[key === 'radiation' ? value : key] ?? FORM_TERMS.choose(key, value),
};

export function RankResult({ ranking }: { ranking: Ranking }) {
  const { mixture, findings, curve, fits, diagnostics } = ranking;
  const rows = rankingRows(ranking);
  const names = shortNames(rows.map(({ name }) => name));
  const [chosen, setChosen] = useState(0);
  const { name: chosenName, fit } = rows[chosen];
  const group = useId();
  const figure = useCallback(
    (palette: Palette, mostPoints = PLOTTED_POINTS) =>
      fitFigure(palette, curve, fits[fit], { kind: 'log', mostPoints }),
    [curve, fits, fit],
  );
  const cellsOf = ({ chi2, atomsRg, rg, massKDa, group: alike, fraction }: RankingRow): string[] => [
    significant(chi2),
    angstroms(atomsRg),
    angstroms(rg),
    massKDa ? `${massKDa.toFixed(1)} kDa` : '–',
    `${alike ?? '–'}`,
    ...(mixture.needed ? [fraction ? share(fraction, 0) : '–'] : []),
  ];
  const heads = [
    'Model',
    'χ²',
    explained('Rg, atoms', 'Of the model’s atoms alone. It is the same with any curve.'),
    explained('Rg, fit', MEANINGS.fittedRg),
    'Mass',
    explained('Group', 'The models of a group have the same curve, within the noise.'),
    ...(mixture.needed ? [explained('Share', 'Of the mass, in the mixture that fits best.')] : []),
  ];
  const remarks = (severity: 'note' | 'warning') =>
    diagnostics
      .filter((found) => found.severity === severity)
      .map((found, i) => (
        <Notice key={i} tone={severity === 'note' ? 'info' : 'warning'} inline>
          {worded(found, TERMS)}
        </Notice>
      ));
  return (
    <>
      <Notice tone="info">{findings.join(' ')}</Notice>
      {remarks('warning')}
      <div className="ranked models">
        <Table label="Ranked models" heads={heads}>
          {rows.map((row, i) => (
            <tr key={i} className={i === chosen ? 'chosen' : ''} onClick={() => setChosen(i)}>
              <td title={row.name}>
                <label className="checkbox">
                  <input
                    type="radio"
                    name={group}
                    aria-label={row.name}
                    checked={i === chosen}
                    onChange={() => setChosen(i)}
                  />
                  <span>{names[i]}</span>
                  {row.competitive && <span className="remark">{row.rank === 1 ? 'best' : 'as good'}</span>}
                </label>
              </td>
              {cellsOf(row).map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </Table>
        <Plot label="The data, the chosen fit and the residuals" figure={figure} />
      </div>
      <p className="muted small ranked-caption">
        Plotted: {chosenName}.
        {curve.guinier && ` The data’s Rg is ${angstroms(curve.guinier.rg)}, to compare with “Rg, fit”.`}
      </p>
      {remarks('note')}
      <div className="row">
        <Button icon={Download} onClick={() => attempt(() => saveAs('ranking.csv', rankingCsv(rows)))}>
          Save the table
        </Button>
        <SaveFigure
          label="Save the plot"
          name="ranking-fit"
          figure={(palette) => withLegend(figure(palette, Infinity), names[chosen])}
        />
      </div>
    </>
  );
}
