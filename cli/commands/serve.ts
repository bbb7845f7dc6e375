// `rigidsas serve`: the GUI in a browser.
import type { Command } from 'commander';
import * as z from 'zod';
import { isUserError } from '../../core/errors';
import { checkedOption } from '../options';

/** A browser keeps the GUI's preferences by port, so the same one is taken whenever it is free. */
const USUAL_PORT = 7473;

async function serve(paths: string[], options: { port?: number; library?: string; open?: boolean }): Promise<void> {
  const { openLibrary } = await import('../../main/store/library');
  const { openPath } = await import('../../main/store/open-path');
  const { startServer } = await import('../../main/server/server');
  const library = await openLibrary(options.library);
  const ids: string[] = [];
  for (const path of paths) ids.push((await openPath(library, path)).id);

  const start = (port: number) => startServer({ library, port, initialProject: ids[0] });
  const server = await start(options.port ?? USUAL_PORT).catch((error) => {
    if (options.port !== undefined || !isUserError(error)) throw error;
    return start(0);
  });
  const { port } = new URL(server.url);
  console.log(`RigidSAS is at ${server.url}`);
  console.log(`Projects are kept in ${library}`);
  console.log(`From another machine, first run there: ssh -L ${port}:127.0.0.1:${port} THIS-MACHINE`);
  console.log('Searches run in the browser. Press Ctrl-C to stop the server.');
  if (options.open) (await import('../../main/server/open-browser')).openBrowser(server.url);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, server.close);
}

export function register(program: Command): void {
  const port = `the port; 0 takes any (default: ${USUAL_PORT}, or any if that is in use)`;
  program
    .command('serve')
    .description('Serve the GUI to a browser on this machine, and print its address.')
    .argument('[projects...]', 'projects to open: folders, their project.json, or exported zips')
    .addOption(checkedOption('port', z.int().min(0).max(65535), port))
    .option(
      '--library <folder>',
      'where projects are kept (default: $RIGIDSAS_LIBRARY, or RigidSAS-projects in Documents)',
    )
    .option('--open', 'open the address in the default browser')
    .action(serve);
}
