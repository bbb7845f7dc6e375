// The states of an ensemble as a table. The chosen one shows in 3D.
import type { Ensemble } from '../../core/formats/project/summary';
import { angstroms, MEANINGS } from '../../core/report/words';
import { plusMinus } from '../../core/wording';
import { explained } from '../ui/help';
import { Card, Table } from '../ui/layout';
import { ChoiceRow, type Choosing } from './choice-row';

const HEADS = [
  'State',
  explained('Weight', 'Its share of the sample, with the standard error.'),
  explained('Rg', 'Of its atoms.'),
];

export function StatesCard({ ensemble, ...choosing }: { ensemble: Ensemble } & Choosing) {
  return (
    <Card title="States" className="models" note="Examples that fit together, not a unique answer">
      <Table
        label="States"
        heads={[...HEADS, ...(ensemble.states[0].geometry ? [explained('Clashes', MEANINGS.clashes)] : []), 'Overlay']}
      >
        {ensemble.states.map(({ weight, weightError, rg, geometry }, i) => (
          <ChoiceRow
            key={i}
            noun="state"
            index={i}
            cells={[plusMinus(weight, weightError), angstroms(rg), ...(geometry ? [`${geometry.clashes}`] : [])]}
            {...choosing}
          />
        ))}
      </Table>
    </Card>
  );
}
