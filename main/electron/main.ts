// Electron's main process: one instance, one window, and the files that the system hands to it.
import { app, dialog } from 'electron';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as z from 'zod';
import { messageOf } from '../../core/errors';
import { PROGRAM } from '../../core/program';
import { bundled } from '../bundled';
import { openLibrary } from '../store/library';
import { enableGraphics } from './graphics';
import { secureApp, servePage } from './security';
import { openWindow } from './window';

function start(paths: string[]): void {
  secureApp();
  enableGraphics();
  const opened = app.whenReady().then(async () => {
    app.setAboutPanelOptions({ applicationName: PROGRAM.name, applicationVersion: PROGRAM.version });
    servePage(bundled('renderer'));
    const warn = (message: string) => dialog.showMessageBox({ type: 'warning', message });
    return openWindow(await openLibrary(undefined, warn));
  });
  const open = (given: string[]) =>
    opened
      .then((show) => show(given))
      .catch((error) => {
        dialog.showErrorBox(`${PROGRAM.name} cannot start`, messageOf(error));
        app.exit(1);
      });
  void open(paths);
  // macOS may send this before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void open([path]);
  });
  // Chromium reorders the second instance's arguments, so that instance sends its paths as data.
  app.on('second-instance', (_event, _argv, _folder, data) => {
    void open(z.object({ paths: z.array(z.string()) }).safeParse(data).data?.paths ?? []);
  });
  app.on('window-all-closed', () => app.quit());
}

// From a checkout the command is `electron APP FILES`; once packaged it is `APP FILES`.
// A Linux desktop may give them as URLs.
const paths = process.argv
  .filter((argument) => !argument.startsWith('-'))
  .slice(process.defaultApp ? 2 : 1)
  .map((path) => (path.startsWith('file:///') ? fileURLToPath(path) : resolve(path)));
if (app.requestSingleInstanceLock({ paths })) start(paths);
else app.quit();
