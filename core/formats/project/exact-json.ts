// Plain data as JSON that gives back the very same numbers: arrays of floats, infinities and −0 too.

type Tagged = { float64: string } | { float32: string } | { number: string };

function toBase64({ buffer, byteOffset, byteLength }: Float64Array | Float32Array): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 8192));
  return btoa(text);
}

function fromBase64(text: string): ArrayBuffer {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes.buffer;
}

function tagged(_: string, value: unknown): unknown {
  if (value instanceof Float64Array) return { float64: toBase64(value) };
  if (value instanceof Float32Array) return { float32: toBase64(value) };
  if (ArrayBuffer.isView(value)) throw new TypeError(`A ${value.constructor.name} cannot be stored.`);
  if (Object.is(value, -0)) return { number: '-0' };
  return typeof value === 'number' && !Number.isFinite(value) ? { number: `${value}` } : value;
}

function untagged(_: string, value: Tagged | null): unknown {
  if (typeof value !== 'object' || !value) return value;
  if ('float64' in value) return new Float64Array(fromBase64(value.float64));
  if ('float32' in value) return new Float32Array(fromBase64(value.float32));
  return 'number' in value && typeof value.number === 'string' ? Number(value.number) : value;
}

export const formatExactly = (value: unknown): string => JSON.stringify(value, tagged);
export const parseExactly = (text: string): unknown => JSON.parse(text, untagged);
