// Opens a project, then shows one of its screens, or why it cannot be opened.
import { FileWarning, History } from 'lucide-react';
import { useCallback, useEffect, useState } from 'react';
import type { OpenedProject } from '../../core/api/types';
import { counted } from '../../core/wording';
import { ResultsScreen } from '../results/results-screen';
import { RunScreen } from '../run/run-screen';
import { UnfinishedSearch } from '../run/unfinished-search';
import { SetupScreen } from '../setup/setup-screen';
import { openDocument, saveAll, useDocuments } from '../state/documents';
import { host } from '../state/host';
import { go, type Screen } from '../state/navigation';
import { attempt } from '../state/toasts';
import { Button } from '../ui/button';
import { Notice, Placeholder, Spinner } from '../ui/feedback';
import { moment } from '../ui/format';
import { useAsync } from '../ui/use-async';
import { FaultBoundary } from './fault-boundary';

const SCREENS = { setup: SetupScreen, run: RunScreen, results: ResultsScreen };

function Damaged({ opened, retry }: { opened: OpenedProject & { state: 'damaged' }; retry(): void }) {
  const { id, problem, lastGood } = opened;
  const recover = (): Promise<void> => attempt(() => host.recoverProject({ id }).then(retry));
  const contents =
    lastGood &&
    `${counted(lastGood.project.subunits.length, 'subunit')} and ${counted(lastGood.project.curves.length, 'curve')}`;
  const actions = (
    <>
      <Button onClick={retry}>Try again</Button>
      {lastGood && (
        <Button look="primary" icon={History} onClick={recover}>
          Restore the last good copy
        </Button>
      )}
    </>
  );
  return (
    <Placeholder icon={FileWarning} title="This project cannot be read" actions={actions}>
      {problem}
      {'\n\n'}
      {lastGood
        ? `The last good copy (${moment(lastGood.saved)}) has ${contents}. Restoring it keeps the damaged file beside it.`
        : `Nothing was changed. The project is in ${opened.folder}`}
    </Placeholder>
  );
}

export function ProjectScreens({ id, screen }: { id: string; screen: Screen }) {
  const [attempts, setAttempts] = useState(0);
  const retry = useCallback(() => setAttempts((old) => old + 1), []);
  const opened = useAsync(useCallback(() => (void attempts, openDocument(id)), [id, attempts]));
  const isOpen = useDocuments((documents) => documents[id] !== undefined);
  const saveError = useDocuments((documents) => documents[id]?.saveError);

  // Coming back to the window picks up what an editor or the command line has changed meanwhile.
  useEffect(() => {
    addEventListener('focus', retry);
    return () => removeEventListener('focus', retry);
  }, [retry]);

  if (opened.value?.state === 'damaged') return <Damaged opened={opened.value} retry={retry} />;
  if (!isOpen && opened.error) {
    const back = <Button onClick={() => go({})}>Back to the projects</Button>;
    return (
      <Placeholder icon={FileWarning} title="This project cannot be opened" actions={back}>
        {opened.error}
      </Placeholder>
    );
  }
  if (!isOpen) return <Spinner cover label="Opening…" />;
  const Shown = SCREENS[screen];
  return (
    <>
      {saveError && (
        <Notice tone="error" actions={<Button onClick={saveAll}>Try again</Button>}>
          Your latest changes are not saved. {saveError}
        </Notice>
      )}
      {screen !== 'results' && <UnfinishedSearch id={id} />}
      <FaultBoundary key={screen}>
        <Shown />
      </FaultBoundary>
    </>
  );
}
