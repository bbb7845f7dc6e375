// An array of floating-point numbers in NumPy's .npy format, versions 1 to 3, as numpy.lib.format describes it.
import { UserError } from '../errors';

export interface NumpyArray {
  readonly shape: readonly number[];
  /** In the file's own order. */
  at(index: number): number;
  /** The first index changes fastest. */
  readonly isColumnMajor: boolean;
}

const MAGIC = '\x93NUMPY';

export const looksLikeNumpy = (bytes: Uint8Array): boolean =>
  String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;

/** Node 20 has no getFloat16. */
function fromHalf(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

/** Undefined for an array of anything else, such as integers or Python's objects. */
export function readNumpy(bytes: Uint8Array, file: string): NumpyArray | undefined {
  const damaged = new UserError(`${file} is a NumPy file that is damaged or cut short. Copy or download it again.`);
  if (bytes.length < 12 || !looksLikeNumpy(bytes)) throw damaged;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, Math.min(start, 2 ** 16)));
  const [, sizes] = /'shape':\s*\(([\d\s,L]*)\)/.exec(header) ?? [];
  if (sizes === undefined) throw damaged;
  const [, order, width] = /'descr':\s*'([<>])f([248])'/.exec(header) ?? [];
  if (!width) return undefined;
  const shape = Array.from(sizes.matchAll(/\d+/g), Number);
  if (start + shape.reduce((a, b) => a * b, Number(width)) > bytes.length) throw damaged;
  const little = order === '<';
  const at = {
    2: (i: number) => fromHalf(view.getUint16(start + 2 * i, little)),
    4: (i: number) => view.getFloat32(start + 4 * i, little),
    8: (i: number) => view.getFloat64(start + 8 * i, little),
  }[width]!;
  return { shape, at, isColumnMajor: /'fortran_order':\s*True/.test(header) };
}
