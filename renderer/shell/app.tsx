// The window: the top bar, one screen, and the messages.
import { useEffect } from 'react';
import { PROGRAM } from '../../core/program';
import { changeLibrary } from '../projects/actions';
import { AnswersDialog } from '../projects/answers-dialog';
import { ProjectsScreen } from '../projects/projects-screen';
import { receiveFiles } from '../projects/receive-files';
import { HeldQueue } from '../run/held-queue';
import { useDocuments } from '../state/documents';
import { useImport } from '../state/dropped';
import { useConnection } from '../state/host';
import { useRoute } from '../state/navigation';
import { DropOverlay } from '../ui/drop-overlay';
import { Notice } from '../ui/feedback';
import { Toasts } from '../ui/toasts';
import { FaultBoundary } from './fault-boundary';
import { ProjectScreens } from './project-screens';
import { SCREEN_NAMES, TopBar } from './top-bar';

export function App() {
  const { project, screen = 'setup' } = useRoute();
  const name = useDocuments((documents) => documents[project ?? '']?.project.name);
  const open = name === undefined ? undefined : project;
  const connected = useConnection((state) => state.connected);
  const importing = useImport(({ files }) => files !== undefined);
  useEffect(() => {
    document.title = name ? `${name}: ${SCREEN_NAMES[screen]} – ${PROGRAM.name}` : PROGRAM.name;
  }, [name, screen]);
  return (
    <div className="app">
      <TopBar />
      <main>
        {!connected && (
          <Notice tone="error">
            The connection to “rigidsas serve” is lost, so nothing can be saved. If you restart it, open the new address
            that it prints.
          </Notice>
        )}
        <HeldQueue />
        <FaultBoundary key={project}>
          {project ? <ProjectScreens id={project} screen={screen} /> : <ProjectsScreen />}
        </FaultBoundary>
        <DropOverlay
          label={
            open
              ? 'Drop structures, curves, sequences or cross-links to add them to this project'
              : 'Drop structures and curves to start a project, or an exported one to import it'
          }
          onDrop={(files) => changeLibrary(async () => receiveFiles(await files, open))}
        />
        {importing && <AnswersDialog />}
        <Toasts />
      </main>
    </div>
  );
}
