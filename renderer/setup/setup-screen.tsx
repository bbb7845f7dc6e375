// Setting up a project: the form on the left, what it amounts to on the right, and the way to a run below.
import { Play } from 'lucide-react';
import type { Diagnostic } from '../../core/model/diagnostics';
import { counted } from '../../core/wording';
import { inFormWords } from '../forms/form-words';
import { Problems, showProblem } from '../forms/problems';
import { isActive, useQueue } from '../run/queue';
import { startProject } from '../run/start';
import { useDocument } from '../state/documents';
import { useDropped } from '../state/dropped';
import { Button } from '../ui/button';
import { Notice, Spinner, type Tone } from '../ui/feedback';
import { checkData, checkProject, previewProject, type Checked } from '../workers/inputs-client';
import { useAdding } from './add-files';
import { ContactsCard } from './contacts-card';
import { CurvesCard } from './curves-card';
import { DomainsDialog } from './domains/domains-dialog';
import { RestraintsDialog } from './restraints-dialog';
import { sameContacts } from './same-bodies';
import { SearchCard } from './search-card';
import { StartAssembly, StartFit } from './start-view';
import { SubunitsCard } from './subunits-card';
import { useFollowing, type Following } from './use-following';

const NO_PROBLEMS: readonly Diagnostic[] = [];

function Readiness({ checked: { value, error } }: { checked: Following<Checked> }) {
  const adding = useAdding() > 0;
  const say = (tone: Tone, text: string, problem?: Diagnostic) => (
    <>
      <Notice tone={tone} inline>
        {text}
      </Notice>
      {problem && (
        <button type="button" className="link" onClick={() => showProblem(problem)}>
          Show
        </button>
      )}
    </>
  );
  if (error) return say('error', error);
  if (!value || adding) return <Spinner label="Reading the files…" />;
  const { subunits, curves } = value.project;
  const missing = [subunits.length === 0 && 'a structure', curves.length === 0 && 'a curve'].filter(Boolean);
  if (missing.length > 0) return say('info', `Add ${missing.join(' and ')} to begin.`);
  const [errors, warnings] = ['error', 'warning'].map((kind) =>
    value.problems.filter(({ severity }) => severity === kind),
  );
  if (errors.length > 0) return say('error', inFormWords(errors[0]), errors[0]);
  if (warnings.length > 0)
    return say('warning', `Ready to search, with ${counted(warnings.length, 'warning')}.`, warnings[0]);
  return say('good', 'Ready to search.');
}

export function SetupScreen() {
  const { id } = useDocument();
  const [checking, preview] = [useFollowing(checkProject), useFollowing(previewProject)];
  const data = useFollowing(checkData).value;
  const dropped = useDropped(id);
  const [cutting] = dropped.domains;
  const [offered] = dropped.restraints;
  const checked = checking.value;
  const busy = useQueue((queue) => isActive(queue.current));
  const ready = checked !== undefined && !checked.problems.some(({ severity }) => severity === 'error');
  const matching =
    checked && preview.value && sameContacts(checked.project, preview.value.project) ? preview.value : undefined;
  return (
    <Problems value={checked?.problems ?? NO_PROBLEMS}>
      <div className="setup-screen">
        <h1 className="unseen">Set-up</h1>
        <div className="setup-form">
          <SubunitsCard checked={checked} />
          <CurvesCard checked={checked} data={data} preview={matching} />
          <ContactsCard checked={checked} distances={matching?.contacts} />
          <SearchCard ready={ready} />
        </div>
        <div className="setup-views">
          {/* There is one 3D view, which the dialog borrows. */}
          {cutting ? <div className="card" /> : <StartAssembly checked={checked} preview={matching} />}
          <StartFit preview={preview} />
        </div>
        <div className="setup-foot">
          <div className="readiness row grow">
            <Readiness checked={checking} />
          </div>
          <Button look="primary" className="large" icon={Play} disabled={!ready} onClick={() => startProject(id)}>
            {busy ? 'Add to the queue' : 'Start the search'}
          </Button>
        </div>
      </div>
      {cutting && <DomainsDialog key={cutting} file={cutting} />}
      {offered && !cutting && <RestraintsDialog key={offered.file} {...offered} />}
    </Problems>
  );
}
