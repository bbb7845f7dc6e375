// A short digest, to tell data apart. It is no defence against a forger.

/** After FNV-1a. Numbers are rounded to f32, so that a last bit that differs between machines does not count. */
export function hashOf(...parts: (ArrayLike<number> | string)[]): string {
  let hash = 0x811c9dc5;
  for (const part of parts) {
    const values = Float32Array.from(typeof part === 'string' ? new TextEncoder().encode(part) : part);
    for (const word of new Uint32Array(values.buffer)) hash = Math.imul(hash ^ word ^ (hash >>> 15), 0x01000193);
  }
  return (hash >>> 0).toString(16);
}
