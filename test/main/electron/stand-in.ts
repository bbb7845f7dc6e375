// A stand-in for the `electron` module. It holds the app to the order of calls that Electron's documentation asks for.
import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

const spies = (...names) => Object.fromEntries(names.map((name) => [name, vi.fn()]));

export function standIn({ isFirstInstance = true, switches = {}, userData = '/userData' } = {}) {
  const state = { isReady: false, switches: { ...switches }, blockers: new Set(), handlers: {}, exposed: {} };
  const onlyIf = (isReady, action = () => {}) =>
    vi.fn((...args) => {
      if (state.isReady !== isReady) throw new Error(`Called ${isReady ? 'before' : 'after'} the app was ready`);
      return action(...args);
    });
  /** Emits an event that can be prevented, and says whether it was. */
  const emit = (emitter, name, details, ...args) => {
    const preventDefault = vi.fn();
    emitter.emit(name, { ...details, preventDefault }, ...args);
    return preventDefault.mock.calls.length > 0;
  };
  const ready = Promise.resolve().then(() => void (state.isReady = true));

  const app = Object.assign(new EventEmitter(), spies('quit', 'exit', 'setAboutPanelOptions'), {
    whenReady: () => ready,
    requestSingleInstanceLock: vi.fn(() => isFirstInstance),
    enableSandbox: onlyIf(false, () => delete state.switches['no-sandbox']),
    getPath: (name) => (name === 'userData' ? userData : `/${name}`),
    commandLine: {
      appendSwitch: onlyIf(false, (name, value = '') => (state.switches[name] = value)),
      hasSwitch: (name) => name in state.switches,
      getSwitchValue: (name) => state.switches[name] ?? '',
    },
  });
  const ipcRenderer = Object.assign(new EventEmitter(), {
    async invoke(channel, ...args) {
      const sender = state.window.webContents;
      const event = { sender, senderFrame: { url: state.url, parent: null } };
      return structuredClone(await state.handlers[channel](event, ...structuredClone(args)));
    },
  });

  class BrowserWindow extends EventEmitter {
    destroyed = false;
    webContents = Object.assign(new EventEmitter(), spies('setWindowOpenHandler', 'reload'), {
      send: (channel, message) => ipcRenderer.emit(channel, { sender: ipcRenderer }, structuredClone(message)),
    });
    constructor(options) {
      super();
      onlyIf(true)();
      state.window = Object.assign(this, { options }, spies('setProgressBar', 'restore', 'focus'));
      emit(app, 'web-contents-created', {}, this.webContents);
    }
    loadURL = async (url) => void (state.url = url);
    isMinimized = () => true;
    isDestroyed = () => this.destroyed;
    close = () => emit(this, 'close') || this.destroy();
    destroy() {
      this.destroyed = true;
      app.emit('window-all-closed');
    }
  }

  const electron = {
    app,
    BrowserWindow,
    ipcRenderer,
    ipcMain: { handle: (channel, handler) => (state.handlers[channel] = handler) },
    contextBridge: { exposeInMainWorld: (name, api) => (state.exposed[name] = api) },
    protocol: { registerSchemesAsPrivileged: onlyIf(false), handle: onlyIf(true) },
    session: {
      defaultSession: {
        ...spies('setPermissionRequestHandler', 'setPermissionCheckHandler', 'setSpellCheckerEnabled'),
        webRequest: spies('onBeforeRequest'),
      },
    },
    Menu: {
      buildFromTemplate: (template) => template,
      setApplicationMenu: onlyIf(true, (menu) => (state.menu = menu)),
    },
    dialog: spies('showMessageBox', 'showOpenDialog', 'showSaveDialog', 'showErrorBox'),
    shell: spies('showItemInFolder', 'openPath'),
    nativeTheme: { shouldUseDarkColors: false },
    powerSaveBlocker: {
      start(type) {
        state.blockers.add(type);
        return 0;
      },
      stop: (id) => id === 0 && state.blockers.clear(),
    },
  };
  return { ...electron, electron, state, emit };
}
