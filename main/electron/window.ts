// The app's one window, joined to the store, the menus and the desktop.
import { BrowserWindow, dialog, ipcMain, nativeTheme, shell } from 'electron';
import type { HostEvent } from '../../core/api/types';
import { CHANNELS } from '../../core/api/wire';
import { messageOf } from '../../core/errors';
import { PROGRAM } from '../../core/program';
import { createSession } from '../api/session';
import { bundled } from '../bundled';
import { listProjects } from '../store/entries';
import { openPath } from '../store/open-path';
import { desktopCalls } from './dialogs';
import { setMenu } from './menu';
import { guardRuns } from './run-guard';
import { isFromPage, PAGE_URL } from './security';

const RECENT_PROJECTS = 10;
/** The calls after which the list of recent projects may differ. */
const CHANGES_LIST = /^(create|open|rename|duplicate|delete|restore|import|choose)(Project|Example)$/;

function createWindow(): BrowserWindow {
  return new BrowserWindow({
    // With a name, Electron remembers the size, place and state, and fits them to the present displays.
    name: 'main',
    windowStatePersistence: true,
    title: PROGRAM.name,
    width: 1366,
    height: 860,
    minWidth: 960,
    minHeight: 600,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#ffffff',
    webPreferences: {
      preload: bundled('main', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      // A search keeps its pace behind other windows.
      backgroundThrottling: false,
    },
  });
}

/** Returns what brings the window forward and opens in it the paths that the user gave. */
export function openWindow(library: string): (paths: readonly string[]) => Promise<void> {
  const window = createWindow();
  const contents = window.webContents;
  const complain = async (error: unknown) => {
    if (window.isDestroyed()) return;
    await dialog.showMessageBox(window, {
      type: 'error',
      message: 'That could not be opened.',
      detail: messageOf(error),
    });
  };

  // The page's first call shows that it listens. Until then, events wait.
  let waiting: HostEvent[] | undefined = [];
  const tell = (event: HostEvent) => {
    if (waiting) waiting.push(event);
    else if (!window.isDestroyed()) contents.send(CHANNELS.event, event);
  };
  const setRunState = guardRuns(window, () => tell({ type: 'quitting' }));
  const desktop = desktopCalls(window, library);
  const session = createSession(
    { library },
    {
      ...desktop,
      setRunState: async (state) => setRunState(state),
      async hostInfo() {
        const events = waiting ?? [];
        waiting = undefined;
        events.forEach(tell);
        return { kind: 'electron', library };
      },
    },
  );

  const show = (project: { id: string } | null) => project && tell({ type: 'project-opened', id: project.id });
  const actions = {
    tell,
    open: () => desktop.chooseProject({}).then(show, complain),
    showLibrary: () => shell.openPath(library),
  };
  const refreshMenu = async () =>
    setMenu((await listProjects(library).catch(() => [])).slice(0, RECENT_PROJECTS), actions);
  setMenu([], actions);
  void refreshMenu();

  ipcMain.handle(CHANNELS.call, async (event, name, args) => {
    if (!isFromPage(event, contents)) throw new Error('Only the page of RigidSAS may call.');
    const reply = await session.answer(name, args);
    if (CHANGES_LIST.test(name)) void refreshMenu();
    return reply;
  });

  const pageGone = () => {
    setRunState({ state: 'none' });
    return session.release();
  };
  contents.on('did-navigate', pageGone);
  contents.on('render-process-gone', async (_, { reason }) => {
    waiting = [];
    await pageGone();
    if (window.isDestroyed()) return;
    const { response } = await dialog.showMessageBox(window, {
      type: 'error',
      message: `The window of ${PROGRAM.name} stopped (${reason}).`,
      detail: 'Your projects are saved. A search that was running can be resumed from its last checkpoint.',
      buttons: ['Reopen', 'Quit'],
      cancelId: 1,
    });
    if (response === 0) contents.reload();
    else window.destroy();
  });
  window.loadURL(PAGE_URL).catch(complain);

  return async (paths) => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    for (const path of paths) await openPath(library, path).then(show, complain);
  };
}
