// Files that the user picks, and files that the user is given.
import { isArchiveName } from '../../core/api/archives';
import { messageOf } from '../../core/errors';
import type { NamedBytes } from '../../core/formats/names';
import { checkSize, LIMITS } from '../../core/model/limits';
import { host } from '../state/host';
import { notify } from '../state/toasts';

/** For a file whose name is its path within a dropped folder, the name of that folder. */
export const droppedFolders = new WeakMap<File, string>();

/** A file that is far too large is refused before it is read. */
export async function bytesOf(file: File): Promise<Uint8Array> {
  checkSize(file.size, file.name, isArchiveName(file.name) ? LIMITS.archiveBytes : LIMITS.fileBytes);
  return new Uint8Array(await file.arrayBuffer());
}

/** One that cannot be read does not stop the others. */
export async function readEach(given: readonly File[]): Promise<{ files: NamedBytes[]; faults: string[] }> {
  const files: NamedBytes[] = [];
  const faults: string[] = [];
  for (const file of given) {
    await bytesOf(file).then(
      (bytes) => files.push({ name: file.name, bytes }),
      (error) => faults.push(faultOf(file.name, error)),
    );
  }
  return { files, faults };
}

/** The error's message, with the name of the file if it lacks that. */
export function faultOf(name: string, error: unknown): string {
  return messageOf(error).includes(name) ? messageOf(error) : `${name}: ${messageOf(error)}`;
}

/** Tells which of several files were left out, and what became of the `others`. */
export function tellLeftOut(verb: 'added' | 'imported', faults: readonly string[], others: number): void {
  const rest = others > 0 ? [`The other ${others > 1 ? `${others} files were` : 'file was'} ${verb}.`] : [];
  if (faults.length > 0) notify({ tone: 'error', text: `Not ${verb}: ${[...faults, ...rest].join('\n')}` });
}

/** Empty if the user cancelled. */
export function pickFiles({ accept = '', multiple = true } = {}): Promise<File[]> {
  return new Promise((resolve) => {
    const input = document.createElement('input');
    Object.assign(input, { type: 'file', accept, multiple });
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

/** Offers a file to the user, under a name that any file system accepts. */
export async function saveAs(name: string, content: string | Uint8Array | Blob): Promise<void> {
  const bytes = new Uint8Array(await new Blob([content as BlobPart]).arrayBuffer());
  await host.saveFile({ name: name.replace(/[\\/:*?"<>|\p{Cc}]+/gu, '_').slice(-200), bytes });
}
