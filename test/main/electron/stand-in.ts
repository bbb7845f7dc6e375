// A stand-in for the `electron` module. It holds the app to the order of calls that Electron's documentation asks for, and is itself
// held to Electron's types by desktop.test.ts.
import type * as Electron from 'electron';
import { EventEmitter } from 'node:events';
import { vi, type Mock } from 'vitest';

/** Each name must be a member of that type. */
const spiesOf =
  <Type>() =>
  <Name extends keyof Type>(...names: Name[]) =>
    Object.fromEntries(names.map((name) => [name, vi.fn()])) as Record<Name, Mock>;

type Item = Electron.MenuItemConstructorOptions;
type Handler = Parameters<Electron.IpcMain['handle']>[1];
type Some<Type> = Partial<Type>;

interface State {
  isReady: boolean;
  switches: Record<string, string>;
  blockers: Set<string>;
  handlers: Record<string, Handler>;
  exposed: Record<string, unknown>;
  menu?: Item[];
  url?: string;
  window?: { readonly webContents: EventEmitter };
}

const asBuilt = (items: Item[]): object => ({
  items: items.map((item) => ({ ...item, submenu: item.submenu && asBuilt(item.submenu as Item[]) })),
});

export function standIn({ isFirstInstance = true, switches = {}, userData = '/userData' } = {}) {
  const state: State = { isReady: false, switches: { ...switches }, blockers: new Set(), handlers: {}, exposed: {} };
  const onlyIf = <Args extends unknown[]>(isReady: boolean, action: (...args: Args) => void = () => {}) =>
    vi.fn((...args: Args) => {
      if (state.isReady !== isReady) throw new Error(`Called ${isReady ? 'before' : 'after'} the app was ready`);
      return action(...args);
    });
  /** Emits an event that can be prevented, and says whether it was. */
  const emit = (emitter: EventEmitter, name: string, details?: object, ...args: unknown[]) => {
    const preventDefault = vi.fn();
    emitter.emit(name, { ...details, preventDefault }, ...args);
    return preventDefault.mock.calls.length > 0;
  };
  const ready = Promise.resolve().then(() => void (state.isReady = true));

  const commandLine = {
    appendSwitch: onlyIf(false, (name: string, value: string = '') => (state.switches[name] = value)),
    hasSwitch: (name) => name in state.switches,
    getSwitchValue: (name) => state.switches[name] ?? '',
  } satisfies Some<Electron.CommandLine>;
  const app = Object.assign(
    new EventEmitter(),
    spiesOf<Electron.App>()('quit', 'exit', 'setAboutPanelOptions'),
    { commandLine },
    {
      whenReady: () => ready,
      requestSingleInstanceLock: vi.fn(() => isFirstInstance),
      enableSandbox: onlyIf(false, () => delete state.switches['no-sandbox']),
      getPath: (name) => (name === 'userData' ? userData : `/${name}`),
    } satisfies Some<Electron.App>,
  );
  const ipcRenderer = Object.assign(new EventEmitter(), {
    async invoke(channel, ...args) {
      const event = { sender: state.window!.webContents, senderFrame: { url: state.url, parent: null } };
      return structuredClone(
        await state.handlers[channel](event as Electron.IpcMainInvokeEvent, ...structuredClone(args)),
      );
    },
  } satisfies Some<Electron.IpcRenderer>);

  class BrowserWindow
    extends EventEmitter
    implements Pick<Electron.BrowserWindow, 'loadURL' | 'isMinimized' | 'isDestroyed' | 'close' | 'destroy'>
  {
    static getAllWindows = () => [state.window];
    destroyed = false;
    webContents = Object.assign(new EventEmitter(), spiesOf<Electron.WebContents>()('setWindowOpenHandler', 'reload'), {
      send: (channel, message) => void ipcRenderer.emit(channel, { sender: ipcRenderer }, structuredClone(message)),
    } satisfies Some<Electron.WebContents>);
    constructor(options: Electron.BrowserWindowConstructorOptions) {
      super();
      onlyIf(true)();
      state.window = Object.assign(
        this,
        { options },
        spiesOf<Electron.BrowserWindow>()('setProgressBar', 'restore', 'focus'),
      );
      emit(app, 'web-contents-created', {}, this.webContents);
    }
    loadURL = async (url: string) => void (state.url = url);
    isMinimized = () => true;
    isDestroyed = () => this.destroyed;
    close = () => void (emit(this, 'close') || this.destroy());
    destroy() {
      this.destroyed = true;
      app.emit('window-all-closed');
    }
  }

  const electron = {
    app,
    BrowserWindow,
    ipcRenderer,
    ipcMain: {
      handle: (channel, handler) => void (state.handlers[channel] = handler),
    } satisfies Some<Electron.IpcMain>,
    contextBridge: {
      exposeInMainWorld: (name, api) => void (state.exposed[name] = api),
    } satisfies Some<Electron.ContextBridge>,
    protocol: { registerSchemesAsPrivileged: onlyIf(false), handle: onlyIf(true) } satisfies Some<Electron.Protocol>,
    session: {
      defaultSession: {
        ...spiesOf<Electron.Session>()(
          'setPermissionRequestHandler',
          'setPermissionCheckHandler',
          'setSpellCheckerEnabled',
        ),
        webRequest: spiesOf<Electron.WebRequest>()('onBeforeRequest'),
      },
    },
    Menu: {
      buildFromTemplate: (template: Item[]) => template,
      setApplicationMenu: onlyIf(true, (menu: Item[]) => (state.menu = menu)),
      getApplicationMenu: () => asBuilt(state.menu!),
    } satisfies Partial<Record<keyof typeof Electron.Menu, unknown>>,
    dialog: spiesOf<Electron.Dialog>()('showMessageBox', 'showOpenDialog', 'showSaveDialog', 'showErrorBox'),
    shell: spiesOf<Electron.Shell>()('showItemInFolder', 'openPath'),
    nativeTheme: { shouldUseDarkColors: false } satisfies Some<Electron.NativeTheme>,
    powerSaveBlocker: {
      start(type) {
        state.blockers.add(type);
        return 0;
      },
      stop: (id) => id === 0 && (state.blockers.clear(), true),
    } satisfies Some<Electron.PowerSaveBlocker>,
  } satisfies Partial<Record<keyof typeof Electron, unknown>>;
  return { ...electron, electron, state, emit };
}
