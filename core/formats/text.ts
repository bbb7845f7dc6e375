// The one place where the bytes of a user's file become text.
import { UserError } from '../errors';
import { checkSize } from '../model/limits';
import { gunzipIfZipped } from './gzip';

/* eslint-disable no-control-regex -- these match bytes */
const BINARY_KINDS: readonly (readonly [magic: string | RegExp, advice: string])[] = [
  ['PK\x03\x04', 'a zip archive or a spreadsheet. Unpack it, or save the sheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Office document. Save it as text or CSV'],
  ['\x89HDF', 'an HDF5 or NeXus file. Export the curve as columns of text'],
  ['\x04\0\0\0', 'an amplitude file (.alm), which serves only as a subunit of a project'],
  ['%PDF', 'a PDF document. Give the data file itself'],
  [
    '{\\rtf',
    'a document in Rich Text Format (RTF). Save it as plain text: in TextEdit, choose Format, Make Plain Text',
  ],
  ['\x93NUMPY', 'a NumPy array, which serves only as predicted aligned errors. Export other data as columns of text'],
  [/^\x80[\x02-\x05][}(\]c\x95]/, 'a Python pickle, such as a PyMOL session. Export its structure or data as text'],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'a picture. Give the data file itself'],
  [
    /^(?:II\*\0|MM\0\*|###CBF)/,
    "an image, such as a detector's. Average it over the azimuth, and export q, I and its error",
  ],
  [/^MTZ [^]{6}\0\0/, "the structure factors of a crystal. Give the entry's coordinates"],
  [/^[^]{208}MAP [^]{2}\0\0/, 'a density map. Give an atomic structure'],
  [/^(?:(?:T\0{3}|\0{3}T)CORD|\0\0\x07[\xc9\xcb]|CDF[\x01\x02])/, 'a trajectory. Export its frames in PDB format'],
  [/^\x83[\xa7\xaa](?:encoder|version|dataBlocks)/, 'a BinaryCIF file. Download the entry in mmCIF format'],
  [/^\t\0{3}\x0eSnapGene/, 'a SnapGene file. Export the protein as FASTA'],
  [
    /^(?:7z\xbc\xaf|Rar!|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|[^]{257}ustar *\0)/,
    'an archive other than a zip. Unpack it',
  ],
];
/* eslint-enable no-control-regex */
/** The last of these marks ends within so many bytes. */
const MAGIC_BYTES = 265;

/** By its byte-order mark, or else by the zero high bytes of Latin text. */
function utf16Kind(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length >> 1, 2048);
  let [little, big] = [0, 0];
  for (let i = 0; i < 2 * pairs; i += 2) {
    if (bytes[i] && !bytes[i + 1]) little++;
    if (!bytes[i] && bytes[i + 1]) big++;
  }
  if (Math.max(little, big) <= 0.7 * pairs) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16Kind(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // UTF-8 with a stray byte still has more good characters beyond ASCII than bad ones.
    const lenient = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(0, 2 ** 20));
    const [all, bad] = [/[^\0-\x7f]/g, /\ufffd/g].map((pattern) => lenient.match(pattern)?.length ?? 0);
    const utf8 = lenient.startsWith('\ufeff') || all > 2 * bad;
    // Unless it streams, Node 20 decodes Windows-1252 as Latin-1.
    return new TextDecoder(utf8 ? 'utf-8' : 'windows-1252').decode(bytes, { stream: !utf8 });
  }
}

const ACCENTED = '[\x80-\xffŒœŠšŽžŸƒˆ˜†‡‰‚„]';
const GARBLED = new RegExp(`${ACCENTED}{3}|(?:${ACCENTED}\\S){4}|ƒ\\Sƒ|\ufffd`);

/** Whether text looks like Cyrillic, Greek or an Asian script that was decoded as Western or as UTF-8. Nothing marks a code page. */
export const looksGarbled = (text: string): boolean => GARBLED.test(text);

/** DOS ends a file with Ctrl-Z, and some programs pad the last block with zeros. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && '\0\x1a'.includes(text[end - 1])) end--;
  return text.slice(0, end).replaceAll('\x1a', '');
}

/** Unzips, decodes (UTF-8, UTF-16, else Windows-1252), drops byte-order marks and Ctrl-Z, and ends lines with \n. */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  checkSize(bytes.length, fileName);
  const plain = gunzipIfZipped(bytes, fileName);
  const start = String.fromCharCode(...plain.subarray(0, MAGIC_BYTES));
  const binary = BINARY_KINDS.find(([magic]) =>
    typeof magic === 'string' ? start.startsWith(magic) : magic.test(start),
  );
  if (binary) throw new UserError(`${fileName} is not text but ${binary[1]}.`);
  const text = withoutPadding(decode(plain));
  if (text.includes('\0')) {
    throw new UserError(`${fileName} is not a text file, or it is damaged. Check that it is the right file.`);
  }
  return text.replaceAll('\ufeff', '').replace(/\r\r?\n|[\r\u2028\u2029]/g, '\n');
}
