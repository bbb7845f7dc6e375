// What the menus and the keyboard can ask for, and what the host can tell.
import type { HostEvent, MenuCommand } from '../../core/api/types';
import { exportProject, newProject, openExample } from '../projects/actions';
import { stopEverything, stopRun, togglePause } from '../run/queue';
import { startProject } from '../run/start';
import { hasUnsaved, redo, saveAll, undo, useDocuments } from '../state/documents';
import { showHelp } from '../state/help';
import { host, useConnection } from '../state/host';
import { go, useRoute, type Screen } from '../state/navigation';
import { toggleTheme } from '../state/theme';
import { attempt } from '../state/toasts';

/** Does nothing unless a project is open. */
const withProject = (act: (id: string) => unknown) => (): unknown => {
  const { project } = useRoute.getState();
  return project && useDocuments.getState()[project] && act(project);
};

const show = (screen: Screen) => withProject((project) => go({ project, screen }));

const COMMANDS: Record<MenuCommand, () => unknown> = {
  'new-project': () => newProject(),
  'open-example': () => openExample(),
  'export-project': withProject(exportProject),
  undo: withProject(undo),
  redo: withProject(redo),
  'show-projects': () => go({}),
  'show-setup': show('setup'),
  'show-run': show('run'),
  'show-results': show('results'),
  'start-run': withProject(startProject),
  'pause-run': togglePause,
  'stop-run': stopRun,
  'toggle-theme': toggleTheme,
  'check-installation': () => showHelp('check'),
};

const MAIN_KEY = /Mac/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

/** In a browser, which keeps most of the usual keys for itself. The desktop app's are in its menus. */
export const SHORTCUTS: { keys: string[]; command: MenuCommand; does: string }[] = [
  { keys: [MAIN_KEY, 'Enter'], command: 'start-run', does: 'Start a search' },
  { keys: [MAIN_KEY, 'Z'], command: 'undo', does: 'Undo' },
  { keys: [MAIN_KEY, 'Shift', 'Z'], command: 'redo', does: 'Redo' },
  { keys: ['Alt', 'Shift', '1'], command: 'show-projects', does: 'Projects' },
  { keys: ['Alt', 'Shift', '2'], command: 'show-setup', does: 'Set-up' },
  { keys: ['Alt', 'Shift', '3'], command: 'show-run', does: 'Search' },
  { keys: ['Alt', 'Shift', '4'], command: 'show-results', does: 'Results' },
];

/** As with a button, a command is not taken again while it is under way. */
const underWay = new Set<MenuCommand>();

function perform(command: MenuCommand): void {
  if (underWay.has(command) || document.querySelector('dialog[open]')) return;
  underWay.add(command);
  void attempt(async () => COMMANDS[command]()).then(() => underWay.delete(command));
}

function onKey(event: KeyboardEvent): void {
  const key = /^Digit/.test(event.code) ? event.code.slice(-1) : event.key;
  const held = [(event.ctrlKey || event.metaKey) && MAIN_KEY, event.altKey && 'Alt', event.shiftKey && 'Shift', key];
  const pressed = held.filter(Boolean).join().toLowerCase();
  const command = SHORTCUTS.find(({ keys }) => keys.join().toLowerCase() === pressed)?.command;
  // A text field keeps its own undo, and the characters that Alt types.
  if (!command || (command !== 'start-run' && document.activeElement?.matches(':read-write'))) return;
  event.preventDefault();
  perform(command);
}

async function onHostEvent(event: HostEvent): Promise<void> {
  if (event.type === 'menu') perform(event.command);
  else if (event.type === 'project-opened') go({ project: event.id });
  else if (event.type === 'connection') {
    useConnection.setState({ connected: event.connected });
    if (event.connected) await saveAll();
  } else {
    await saveAll();
    await stopEverything();
    await host.setRunState({ state: 'none' });
  }
}

export function listenForCommands(): void {
  host.onEvent((event) => void attempt(() => onHostEvent(event)));
  if (host.info.kind === 'electron') return;
  addEventListener('keydown', onKey);
  addEventListener('beforeunload', (event) => hasUnsaved() && event.preventDefault());
}
