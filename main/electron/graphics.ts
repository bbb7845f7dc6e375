// The switches with which Chromium reaches the GPU. Those for Linux are experimental, and are left off once they have crashed.
import { app, dialog } from 'electron';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PROGRAM } from '../../core/program';

/** Each release has another Chromium, and so another try. */
const crashMark = (): string => join(app.getPath('userData'), `gpu-crashed-${PROGRAM.version}`);

/** As gpuweb's page "Implementation Status" gives them. Vulkan without ANGLE on it fails on many machines: gpuweb's issue 5022. */
function enableWebGpuOnLinux(): void {
  const { commandLine } = app;
  commandLine.appendSwitch('enable-unsafe-webgpu');
  const isWaylandSession = process.env.XDG_SESSION_TYPE === 'wayland' || Boolean(process.env.WAYLAND_DISPLAY);
  const isX11 = commandLine.getSwitchValue('ozone-platform') === 'x11' || !isWaylandSession;
  // Under Wayland, Vulkan leaves the window blank.
  if (!isX11 || !['', 'vulkan'].includes(commandLine.getSwitchValue('use-angle'))) return;
  const features = [commandLine.getSwitchValue('enable-features'), 'Vulkan', 'VulkanFromANGLE'];
  commandLine.appendSwitch('use-angle', 'vulkan');
  commandLine.appendSwitch('enable-features', features.filter(Boolean).join());
}

/** Chromium ends a GPU process that hangs, so that counts too. One that merely finds no driver needs no message. */
function rememberCrash(mark: string): void {
  app.on('child-process-gone', (_event, { type, reason }) => {
    if (type !== 'GPU' || !['crashed', 'abnormal-exit', 'launch-failed'].includes(reason) || existsSync(mark)) return;
    try {
      mkdirSync(dirname(mark), { recursive: true });
      writeFileSync(mark, 'While this file exists, the app starts without its experimental GPU switches.\n');
    } catch {
      return;
    }
    if (reason !== 'crashed') return;
    const message = `The graphics driver crashed. From its next start, ${PROGRAM.name} uses safer graphics settings.`;
    const detail = `Searches may then run on the CPU. To try the GPU again, delete ${mark}.`;
    void app.whenReady().then(() => dialog.showMessageBox({ type: 'warning', message, detail }));
  });
}

/** Before the app is ready. */
export function enableGraphics(): void {
  const { commandLine } = app;
  // Without a GPU, Chromium draws WebGL only with this. It is unsafe for untrusted pages, and the app shows only its own.
  commandLine.appendSwitch('enable-unsafe-swiftshader');
  // On Windows, Chromium ignores a page's powerPreference, and gives it the GPU that it started on. The first spelling is
  // that of Electron's manual, and the second Chromium's own.
  if (process.platform === 'win32' && !commandLine.hasSwitch('force_low_power_gpu'))
    for (const name of ['force_high_performance_gpu', 'force-high-performance-gpu']) commandLine.appendSwitch(name);
  if (process.platform !== 'linux' || existsSync(crashMark())) return;
  enableWebGpuOnLinux();
  rememberCrash(crashMark());
}
