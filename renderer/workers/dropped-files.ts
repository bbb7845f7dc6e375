// The files that are dropped or chosen, as the core takes them.
import { isArchiveName } from '../../core/api/archives';
import { messageOf, UserError } from '../../core/errors';
import { checkSize, LIMITS } from '../../core/model/limits';
import { gatherFiles, type Gathered } from '../../core/setup/gather-files';
import type { GivenFile } from '../../core/setup/given-files';
import { hasPlddt } from '../../core/setup/predictions';

export const givenFile = (file: File): GivenFile => ({
  name: file.name,
  async read() {
    checkSize(file.size, file.name, isArchiveName(file.name) ? LIMITS.archiveBytes : LIMITS.fileBytes);
    const content = await file.arrayBuffer().catch((error) => {
      throw new UserError(`${file.name} cannot be read: ${messageOf(error)}`);
    });
    return new Uint8Array(content);
  },
});

/** Domains are only proposed in the app, so a structure that looks like a prediction counts as one. */
export async function gatherDropped(dropped: readonly { file: File; folder?: string }[]): Promise<Gathered> {
  const gathered = await gatherFiles(
    dropped.map(({ file, folder }) => ({
      ...givenFile(file),
      ...(folder && { name: `${folder}/${file.name}`, source: folder, isNested: file.name.includes('/') }),
    })),
  );
  const files = [];
  for (const file of gathered.files)
    files.push(
      file.kind === 'structure' && !file.isPrediction
        ? { ...file, isPrediction: await hasPlddt(file.bytes, file.name) }
        : file,
    );
  return { ...gathered, files };
}
