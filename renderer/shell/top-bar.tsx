// The bar above every screen: where you are, the steps of a project, and what is running.
import { Check, ChevronRight, CircleHelp, Moon, Redo2, Sun, Undo2 } from 'lucide-react';
import { PROGRAM } from '../../core/program';
import { isActive, useQueue } from '../run/queue';
import { UNTITLED } from '../setup/add-files';
import { edit, nameFolder, redo, undo, useDocuments, type Document } from '../state/documents';
import { showHelp, useHelp } from '../state/help';
import { hrefOf, useRoute, type Screen } from '../state/navigation';
import { toggleTheme, useTheme } from '../state/theme';
import { IconButton } from '../ui/button';
import { AboutDialog } from './about-dialog';
import { CheckDialog } from './check-dialog';
import logo from './logo.svg';

export const SCREEN_NAMES: Record<Screen, string> = { setup: 'Set-up', run: 'Search', results: 'Results' };

function RunningLink() {
  const job = useQueue((queue) => queue.current);
  const route = useRoute();
  if (!isActive(job) || (route.project === job.projectId && route.screen === 'run')) return null;
  const fraction = job.progress?.fraction || 0;
  return (
    <a className="running-link" href={hrefOf({ project: job.projectId, screen: 'run' })} title={job.project.name}>
      {job.state === 'paused' ? 'Paused' : 'Running'}
      <progress aria-hidden value={fraction} />
      {Math.round(100 * fraction)}%
    </a>
  );
}

function Editing({ open: { id, project, saved, saveError, past, future } }: { open: Document }) {
  return (
    <>
      <span className="saved row muted small">
        {project === saved && <Check size={13} aria-hidden />}
        {saveError ? 'Not saved' : project === saved ? 'Saved' : 'Saving…'}
      </span>
      <IconButton icon={Undo2} label="Undo" data-repeats disabled={past.length === 0} onClick={() => undo(id)} />
      <IconButton icon={Redo2} label="Redo" data-repeats disabled={future.length === 0} onClick={() => redo(id)} />
    </>
  );
}

function ProjectName({ open: { id, project } }: { open: Document }) {
  return (
    <input
      className="control bare project-name"
      aria-label="Name of the project"
      title="Click to rename"
      maxLength={200}
      value={project.name}
      onChange={({ target }) => edit(id, (draft) => (draft.name = target.value), 'name')}
      onBlur={() => {
        edit(id, (draft) => (draft.name = draft.name.trim() || UNTITLED), 'name');
        void nameFolder(id);
      }}
      onKeyDown={(event) => event.key === 'Enter' && event.currentTarget.blur()}
    />
  );
}

export function TopBar() {
  const route = useRoute();
  const open = useDocuments((documents) => documents[route.project ?? '']);
  const dark = useTheme((theme) => theme.dark);
  const { shown } = useHelp();
  return (
    <header className="top-bar">
      <div className="row">
        <a className="home row" href={hrefOf({})}>
          <img src={logo} alt="" width={24} height={24} />
          {route.project ? <span className="muted">Projects</span> : <strong>{PROGRAM.name}</strong>}
        </a>
        {open && <ChevronRight className="muted" size={14} aria-hidden />}
        {open && <ProjectName open={open} />}
      </div>
      {open ? (
        <nav className="tabs" aria-label="Steps">
          {(Object.keys(SCREEN_NAMES) as Screen[]).map((screen) => (
            <a
              key={screen}
              href={hrefOf({ project: open.id, screen })}
              aria-current={screen === route.screen && 'page'}
            >
              {SCREEN_NAMES[screen]}
            </a>
          ))}
        </nav>
      ) : (
        <span />
      )}
      <div className="row top-tools">
        <RunningLink />
        {open && <Editing open={open} />}
        <IconButton icon={dark ? Sun : Moon} label={dark ? 'Light theme' : 'Dark theme'} onClick={toggleTheme} />
        <IconButton icon={CircleHelp} label="Help" onClick={() => showHelp('about')} />
      </div>
      {shown === 'about' && <AboutDialog onClose={() => showHelp(undefined)} />}
      {shown === 'check' && <CheckDialog onClose={() => showHelp(undefined)} />}
    </header>
  );
}
