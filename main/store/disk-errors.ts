// Turns the system's file errors into messages that say what to do.
import { UserError } from '../../core/errors';

const FORBIDDEN = 'permission is denied. Change its permissions, or work on a copy in a folder of your own.';
const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full. Free some space and try again.',
  EDQUOT: 'your disk quota is used up. Free some space and try again.',
  EFBIG: 'the file is larger than this disk or account allows. Use another disk.',
  EROFS: 'the disk is read-only. Work on a copy in a folder of your own.',
  EACCES: FORBIDDEN,
  EPERM: FORBIDDEN,
  EBUSY: 'another program is using it. Close that program and try again.',
  ENOENT: 'it, or its folder, does not exist. Check whether it was moved or deleted.',
  ENOTDIR: 'a part of that path is a file, not a folder. Choose another place.',
  EEXIST: 'a file of that name is in the way. Move it, or choose another place.',
  EISDIR: 'it is a folder, not a file.',
  ELOOP: 'its links lead in a circle. Replace the link with the file itself.',
  ENAMETOOLONG: 'its name is too long. Choose a shorter one.',
  EIO: 'the disk reports a fault. Check the drive or the network share.',
};

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? '';

/** Does `action`. If the disk refuses, the message starts "Cannot `verb` `path`". */
export async function onDisk<T>(verb: string, path: string, action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    const isFromSystem = error instanceof Error && 'syscall' in error;
    const cause = CAUSES[codeOf(error)] ?? (isFromSystem && `the system reports ${codeOf(error)}. Check the drive.`);
    throw cause ? new UserError(`Cannot ${verb} ${path}: ${cause}`, { cause: error }) : error;
  }
}

/** Undefined where the file or folder is not there. */
export async function ifPresent<T>(attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error))) return undefined;
    throw error;
  }
}
