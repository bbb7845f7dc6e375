// One run's results: the verdict, then the models and their fits, then the evidence and the record.
import { useState } from 'react';
import type { RunEntry } from '../../core/api/types';
import { contenders } from '../../core/formats/project/summary';
import { stateCountOf } from '../../core/model/plan';
import { enqueue } from '../run/queue';
import { Segmented } from '../ui/choices';
import { Notice } from '../ui/feedback';
import { moment, runTitle } from '../ui/format';
import { AlternativesCard } from './alternatives-card';
import type { Choosing } from './choice-row';
import { ContrastsCard } from './contrasts-card';
import { ContactResults, TellingPairs } from './distance-cards';
import { DistributionCard } from './distribution-card';
import { FitCard } from './fit-card';
import { ModelView } from './model-view';
import { ModelsCard } from './models-card';
import { MorphView } from './morph-view';
import { QualityCard } from './quality-card';
import { RecordCard } from './record-card';
import { ResumeButton, RunActions } from './run-actions';
import type { Result } from './run-files';
import { ConformationsCard, MixtureCard } from './sample-cards';
import { StatesCard } from './states-card';
import { VerdictCard } from './verdict-card';

/** Rivals of the best model are laid over it from the start, up to this many. */
const FIRST_OVERLAID = 2;

interface ResultProps {
  result: Result;
  entry: RunEntry;
  others: readonly string[];
}

function useChoosing(first: () => readonly number[]): Choosing {
  const [chosen, onChoose] = useState(0);
  const [superposed, onSuperpose] = useState(first);
  return { chosen, superposed, onChoose, onSuperpose };
}

export function ResultView({ result, entry, others }: ResultProps) {
  const { id, run, summary } = result;
  const models = useChoosing(() =>
    contenders(summary.models)
      .slice(1, summary.plan?.sampler.kind === 'chains' || summary.refinement ? 1 : 1 + FIRST_OVERLAID)
      .map((model) => summary.models.indexOf(model)),
  );
  const states = useChoosing(() => [1]);
  const [view, setView] = useState<'ensemble' | 'models'>('ensemble');
  const ensemble = view === 'ensemble' ? summary.ensemble : undefined;
  const { chosen } = models;
  const [title, fitted] = ensemble ? ['Ensemble', ensemble] : [`Model ${chosen + 1}`, summary.models[chosen]];
  const shown = ensemble
    ? ({ noun: 'State', models: ensemble.states, ...states } as const)
    : ({ noun: 'Model', models: summary.models, ...models } as const);
  const views = { ensemble: `Ensemble of ${summary.ensemble?.states.length}`, models: 'Single models' };
  const lacksStates = stateCountOf(summary.project) !== 1 && !summary.flexibility;
  return (
    <>
      <div className="row result-head">
        <h1>{runTitle(run)}</h1>
        <span className="grow clip muted">{moment(summary.started)}</span>
        {summary.ensemble && <Segmented label="What is shown" options={views} value={view} onChange={setView} />}
        <RunActions result={result} others={others} {...shown} />
      </div>
      {entry.resumable && (
        <Notice
          tone="info"
          actions={<ResumeButton address={result} resume={() => enqueue(id, summary.project, { resume: run })} />}
        >
          This search was stopped early, and these are its best models so far.
          {lacksStates && ' Several states have not yet been fitted together.'} It can go on from where it stopped.
        </Notice>
      )}
      <VerdictCard result={result} />
      <div className="result-panels">
        {ensemble ? <StatesCard ensemble={ensemble} {...states} /> : <ModelsCard summary={summary} {...models} />}
        {summary.refinement ? <MorphView result={result} {...shown} /> : <ModelView result={result} {...shown} />}
        <FitCard result={result} title={title} fitted={fitted} />
      </div>
      <AlternativesCard summary={summary} />
      {summary.distribution && <DistributionCard result={result} />}
      <ConformationsCard result={result} />
      <MixtureCard result={result} chosen={chosen} />
      {!ensemble && <TellingPairs result={result} />}
      {!ensemble && <ContactResults summary={summary} chosen={chosen} />}
      <QualityCard summary={summary} title={title} fitted={fitted} />
      <ContrastsCard summary={summary} />
      <RecordCard result={result} />
    </>
  );
}
