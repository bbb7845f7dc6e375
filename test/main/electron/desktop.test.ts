// The built main process under the stand-in, with the built GUI in Chromium as its window.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { CHROMIUM, GRAPHICS, launch } from '../../e2e/harness.mjs';
import { describeWith, ROOT } from '../../support/requirements';
import { scratch } from '../support';
import { tour } from './desktop-tour';
import { bridgeOf, launchFrom } from './launch';

it("has a stand-in that agrees with Electron's types", async () => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module preserve --target es2023 --types node'.split(
    ' ',
  );
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, join(import.meta.dirname, 'stand-in.ts')];
  expect((await promisify(execFile)(process.execPath, tsc, { cwd: ROOT }).catch((error) => error)).stdout).toBe('');
});

/** Chromium knows no such protocol, so its handler is served on the loopback address. */
async function serveProtocol({ protocol, state }) {
  const [, handler] = protocol.handle.mock.calls[0];
  const server = createServer(async (request, response) => {
    const reply = await handler({ url: state.url + request.url.slice(1) });
    response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(Buffer.from(await reply.arrayBuffer()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

describeWith('Chromium (on PATH or in RIGIDSAS_CHROMIUM)', CHROMIUM !== undefined, 'under the stand-in', () => {
  it('has its menus, saves, opens an export and quits during a search', async () => {
    const library = scratch();
    const fake = launchFrom(join(ROOT, 'dist'), { env: { RIGIDSAS_LIBRARY: library } });
    const [bridge, browser] = await Promise.all([bridgeOf(fake), launch(GRAPHICS.none)]);
    onTestFinished(() => browser.close());
    const [page, errors] = [await browser.newPage({ reducedMotion: 'reduce' }), []];
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => errors.push(error.message));
    await page.exposeFunction('callHost', bridge.call);
    await page.addInitScript(() => {
      window.rigidsas = { call: (...args) => window.callHost(...args), listen: (listener) => (window.tell = listener) };
    });
    bridge.listen((event) => page.evaluate((told) => window.tell(told), event));
    await page.goto(await serveProtocol(fake));
    const inMain = async (work, argument) => work(fake.electron, argument);
    await tour({ page, inMain, library, isClosed: () => fake.app.quit.mock.calls.length > 0 });
    expect(errors).toEqual([]);
  });
});
