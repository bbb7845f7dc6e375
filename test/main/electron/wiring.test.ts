// The built main process and preload, with the GUI's client, joined by a stand-in for Electron.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeAll, expect, it, vi } from 'vitest';
import { connectHost } from '../../../renderer/host';
import buildMain from '../../../scripts/parts/main.mjs';
import { GRAPHICS } from '../../e2e/harness.mjs';
import { bytes, put, scratch } from '../support';
import { bridgeOf, launchFrom } from './launch';

const dist = put(scratch(), { 'renderer/index.html': '<p>GUI', 'example/complex/project.json': { name: 'Example' } });
beforeAll(() => buildMain(join(dist, 'main')));
afterEach(() => void vi.unstubAllGlobals().unstubAllEnvs());
const until = (check) => vi.waitFor(check, 30_000);

const launch = (options) => launchFrom(dist, options);

async function start(options) {
  const fake = launch(options);
  vi.stubGlobal('rigidsas', await bridgeOf(fake));
  const [host, events] = [await connectHost(), []];
  host.onEvent((event) => events.push(event));
  const item = (label) => fake.state.menu.flatMap((menu) => menu.submenu).find((entry) => entry.label === label);
  return { ...fake, window: fake.state.window, host, events, item };
}

it('fences the page in', async () => {
  const { window, state, emit, session, protocol } = await start();
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(Object.keys(state.exposed.rigidsas)).toEqual(['call', 'listen']);
  const contents = window.webContents;
  expect(contents.setWindowOpenHandler.mock.calls[0][0]({})).toEqual({ action: 'deny' });
  const isStopped = (url) => emit(contents, 'will-navigate', { url });
  expect(['https://other.test/', 'file:///a.pdb', state.url].map(isStopped)).toEqual([true, true, false]);
  expect(session.defaultSession.setPermissionCheckHandler.mock.calls[0][0](contents, 'media')).toBe(false);
  const answer = vi.fn();
  session.defaultSession.webRequest.onBeforeRequest.mock.calls[0][1]({}, answer);
  expect(answer).toHaveBeenCalledWith({ cancel: true });

  const [scheme, serve] = protocol.handle.mock.calls[0];
  expect(protocol.registerSchemesAsPrivileged.mock.calls[0][0]).toMatchObject([
    { scheme, privileges: { secure: true } },
  ]);
  const page = await serve({ url: state.url });
  expect([await page.text(), page.headers.get('content-security-policy')]).toEqual([
    '<p>GUI',
    expect.stringContaining("default-src 'none'"),
  ]);
  expect((await serve({ url: `${state.url}..%2fmain/preload.cjs` })).status).toBe(404);

  const frame = { url: state.url, parent: null };
  for (const event of [
    { sender: {}, senderFrame: frame },
    { sender: contents, senderFrame: null },
    { sender: contents, senderFrame: { ...frame, parent: frame } },
    { sender: contents, senderFrame: { ...frame, url: 'https://other.test/' } },
  ]) {
    await expect(state.handlers['rigidsas:call'](event, 'listProjects', {})).rejects.toThrow('Only the page');
  }
});

it('answers from the store, and sends menu commands and recent projects', async () => {
  const { host, events, item } = await start();
  const { id } = await host.createExample();
  await expect(host.readFile({ id, path: 'none' })).rejects.toMatchObject({ name: 'UserError' });
  await until(() => expect(item('Open Recent').submenu).toMatchObject([{ label: 'Example' }]));
  item('Open Recent').submenu[0].click();
  item('Start').click();
  const field = { activeElement: { matches: () => true }, execCommand: vi.fn() };
  vi.stubGlobal('document', field);
  item('Undo').click();
  expect(field.execCommand).toHaveBeenCalledWith('undo');
  expect(events).toEqual([
    { type: 'project-opened', id },
    { type: 'menu', command: 'start-run' },
  ]);
});

it('opens what the command line, a second instance, the system and the dialog name', async () => {
  const paths = [1, 2, 3, 4].map((name) =>
    join(put(scratch(), { 'project.json': { name: `${name}` } }), 'project.json'),
  );
  const { app, emit, dialog, window, host, events, item } = await start({ args: [paths[0]] });
  const second = launch({ isFirstInstance: false, args: [paths[1]] });
  expect(second.app.quit).toHaveBeenCalled();
  emit(app, 'second-instance', {}, [], '/', second.app.requestSingleInstanceLock.mock.calls[0][0]);
  expect(emit(app, 'open-file', {}, paths[2])).toBe(true);
  dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [paths[3]] });
  item('Open or Import…').click();
  await until(() => expect(events).toHaveLength(4));
  expect((await host.listProjects()).map(({ id }) => id).sort()).toEqual(events.map(({ id }) => id).sort());
  expect([second.state.window, window.restore.mock.calls.length > 0]).toEqual([undefined, true]);
  emit(app, 'open-file', {}, join(scratch(), 'gone.json'));
  await until(() => expect(dialog.showMessageBox.mock.calls[0][1].detail).toContain('gone.json'));
});

it('saves only where the user says, and reveals a project', async () => {
  const { host, dialog, shell } = await start();
  const filePath = join(scratch(), 'figure.svg');
  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true, filePath }).mockResolvedValue({ filePath });
  const file = { name: '../a.svg', bytes: bytes('<svg/>') };
  expect([await host.saveFile(file), existsSync(filePath)]).toEqual([false, false]);
  expect([await host.saveFile(file), readFileSync(filePath, 'utf8')]).toEqual([true, '<svg/>']);
  expect(dialog.showSaveDialog.mock.calls[0][1].defaultPath).toBe(join('/downloads', 'a.svg'));
  const { id, folder } = await host.createProject({ name: 'A' });
  await host.reveal({ id });
  expect(shell.showItemInFolder).toHaveBeenCalledWith(join(folder, 'project.json'));
});

