// All that the page gets of Electron: one way to call and one way to listen. A sandboxed preload is CommonJS.
import { contextBridge, ipcRenderer } from 'electron';
import { BRIDGE_NAME, CHANNELS, type Bridge } from '../../core/api/wire';

const bridge: Bridge = {
  call: (name, args) => ipcRenderer.invoke(CHANNELS.call, name, args),
  // The IPC event stays on this side, since it leads back to ipcRenderer.
  listen: (listener) => void ipcRenderer.on(CHANNELS.event, (_, event) => listener(event)),
};

contextBridge.exposeInMainWorld(BRIDGE_NAME, bridge);
