// How the run was made: its seed and device, its settings, its course and its log.
import { useCallback } from 'react';
import { planRows } from '../../core/formats/project/plan-words';
import { recordedKinds, secondsOf } from '../../core/formats/project/recorded-plan';
import { searchInWords } from '../forms/option-names';
import { HistoryPlot } from '../plots/history-plot';
import { Notice } from '../ui/feedback';
import { compact, duration } from '../ui/format';
import { Card, Facts, Fold, type Fact } from '../ui/layout';
import { Log } from '../ui/log';
import { useAsync } from '../ui/use-async';
import { listSettings } from './list-settings';
import { readRunText, type Result } from './run-files';

const LAST_LINES = 2000;

function StoredLog({ result }: { result: Result }) {
  const read = async () => (await readRunText(result, result.summary.log)).trimEnd().split('\n').slice(-LAST_LINES);
  const { value, error } = useAsync(useCallback(read, [result]));
  return <div className="framed">{error ? <Notice tone="error">{error}</Notice> : <Log lines={value ?? []} />}</div>;
}

export function RecordCard({ result }: { result: Result }) {
  const { summary } = result;
  const work: Fact[] = [
    [
      'Runs',
      summary.runs,
      recordedKinds(summary).sampler === 'population'
        ? 'Without the calibration run, which sets the search up.'
        : undefined,
    ],
    ['Evaluations', compact(summary.evaluations)],
  ];
  return (
    <Card title="About this search">
      <div className="card-body stack">
        <Facts
          facts={[
            ['Strategy', summary.refinement ? 'Refinement' : searchInWords(summary.project.search)],
            ['Seed', summary.seed],
            ...(summary.refinement ? [] : work),
            ['Search time', duration(secondsOf(summary))],
            ['Device', summary.device],
            ['Program', `${summary.program.name} ${summary.program.version}`],
          ]}
        />
        <p className="muted">
          {summary.stop.text} It ran on the {summary.backend.toUpperCase()}, because {summary.backendReason}.
        </p>
        <div className="stack tight">
          {summary.plan && (
            <Fold title="Plan">
              <ul className="plan">
                {planRows(summary.plan).map(([topic, choice, reason]) => (
                  <li key={topic}>
                    <strong>{topic}:</strong> {choice}. <span className="muted">{reason}</span>
                  </li>
                ))}
              </ul>
            </Fold>
          )}
          <Fold title="Settings">
            <dl className="settings-list">
              {listSettings(summary.project).map(({ name, value, isDefault }) => (
                <div key={name} className={isDefault ? 'muted' : ''}>
                  <dt>{name}</dt>
                  <dd>{value}</dd>
                </div>
              ))}
            </dl>
          </Fold>
          {summary.history.length > 0 && (
            <Fold title="Course of the search">
              <div className="framed">
                <HistoryPlot history={summary.history} interactive />
              </div>
            </Fold>
          )}
          <Fold title="Log">
            <StoredLog result={result} />
          </Fold>
        </div>
      </div>
    </Card>
  );
}
