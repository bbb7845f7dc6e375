// Plain data as JSON that gives back the very same numbers: Float64Arrays, infinities and −0 too.

type Tagged = { float64: string } | { number: string };

function toBase64({ buffer, byteOffset, byteLength }: Float64Array): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}

function tagged(_: string, value: unknown): unknown {
  if (value instanceof Float64Array) return { float64: toBase64(value) };
  if (ArrayBuffer.isView(value)) throw new TypeError(`A ${value.constructor.name} cannot be stored.`);
  if (Object.is(value, -0)) return { number: '-0' };
  return typeof value === 'number' && !Number.isFinite(value) ? { number: `${value}` } : value;
}

function untagged(_: string, value: Tagged | null): unknown {
  if (typeof value !== 'object' || !value) return value;
  if ('float64' in value)
    return new Float64Array(Uint8Array.from(atob(value.float64), (one) => one.charCodeAt(0)).buffer);
  return 'number' in value && typeof value.number === 'string' ? Number(value.number) : value;
}

export const formatExactly = (value: unknown): string => JSON.stringify(value, tagged);
export const parseExactly = (text: string): unknown => JSON.parse(text, untagged);
