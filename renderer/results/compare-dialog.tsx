// Two runs side by side: what each found, and where their settings differ.
import { useCallback, useState } from 'react';
import { dissociationInWords } from '../../core/formats/project/mixture-words';
import type { Summary } from '../../core/formats/project/summary';
import { plusMinus } from '../../core/wording';
import { Select } from '../ui/choices';
import { Dialog } from '../ui/dialog';
import { Notice, Spinner } from '../ui/feedback';
import { compact, duration, listOf, moment, runTitle } from '../ui/format';
import { Table } from '../ui/layout';
import { useAsync } from '../ui/use-async';
import { slowWork } from '../workers/inputs-client';
import { differingSettings } from './list-settings';
import { FIGURES, type ModelFigure } from './model-figures';
import { readResult, type Result } from './run-files';
import { verdictMark } from './verdicts';

const ofBest =
  ({ of }: ModelFigure) =>
  (summary: Summary): string | undefined =>
    of(summary.models[0], summary);

/** A row is left out where neither search has a value for it. */
const OUTCOMES: Record<string, (summary: Summary) => string | undefined> = {
  Started: ({ started }) => moment(started),
  Verdict: ({ verdict, project, refinement }) => verdictMark(verdict.kind, project, !!refinement).text,
  'Weights of the states': ({ ensemble }) =>
    ensemble?.states.map(({ weight, weightError }) => plusMinus(weight, weightError)).join(', '),
  'χ² of the ensemble': ({ ensemble }) => ensemble && listOf(ensemble.chi2),
  'Probability of the best': ofBest(FIGURES.probability),
  'χ² of the best': ofBest(FIGURES.chi2),
  'Target of the best': ofBest(FIGURES.target),
  'Interface score of the best': ofBest(FIGURES.interface),
  'Buried area of the best': ofBest(FIGURES.buriedArea),
  'Clashes of the best': ofBest(FIGURES.clashes),
  'Solutions like the best': ofBest(FIGURES.found),
  'Rg of the best': ({ models }) => `${listOf(models[0].quality.map(({ rg }) => rg))} Å`,
  Dissociation: ({ dissociation }) => dissociation?.map(dissociationInWords).join(' ') || undefined,
  'Contacts met': ({ models: [{ contacts }] }) =>
    contacts.length > 0 ? `${contacts.filter(({ met }) => met).length} of ${contacts.length}` : undefined,
  Search: ({ evaluations, annealSeconds }) => `${compact(evaluations)} evaluations in ${duration(annealSeconds)}`,
};

function Rows({ title, runs, rows }: { title: string; runs: readonly string[]; rows: string[][] }) {
  return (
    <div className="comparison">
      <Table label={title} heads={[title, ...runs.map(runTitle)]}>
        {rows.map(([name, ...values]) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            {values.map((value, i) => (
              <td key={i}>{value}</td>
            ))}
          </tr>
        ))}
      </Table>
    </div>
  );
}

async function describeSeparation(a: Result, b: Result): Promise<string> {
  const rmsd = await slowWork((service) => service.separation(a, b));
  return rmsd === undefined
    ? 'Their subunits or symmetries differ, so their models are not superposed.'
    : `Superposed, their best models lie ${rmsd.toFixed(1)} Å RMSD apart.`;
}

function Separation({ pair: [a, b] }: { pair: [Result, Result] }) {
  const { value, error, pending } = useAsync(useCallback(() => describeSeparation(a, b), [a, b]));
  return (
    <Notice tone={error && !pending ? 'warning' : 'info'}>
      {pending ? <Spinner label="Superposing their best models…" /> : (error ?? value)}
    </Notice>
  );
}

function Comparison({ pair }: { pair: [Result, Result] }) {
  const [a, b] = pair.map(({ summary }) => summary);
  const runs = pair.map(({ run }) => run);
  const outcomes = Object.entries(OUTCOMES)
    .filter(([, of]) => of(a) ?? of(b))
    .map(([name, of]) => [name, of(a) ?? '–', of(b) ?? '–']);
  const differences = differingSettings(a.project, b.project);
  return (
    <>
      <Separation pair={pair} />
      <Rows title="Outcome" runs={runs} rows={outcomes} />
      {(a.models[0].interface ?? b.models[0].interface) && <p className="muted small">{FIGURES.interface.help}</p>}
      {differences.length > 0 ? (
        <Rows title="Settings that differ" runs={runs} rows={differences} />
      ) : (
        <p className="muted">Their settings and seeds are the same.</p>
      )}
    </>
  );
}

export function CompareDialog({
  result,
  others,
  onClose,
}: {
  result: Result;
  others: readonly string[];
  onClose(): void;
}) {
  const [run, setRun] = useState(others[0]);
  const { id } = result;
  const { value, error } = useAsync(useCallback(() => readResult({ id, run }), [id, run]));
  return (
    <Dialog title={`Compare ${runTitle(result.run).toLowerCase()}`} size="wide" onClose={onClose}>
      <label className="row compare-with">
        With
        <Select options={others.map((name) => [name, runTitle(name)])} value={run} onChange={setRun} />
      </label>
      {error && <Notice tone="error">{error}</Notice>}
      {value && <Comparison pair={[result, value]} />}
    </Dialog>
  );
}
