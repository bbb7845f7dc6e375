// A device whose faults are noticed. Any fault, once it has happened, fails all that follows.

/** WebGPU's default limits: on a storage binding, and on the workgroups of a dispatch. */
export const BINDING_BYTES = 2 ** 27;
export const MOST_WORKGROUPS = 65535;
export const NO_MEMORY = 'its memory ran out';

export class WatchedDevice {
  private readonly waiting = new Set<(error: Error) => void>();
  private failure?: Error;

  constructor(readonly handle: GPUDevice) {
    void handle.lost.then(({ message }) => this.fail(`the device was lost: ${message}`));
    handle.addEventListener('uncapturederror', (event) => {
      event.preventDefault();
      this.fail(event.error.message);
    });
  }

  async compile(code: string): Promise<GPUComputePipeline> {
    const module = await this.checked(() => this.handle.createShaderModule({ code }));
    return this.watch(this.handle.createComputePipelineAsync({ layout: 'auto', compute: { module } }));
  }

  protected fail(cause: string): Error {
    this.failure ??= new Error(cause.trim().split('\n')[0].replace(/[.:]$/, ''));
    for (const reject of this.waiting) reject(this.failure);
    return this.failure;
  }

  /** A lost device may answer as if all were well, or never. */
  watch<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      if (this.failure) reject(this.failure);
      promise.then(resolve, reject).finally(() => this.waiting.delete(reject));
    });
  }

  /** WebGPU does not throw when memory runs out: it hands back a buffer that does nothing. */
  protected async attempt<T>(allocate: () => T): Promise<{ made: T; fitted: boolean }> {
    this.handle.pushErrorScope('validation');
    this.handle.pushErrorScope('out-of-memory');
    const made = allocate();
    const [memory, other] = await this.watch(Promise.all([this.handle.popErrorScope(), this.handle.popErrorScope()]));
    if (other && !memory) throw this.fail(other.message);
    return { made, fitted: !memory };
  }

  async checked<T>(allocate: () => T): Promise<T> {
    const { made, fitted } = await this.attempt(allocate);
    if (!fitted) throw this.fail(NO_MEMORY);
    return made;
  }

  write(buffer: GPUBuffer, words: Uint32Array, at = 0): void {
    this.handle.queue.writeBuffer(buffer, 4 * at, words.buffer as ArrayBuffer, words.byteOffset, words.byteLength);
  }

  submit(encode: (encoder: GPUCommandEncoder) => void): void {
    const encoder = this.handle.createCommandEncoder();
    encode(encoder);
    this.handle.queue.submit([encoder.finish()]);
  }

  close(): void {
    this.fail('the device was closed');
    this.handle.destroy();
  }
}
