// The GPU back end for tests, on whatever adapter there is: after the set-up, at least SwiftShader on Linux x64.
import { nodeGpu } from '../../cli/gpu';
import { findAdapter } from '../../core/backends/gpu/adapter';
import { gpuBackend } from '../../core/backends/gpu/gpu-backend';
import { describeWith } from './requirements';

export const hasGpu = typeof (await nodeGpu()) !== 'string';

export const describeWithGpu = (name, body) =>
  describeWith('a WebGPU adapter (scripts/software-gpu.mjs unpacks one on Linux x64)', hasGpu, name, body);

/**
 * A Backend for a packed problem; call its `dispose()` when done. SwiftShader takes about 3 s to compile each.
 * `threads` and `subgroups` replace the workgroup that suits the adapter, and `onDevice` is handed the GPUDevice.
 */
export async function gpuBackendFor(packed, { onDevice = () => {}, ...wanted } = {}) {
  const adapter = await findAdapter({ gpu: () => watchedGpu(onDevice) });
  if (typeof adapter === 'string') throw new Error(adapter);
  const workgroup = { ...adapter.workgroup, ...wanted };
  workgroup.subgroups &&= adapter.workgroup.subgroups;
  return gpuBackend({ ...adapter, workgroup }, packed);
}

/** The real entry point, but every device passes through `onDevice`, which may spy on it or break it. */
export async function watchedGpu(onDevice) {
  const gpu = await nodeGpu();
  if (typeof gpu === 'string') return gpu;
  return {
    wgslLanguageFeatures: gpu.wgslLanguageFeatures,
    async requestAdapter(options) {
      const adapter = await gpu.requestAdapter(options);
      const { info, features, limits } = adapter;
      async function requestDevice(descriptor) {
        const device = await adapter.requestDevice(descriptor);
        onDevice(device, descriptor);
        return device;
      }
      return { info, features, limits, requestDevice };
    },
  };
}
