// The files in a zip, such as a prediction server hands out. Each is unpacked only when it is read.
import { inflateSync } from 'fflate';
import { UserError } from '../../errors';
import { checkSize } from '../../model/limits';
import { crc32 } from '../gzip';
import { baseName, isStructureName, type NamedBytes } from '../names';
import { looksLikeZip, membersOf, STORED, type ZipMember } from '../zip-members';

/** Without hidden files, and none if it is no zip or is damaged. */
function listed(bytes: Uint8Array): ZipMember[] {
  try {
    return looksLikeZip(bytes)
      ? [...membersOf(bytes)].filter(({ path }) => !/(^|\/)(\.(?!\/)|__MACOSX)|\/$/.test(path))
      : [];
  } catch {
    return [];
  }
}

/** An exported project holds structures too. */
export function isPredictionArchive(bytes: Uint8Array): boolean {
  const paths = listed(bytes).map(({ path }) => path);
  return paths.some(isStructureName) && !paths.some((path) => baseName(path) === 'project.json');
}

function contentOf({ path, method, size, crc, packed }: ZipMember, file: string): Uint8Array {
  checkSize(size, `${path} in ${file}`);
  try {
    const content = method === STORED ? packed : inflateSync(packed, { out: new Uint8Array(size) });
    if (crc32(content) === crc) return content;
  } catch {
    // Reported like a wrong checksum.
  }
  throw new UserError(`${file} is damaged at ${path}, or has a password. Download it again.`);
}

export const filesInZip = ({ name, bytes }: NamedBytes): { path: string; read(): Uint8Array }[] =>
  listed(bytes).map((member) => ({ path: member.path, read: () => contentOf(member, name) }));