it('shows progress, stays awake, asks before quitting a run, and waits for its files', async () => {
  const { app, host, window, state, dialog, events } = await start();
  await host.setRunState({ state: 'running', fraction: 0.25 });
  expect([window.setProgressBar.mock.lastCall[0], ...state.blockers]).toEqual([0.25, 'prevent-app-suspension']);
  await host.setRunState({ state: 'paused' });
  expect(state.blockers.size).toBe(0);
  for (const response of [0, 1]) {
    dialog.showMessageBox.mockResolvedValue({ response });
    window.close();
    await new Promise(setImmediate);
    expect([window.destroyed, events]).toEqual([false, response ? [{ type: 'quitting' }] : []]);
  }
  await host.setRunState({ state: 'none' });
  expect(app.quit).toHaveBeenCalled();
});

it('closes without a question when idle, even if the page does not answer', async () => {
  const { window, dialog } = await start();
  window.close();
  await until(() => expect(window.destroyed).toBe(true));
  expect(dialog.showMessageBox).not.toHaveBeenCalled();
});

it('frees the run of a page that crashed, and offers to reopen', async () => {
  const { host, window, state, dialog, emit } = await start();
  const { id } = await host.createProject({ name: 'A' });
  await host.beginRun({ id });
  await host.setRunState({ state: 'running' });
  dialog.showMessageBox.mockResolvedValue({ response: 0 });
  emit(window.webContents, 'render-process-gone', {}, { reason: 'oom' });
  await until(() => expect(window.webContents.reload).toHaveBeenCalled());
  expect([state.blockers.size, (await host.listRuns({ id }))[0].state]).toEqual([0, 'crashed']);
});

const flagsOf = async (options) =>
  Object.entries((await start(options)).state.switches).map(([name, value]) => `--${name}${value && `=${value}`}`);

it('has the switches that the tests give a browser, and Vulkan only outside Wayland', async () => {
  const env = { WAYLAND_DISPLAY: 'wayland-0' };
  const vulkan = ['--use-angle=vulkan', '--enable-features=Vulkan,VulkanFromANGLE'];
  expect(await flagsOf({ platform: 'darwin' })).toEqual(GRAPHICS.webgl);
  expect(await flagsOf()).toEqual([...GRAPHICS.webgpu, ...vulkan]);
  expect(await flagsOf({ env })).toEqual(GRAPHICS.webgpu);
  expect(await flagsOf({ env, switches: { 'ozone-platform': 'x11' } })).toEqual(expect.arrayContaining(vulkan));
  expect(await flagsOf({ switches: { 'use-angle': 'gl' } })).toEqual(['--use-angle=gl', ...GRAPHICS.webgpu]);
});

it("asks for a Windows laptop's faster GPU, unless its user asks for the other", async () => {
  const faster = ['--force_high_performance_gpu', '--force-high-performance-gpu'];
  expect(await flagsOf({ platform: 'win32' })).toEqual([...GRAPHICS.webgl, ...faster]);
  expect(await flagsOf({ platform: 'win32', switches: { force_low_power_gpu: '' } })).not.toContain(faster[0]);
});

it('starts without the experimental switches after a crash of the GPU process, and says so once', async () => {
  const userData = join(scratch(), 'RigidSAS');
  const { app, dialog } = await start({ userData });
  app.emit('child-process-gone', {}, { type: 'GPU', reason: 'clean-exit' });
  app.emit('child-process-gone', {}, { type: 'Utility', reason: 'crashed' });
  expect(await flagsOf({ userData })).toContain('--use-angle=vulkan');
  for (let k = 0; k < 2; k++) app.emit('child-process-gone', {}, { type: 'GPU', reason: 'crashed' });
  expect(await flagsOf({ userData })).toEqual(GRAPHICS.webgl);
  expect(dialog.showMessageBox.mock.calls).toMatchObject([[{ detail: expect.stringContaining(userData) }]]);
});

it("keeps the --no-sandbox that the AppImage's launcher may give it", async () => {
  expect(await flagsOf({ switches: { 'no-sandbox': '' } })).toContain('--no-sandbox');
});

it('starts without the Documents folder, and says once where the projects are', async () => {
  // Root is denied nothing, so a file stands in the way.
  const home = put(scratch(), { Documents: '' });
  vi.stubEnv('HOME', home).stubEnv('USERPROFILE', home);
  const library = join(home, 'RigidSAS-projects');
  for (const warnings of [[[{ type: 'warning', message: expect.stringContaining(library) }]], []]) {
    const { host, dialog } = await start({ env: { RIGIDSAS_LIBRARY: '' } });
    expect(dirname((await host.createProject({ name: 'A' })).folder)).toBe(library);
    expect(dialog.showMessageBox.mock.calls).toEqual(warnings);
  }
});

it('says why it cannot start when the library cannot be made', async () => {
  const { dialog, app } = launch({ env: { RIGIDSAS_LIBRARY: join(dist, 'renderer/index.html/a') } });
  await until(() => expect(app.exit).toHaveBeenCalledWith(1));
  expect(dialog.showErrorBox.mock.calls[0][1]).toContain('Cannot make the folder');
});
