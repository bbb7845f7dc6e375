// The solutions as a table. The chosen one shows in every other panel.
import { recordedKinds } from '../../core/formats/project/recorded-plan';
import type { Summary } from '../../core/formats/project/summary';
import { counted } from '../../core/wording';
import { explained } from '../ui/help';
import { Card, Table } from '../ui/layout';
import { ChoiceRow, type Choosing } from './choice-row';
import { FIGURES, type ModelFigure } from './model-figures';

const MOST_LISTED = 200;

/** As many as the card has room for. The quality card gives the others, for the chosen model. */
function columnsFor(summary: Summary): ModelFigure[] {
  const { ranking, sampler } = recordedKinds(summary);
  const { probability, chi2, target, interface: score, buriedArea, found, clashes, before, moved } = FIGURES;
  if (sampler === 'hinges') return [chi2, before, moved];
  if (sampler === 'chains') return [chi2, target, clashes];
  if (!summary.models[0].interface) return [chi2, target, found];
  // A classic model's cluster takes the room of a column.
  if (ranking === 'runs') return [chi2, target, score];
  return ranking === 'probability' ? [probability, chi2, score, buriedArea] : [chi2, target, score, buriedArea];
}

export function ModelsCard({ summary, ...choosing }: { summary: Summary } & Choosing) {
  const { models } = summary;
  const { ranking, sampler } = recordedKinds(summary);
  const note = `${counted(models.length, 'model')}: ${sampler === 'chains' ? 'examples of many' : sampler === 'hinges' ? 'each a different change' : ranking === 'runs' ? 'one for each run' : 'the best of each cluster'}`;
  const columns = columnsFor(summary);
  const heads = [
    'Model',
    ...columns.map(({ title, short = title, help }) => explained(short, help)),
    explained('RMSD', 'How far it lies from model 1, once they are superposed.'),
    'Overlay',
  ];
  const rival = ranking === 'probability' ? 'rival' : 'as good';
  return (
    <Card title="Models" className="models" note={models.length > 1 && note}>
      <Table label="Models" heads={heads}>
        {models.slice(0, MOST_LISTED).map((model, i) => (
          <ChoiceRow
            key={i}
            noun="model"
            index={i}
            cells={[
              ...columns.map(({ of }) => of(model, summary) ?? '–'),
              i === 0 || model.rmsd < 0.05 ? '–' : `${model.rmsd.toFixed(1)} Å`,
            ]}
            {...choosing}
          >
            {ranking === 'runs' && models.length > 1 && <span className="muted small">cluster {model.cluster}</span>}
            {i === 0 && <span className="remark">best</span>}
            {i > 0 && model.competitive && <span className="remark">{rival}</span>}
          </ChoiceRow>
        ))}
      </Table>
    </Card>
  );
}
