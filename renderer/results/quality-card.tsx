// How well the chosen model fits each curve, what was fitted, and its other figures and penalties.
import { baseName } from '../../core/formats/names';
import type { ModelSummary, Summary } from '../../core/formats/project/summary';
import type { PenaltyName } from '../../core/model/settings';
import { angstroms, MEANINGS } from '../../core/report/words';
import { Notice } from '../ui/feedback';
import { significant } from '../ui/format';
import { explained } from '../ui/help';
import { Card, Facts, Table, type Fact } from '../ui/layout';
import type { FitProps } from './fit-card';
import { FIGURES } from './model-figures';

const QUALITY_HEADS = [
  'Curve',
  'Points',
  'χ²',
  explained('CorMap P', 'The chance that residuals so one-sided are mere noise. Below 0.01, the misfit is systematic.'),
  'Rg, data',
  explained('Rg, model', MEANINGS.fittedRg),
  explained(
    'Constant',
    'Added to the computed curve, to allow for an error in the buffer subtraction, or for an incoherent background.',
  ),
  explained('Excluded volume', 'The factor on the tabulated volume of solvent that the atoms displace.'),
  explained('Dummy-atom radius', 'The factor on the width of the dummy atoms that stand for the displaced solvent.'),
  explained('Layer contrast', 'How much denser than the buffer the hydration layer is.'),
];

const PENALTY_HELP: Record<PenaltyName, string> = {
  cross: 'Grows as subunits overlap.',
  disconnectivity: 'Grows as the model falls into separate pieces.',
  contacts: 'Grows as contacts exceed their distances.',
  anisometry: 'Grows as the model departs from the expected shape, if one was given.',
  shift: 'Grows as the model leaves the origin in a classic run.',
};

function ModelFacts({ summary, model }: { summary: Summary; model: ModelSummary }) {
  const { probability, interface: score, buriedArea, clashes, brokenBonds, target, found, spread } = FIGURES;
  const figures = [
    probability,
    score,
    buriedArea,
    clashes,
    brokenBonds,
    ...(summary.refinement ? [] : [target]),
    found,
    spread,
  ].flatMap(({ title, of, help }): Fact[] => {
    const value = of(model, summary);
    return value ? [[title, value, help]] : [];
  });
  const penalties = Object.entries(model.penalties).map(([name, value]): Fact => [
    `${name[0].toUpperCase()}${name.slice(1)} penalty`,
    significant(value < 1e-4 ? 0 : value, 2),
    `${PENALTY_HELP[name as PenaltyName]} It is given before its weight.`,
  ]);
  return (
    <>
      <Facts facts={figures} />
      {!summary.refinement && <Facts facts={penalties} />}
    </>
  );
}

export function QualityCard({ summary, title, fitted }: { summary: Summary } & FitProps) {
  return (
    <Card title="Quality of the fit" note={title}>
      <Table label="Quality of the fit" heads={QUALITY_HEADS}>
        {fitted.quality.map(({ chi2, pValue, rg, constant, solvent }, i) => (
          <tr key={i}>
            <th scope="row">{baseName(summary.curves[i].file)}</th>
            <td>{summary.curves[i].points}</td>
            <td>{significant(chi2)}</td>
            <td>{pValue < 1e-4 ? '< 0.0001' : significant(pValue, 2)}</td>
            <td>{angstroms(summary.curves[i].rg)}</td>
            <td>{angstroms(rg)}</td>
            <td>{significant(constant, 2)}</td>
            <td>{solvent ? `× ${solvent.volume.toFixed(3)}` : '–'}</td>
            <td>{solvent ? `× ${solvent.radius.toFixed(2)}` : '–'}</td>
            <td>{solvent ? `${solvent.contrast.toFixed(3)} e/Å³` : '–'}</td>
          </tr>
        ))}
      </Table>
      <div className="card-body card-foot stack tight unless-empty">
        {fitted.quality
          .flatMap(({ warnings }, i) => warnings.map((text) => `${baseName(summary.curves[i].file)}: ${text}`))
          .map((warning, i) => (
            <Notice key={i} tone="warning" inline>
              {warning}
            </Notice>
          ))}
        {'poses' in fitted && <ModelFacts summary={summary} model={fitted} />}
      </div>
    </Card>
  );
}
