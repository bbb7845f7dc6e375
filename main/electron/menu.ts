// The native menus and their shortcuts.
import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { HostEvent, MenuCommand, ProjectEntry } from '../../core/api/types';

export interface MenuActions {
  tell(event: HostEvent): void;
  /** Asks for a project or an export, and opens it. */
  open(): void;
  showLibrary(): void;
}

const LINE: Item = { type: 'separator' };
const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));

export function setMenu(recent: readonly Pick<ProjectEntry, 'id' | 'name'>[], actions: MenuActions): void {
  const isMac = process.platform === 'darwin';
  const item = (label: string, command: MenuCommand, keys?: string): Item => ({
    label,
    accelerator: keys && `CmdOrCtrl+${keys}`,
    click: () => actions.tell({ type: 'menu', command }),
  });
  // A single & would mark the next letter as a shortcut.
  const recentItems = recent.map(({ id, name }) => ({
    label: name.slice(0, 60).replaceAll('&', '&&'),
    click: () => actions.tell({ type: 'project-opened', id }),
  }));
  const file: Item[] = [
    item('New Project', 'new-project', 'N'),
    { label: 'Open or Import…', accelerator: 'CmdOrCtrl+O', click: () => actions.open() },
    { label: 'Open Recent', enabled: recent.length > 0, submenu: recentItems },
    item('Open the Example', 'open-example'),
    LINE,
    item('Export Project…', 'export-project', 'E'),
    { label: 'Show the Projects Folder', click: () => actions.showLibrary() },
    LINE,
    { role: isMac ? 'close' : 'quit' },
  ];
  const edit = [
    item('Undo', 'undo', 'Z'),
    item('Redo', 'redo', process.platform === 'win32' ? 'Y' : 'Shift+Z'),
    LINE,
    ...roles('cut', 'copy', 'paste', 'selectAll'),
  ];
  const view = [
    item('Projects', 'show-projects', '1'),
    item('Set-up', 'show-setup', '2'),
    item('Search', 'show-run', '3'),
    item('Results', 'show-results', '4'),
    LINE,
    item('Switch Light and Dark', 'toggle-theme', 'Shift+L'),
    ...roles('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'),
  ];
  const run = [
    item('Start', 'start-run', 'Enter'),
    item('Pause or Continue', 'pause-run'),
    item('Stop', 'stop-run', '.'),
  ];
  const template: Item[] = [
    ...(isMac ? roles('appMenu') : []),
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
    { label: '&Search', submenu: run },
    ...(isMac ? roles('windowMenu') : []),
    {
      label: '&Help',
      role: 'help',
      submenu: [item('Check This Installation…', 'check-installation'), ...(isMac ? [] : roles('about'))],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
