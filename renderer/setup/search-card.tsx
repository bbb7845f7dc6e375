// How to search. Every other setting of the project is here too, the expert ones folded away.
import { Gauge } from 'lucide-react';
import { useState } from 'react';
import { LIMITS } from '../../core/model/limits';
import { stateCountOf, usedSettings } from '../../core/model/plan';
import { hasFlexibleParts } from '../../core/model/settings';
import { Field } from '../forms/field';
import { useTrouble } from '../forms/problems';
import { fieldId, settingAt, setValue } from '../forms/settings';
import { isActive, useQueue } from '../run/queue';
import { edit, useDocument } from '../state/documents';
import { Button } from '../ui/button';
import { Select } from '../ui/choices';
import { Card, Fold } from '../ui/layout';
import { SEARCH_CORES } from '../workers/search-cores';
import { Step } from './step';
import { TimingDialog } from './timing-dialog';

interface GroupProps {
  group: string;
  title: string;
  note?: string;
  placeholders?: Record<string, string>;
  /** The settings that the chosen strategy ignores. */
  unused?: readonly string[];
}

function Group({ group, title, note, placeholders = {}, unused = [] }: GroupProps) {
  return (
    <Fold title={title} forced={useTrouble([group])}>
      {note && <p className="muted small">{note}</p>}
      <div className="fields">
        {Object.keys(settingAt([group]).properties!).map((key) => (
          <Field key={key} path={[group, key]} placeholder={placeholders[key]} disabled={unused.includes(key)} />
        ))}
      </div>
    </Fold>
  );
}

const STATES = [
  ['auto', 'As the data demand'] as const,
  ...Array.from(
    { length: LIMITS.states },
    (_, i) => [`${i + 1}`, i === 0 ? 'One conformation' : `${i + 1} conformations`] as const,
  ),
];

function StatesField() {
  const { id, project } = useDocument();
  const path = ['search', 'states'];
  const usual = stateCountOf({ ...project, search: { ...project.search, states: undefined } });
  const choose = (value: string): void =>
    edit(id, (draft) => setValue(draft, path, value === `${usual}` ? undefined : Number(value) || value));
  return (
    <Field path={path}>
      <Select id={fieldId(path)} options={STATES} value={`${project.search.states ?? usual}`} onChange={choose} />
    </Field>
  );
}

export function SearchCard({ ready }: { ready: boolean }) {
  const { project } = useDocument();
  const { search, subunits, curves } = project;
  const isFlexible = hasFlexibleParts(project) || search.states !== undefined;
  const [timing, setTiming] = useState(false);
  const busy = useQueue((queue) => isActive(queue.current));
  const used = usedSettings(project);
  const each = (number: number): string => `${number * Math.max(1, subunits.length)}`;
  return (
    <Card title={<Step number={4}>Search settings</Step>}>
      <div className="card-body stack">
        <div className="fields">
          <Field path={['search', 'strategy']} />
          <Field path={['search', 'effort']} disabled={!used.search.effort} />
          <Field path={['search', 'backend']} />
          {isFlexible && <StatesField />}
          <Field path={['description']} className="full" placeholder="The sample, or what you want to find out" />
        </div>
        <div className="stack tight">
          <Fold
            title="Runs, seed and hardware"
            forced={useTrouble(['search', 'runs'], ['search', 'seed'], ['search', 'maxSeconds'])}
          >
            <div className="fields">
              <Field path={['search', 'runs']} placeholder={used.search.effort ? 'Until it is sure' : '1'} />
              <Field path={['search', 'seed']} placeholder="Random" />
              <Field path={['search', 'maxSeconds']} placeholder="No limit" />
              <Field path={['search', 'threads']} placeholder={`${SEARCH_CORES}`} />
              <Field path={['modelFormat']} />
              <Field path={['chainNames']} />
              {!isFlexible && <StatesField />}
              <Button
                className="beside-fields"
                icon={Gauge}
                disabled={!ready || busy}
                title={
                  busy ? 'Wait until the search has ended' : 'Times both on this project, and checks that they agree'
                }
                onClick={() => setTiming(true)}
              >
                Time CPU and GPU
              </Button>
            </div>
          </Fold>
          <Group group="shape" title="Known shape of the particle" />
          <Group
            group="penalties"
            title="Penalty weights"
            unused={used.penalties.interface === undefined ? ['interface'] : []}
          />
          <Group
            group="solvent"
            title="Solvent and hydration"
            note="Leave a field at “Fitted” unless you know its value."
            unused={curves.some(({ radiation }) => radiation === 'neutron') ? [] : ['exchange']}
          />
          <Group
            group="annealing"
            title="Classic annealing schedule"
            note={used.annealing ? undefined : 'Used only by the classic strategy.'}
            placeholders={{ maxIterations: each(5000), maxSuccesses: each(500), minSuccesses: each(50) }}
          />
        </div>
      </div>
      {timing && <TimingDialog onClose={() => setTiming(false)} />}
    </Card>
  );
}
