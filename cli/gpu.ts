// WebGPU in Node, through the optional `webgpu` package (Dawn).
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const PROBE_MILLISECONDS = 30_000;
const NAP_MILLISECONDS = 0.5;
const NO_ADAPTER = 3;
const UNLOADABLE = 4;
/** A flag of Linux's dlopen that Node does not name: the library stays loaded after it is closed. */
const RTLD_NODELETE = 0x1000;
const LOADER_FLAGS = constants.dlopen?.RTLD_NOW | RTLD_NODELETE;

const PROBE = `
const [dawn, loader] = process.argv.slice(1);
try { if (loader) process.dlopen({ exports: {} }, loader, ${LOADER_FLAGS}); } catch {}
import(dawn).then(
  async ({ create }) => process.exit((await (globalThis.gpu = create([])).requestAdapter()) ? 0 : ${NO_ADAPTER}),
  (error) => process.stdout.write(String(error.message), () => process.exit(${UNLOADABLE})),
);`;

/** What the binaries of webgpu 0.6 are linked against. */
const NEEDS: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'glibc 2.34 and a libstdc++ with GLIBCXX_3.4.30, or later ones',
  darwin: 'macOS 26 or later',
  win32: 'the Microsoft Visual C++ Redistributable',
};

/** A way to reach an adapter: a Vulkan loader to use in place of the system's, and a driver for it. */
interface Route {
  readonly loader?: string;
  readonly env?: { VK_ICD_FILENAMES: string };
}

/** The system's own drivers, and then what scripts/software-gpu.mjs has unpacked, if this is a checkout. */
function routes(): Route[] {
  const driver = ['..', '../..']
    .map((up) => join(import.meta.dirname, up, '.cache/software-gpu/vk_swiftshader_icd.json'))
    .find((path) => existsSync(path));
  if (!driver || process.platform !== 'linux') return [{}];
  const chosen = process.env.VK_ICD_FILENAMES ?? process.env.VK_DRIVER_FILES;
  const loader = join(driver, '../libvulkan.so.1');
  return [{}, chosen === undefined ? { loader, env: { VK_ICD_FILENAMES: driver } } : { loader }];
}

/**
 * The exit code and output of a process that asks for an adapter. Dawn prints its complaints straight to stderr, and a
 * bad driver can crash or hang, so only a route that has worked elsewhere is taken in this process.
 */
function probe(dawn: string, { loader = '', env }: Route): Promise<{ code: unknown; output: string }> {
  const options = { env: { ...process.env, ...env, ELECTRON_RUN_AS_NODE: '1' }, timeout: PROBE_MILLISECONDS };
  return new Promise((resolve) =>
    execFile(process.execPath, ['-e', PROBE, dawn, loader], options, (error, output) =>
      resolve({ code: error ? error.code : 0, output }),
    ),
  );
}

/** While a dispatch or a compilation is awaited, Dawn polls on every turn of the event loop. A nap in each turn frees the core. */
function napWhileWaiting(): void {
  const never = new Int32Array(new SharedArrayBuffer(4));
  let [waits, napping] = [0, false];
  function nap(): void {
    napping = waits > 0;
    if (!napping) return;
    Atomics.wait(never, 0, 0, NAP_MILLISECONDS);
    setImmediate(nap);
  }
  function napDuring<Name extends string>(
    prototype: Record<Name, (...args: never[]) => Promise<unknown>>,
    name: Name,
  ): void {
    const original = prototype[name];
    prototype[name] = function (this: unknown, ...args) {
      const result = original.apply(this, args);
      waits++;
      if (!napping) setImmediate(nap);
      napping = true;
      return result.finally(() => waits--);
    };
  }
  napDuring(GPUQueue.prototype, 'onSubmittedWorkDone');
  napDuring(GPUBuffer.prototype, 'mapAsync');
  napDuring(GPUDevice.prototype, 'createComputePipelineAsync');
}

async function take({ loader, env }: Route): Promise<GPU> {
  Object.assign(process.env, env);
  try {
    if (loader) process.dlopen({ exports: {} }, loader, LOADER_FLAGS);
  } catch {
    // Node objects that it is no add-on. It is loaded all the same, and Dawn now finds it by name.
  }
  const { create, globals } = await import('webgpu');
  Object.assign(globalThis, globals);
  napWhileWaiting();
  return create([]);
}

function whyUnloadable(loaderError: string): string {
  const [cause, needs] = [loaderError.replace(/\s+/g, ' ').trim(), NEEDS[process.platform]];
  return `The optional package "webgpu" does not load on this system (${cause}).${needs ? ` It needs ${needs}.` : ''}`;
}

async function findGpu(): Promise<GPU | string> {
  let dawn: string;
  try {
    dawn = pathToFileURL(createRequire(import.meta.url).resolve('webgpu')).href;
  } catch {
    return 'The optional package "webgpu" is not installed.';
  }
  let crashed = false;
  for (const route of routes()) {
    const { code, output } = await probe(dawn, route);
    if (code === 0) return take(route);
    if (code === UNLOADABLE) return whyUnloadable(output);
    crashed ||= code !== NO_ADAPTER;
  }
  return crashed ? 'The graphics driver crashed or hung when it was asked for a GPU.' : 'No GPU adapter was found.';
}

/** Kept for the life of the process: Dawn frees its devices when this object is collected. */
let found: Promise<GPU | string> | undefined;

/** The WebGPU entry point, or a sentence that says why there is none. */
export async function nodeGpu(): Promise<GPU | string> {
  return (found ??= findGpu());
}
