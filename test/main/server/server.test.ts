import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { decode, encode, HTTP } from '../../../core/api/wire';
import { readAsset } from '../../../main/api/assets';
import { startServer } from '../../../main/server/server';
import { bytes, clientOf, put, scratch, text } from '../support';

vi.mock('../../../main/api/assets', { spy: true });

const site = put(scratch(), { 'gui/index.html': '<p>GUI', 'gui/assets/a.js': '1', secret: 'secret' });
let server, port, token;
beforeAll(async () => {
  server = await startServer({ library: scratch(), renderer: join(site, 'gui'), port: 0, initialProject: 'first' });
  [port, token] = [new URL(server.url).port, new URL(server.url).searchParams.get('token')];
});
afterAll(() => server.close());

/** Unlike fetch, this sends the path and the Host header as they are given. */
function send(path, headers = {}, body = undefined) {
  return new Promise((resolve, reject) => {
    const options = { host: '127.0.0.1', port, path, headers, method: body ? 'POST' : 'GET' };
    request(options, async (response) => {
      resolve({
        status: response.statusCode,
        headers: response.headers,
        body: Buffer.concat(await response.toArray()),
      });
    })
      .on('error', reject)
      .end(body);
  });
}
const asPage = (page) => ({ [HTTP.tokenHeader]: token, [HTTP.pageHeader]: page });
const apiOf = (page) =>
  clientOf(async (name, args) => decode((await send(HTTP.call + name, asPage(page), encode(args))).body));

it('serves the GUI only by its token, and then by a cookie that opens no call', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/);
  for (const path of ['/', '/?token=wrong', '/assets/a.js']) expect((await send(path)).status).toBe(403);
  const page = await send(`/?token=${token}`);
  expect(text(page.body)).toBe('<p>GUI');
  expect(page.headers['content-security-policy']).toContain("script-src 'self' 'wasm-unsafe-eval';");
  const [cookie] = page.headers['set-cookie'][0].split(';');
  expect(cookie).not.toContain(token);
  expect((await send('/assets/a.js', { cookie: `a=b; ${cookie}` })).headers['content-type']).toContain('javascript');
  expect((await send(`${HTTP.call}listProjects`, { cookie }, encode({}))).status).toBe(403);
});

it.each([
  [403, { [HTTP.tokenHeader]: 'wrong' }],
  [403, { host: 'rebound.test' }],
  [403, { host: 'localhost.rebound.test' }],
  [403, { origin: 'http://other.test' }],
  [403, { origin: 'http://127.0.0.1:1' }],
  [403, { origin: 'null' }],
  [200, { host: 'localhost:9000', origin: 'http://localhost:9000' }],
])('answers %i to a call with the headers %o', async (status, headers) => {
  expect((await send(`${HTTP.call}listProjects`, { ...asPage('a'), ...headers }, encode({}))).status).toBe(status);
});

it('serves no file outside the GUI', async () => {
  for (const path of ['/../secret', '/..%2fsecret', '/%2e%2e/secret', '/..%5csecret', '/%00', '/%zz', '/assets']) {
    expect((await send(`${path}?token=${token}`)).status, path).toBe(404);
  }
});

it("logs a fault of its own and answers 500, but logs nothing of a client's", async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  expect((await send(`${HTTP.call}listProjects`, asPage('a'), 'nonsense')).status).toBe(400);
  expect((await send('//')).status).toBe(400);
  expect(logged).not.toHaveBeenCalled();
  const fault = new Error('broken');
  vi.mocked(readAsset).mockRejectedValueOnce(fault);
  expect((await send(`/?token=${token}`)).status).toBe(500);
  expect(logged.mock.calls).toEqual([[fault]]);
});

it('refuses unreadable and oversized calls and those of the desktop, and goes on', async () => {
  expect((await send(`${HTTP.call}listProjects`, asPage('a'), 'nonsense')).status).toBe(400);
  const huge = { ...asPage('a'), 'content-length': 2 ** 33, connection: 'close' };
  expect((await send(`${HTTP.call}importProject`, huge, 'x')).status).toBe(413);
  await expect(apiOf('a').chooseProject()).rejects.toThrow('does not offer');
  expect((await apiOf('a').hostInfo()).initialProject).toBe('first');
  expect((await apiOf('a').hostInfo()).initialProject).toBeUndefined();
});

it('counts a run as live only while its page is there', async () => {
  const api = apiOf('b');
  const { id } = await api.createProject({ name: 'A' });
  const [path] = await api.addInputs({ id, files: [{ name: 'a', bytes: bytes('\0é') }] });
  expect(await api.readFile({ id, path })).toEqual(bytes('\0é'));
  const tab = new AbortController();
  await fetch(new URL(HTTP.presence, server.url), { method: 'POST', headers: asPage('b'), signal: tab.signal });
  const { run } = await api.beginRun({ id });
  const state = async () => (await apiOf('c').listRuns({ id }))[0].state;
  expect(await state()).toBe('running');
  tab.abort();
  await vi.waitFor(async () => expect(await state()).toBe('crashed'), 30_000);
  await api.writeRunFile({ id, run, path: 'run.log', bytes: Buffer.from('back again') });
  expect(await state()).toBe('running');
  // That write was the page's last.
  await vi.waitFor(async () => expect(await state()).toBe('crashed'), 30_000);
});

it('says so when the port is taken', async () => {
  await expect(startServer({ library: scratch(), port: Number(port) })).rejects.toThrow(`Port ${port} is in use`);
});
