// Names of files and folders that every system accepts, so that a project can be moved anywhere.

const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;
/** Most file systems allow 255 bytes, and a character takes up to four. */
const LONGEST = 60;

/** One path segment, neither hidden nor empty. A name that is already such stays as it is. */
export function safeName(name: string): string {
  const plain = name.replace(/[\p{Cc}\p{Cs}<>:"/\\|?*]+/gu, '_').replace(/^[.\s]+|[.\s]+$/g, '');
  const letters = [...plain];
  const short =
    Buffer.byteLength(plain) > 4 * LONGEST ? letters.toSpliced(LONGEST / 2, letters.length - LONGEST) : letters;
  return (DEVICE.test(plain) ? '_' : '') + short.join('') || 'untitled';
}

/** For a project's folder or zip: easy to type in a shell, such as "actin-dbp-copy". */
export function slugOf(name: string): string {
  const words = name.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return safeName([...words.join('-')].slice(0, 48).join(''));
}

/** The first of `stem`, `stem`-2, `stem`-3 and so on that suits. */
export async function firstSuitable(stem: string, suits: (name: string) => Promise<boolean>): Promise<string> {
  for (let number = 1; ; number++) {
    const name = number === 1 ? stem : `${stem}-${number}`;
    if (await suits(name)) return name;
  }
}
