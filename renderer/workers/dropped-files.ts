// The files that are dropped or chosen, as the core takes them.
import { isArchiveName } from '../../core/api/archives';
import { messageOf, UserError } from '../../core/errors';
import { decodeText } from '../../core/formats/text';
import { checkSize, LIMITS } from '../../core/model/limits';
import { alternativesAmong, type Alternatives } from '../../core/setup/alternatives';
import { gatherFiles, type Gathered } from '../../core/setup/gather-files';
import type { GivenFile } from '../../core/setup/given-files';
import { hasPlddt, residuesIn } from '../../core/setup/predictions';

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

type Dropped = readonly { file: File; folder?: string }[];

const givenFiles = (dropped: Dropped): GivenFile[] =>
  dropped.map(({ file, folder }) => ({
    ...givenFile(file),
    ...(folder && { name: `${folder}/${file.name}`, source: folder, isNested: file.name.includes('/') }),
  }));

export async function modelsDropped(dropped: Dropped): Promise<Omit<Alternatives, 'others'>> {
  const { settings, files } = await alternativesAmong(givenFiles(dropped));
  return { settings, files };
}

/** Fewer files of one sequence may well be the copies in an oligomer. */
const FEWEST_POSES = 7;

/** Whether they are several models of one sample, with no more than its curves. */
function areAlternatives({ files, remarks }: Gathered): boolean {
  const structures = files.filter(({ kind }) => kind === 'structure');
  if (!files.every(({ kind }) => ['structure', 'curve', 'pae'].includes(kind))) return false;
  if (structures.length === 1) return remarks.some(({ code }) => code === 'alternative-models');
  return (
    structures.length >= FEWEST_POSES &&
    new Set(structures.map(({ bytes, name }) => residuesIn(decodeText(bytes, name)))).size === 1
  );
}

/** Domains are only proposed in the app, so a structure that looks like a prediction counts as one. */
export async function gatherDropped(dropped: Dropped): Promise<Gathered & { areAlternatives: boolean }> {
  const gathered = await gatherFiles(givenFiles(dropped));
  const files = [];
  for (const file of gathered.files)
    files.push(
      file.kind === 'structure' && !file.isPrediction
        ? { ...file, isPrediction: await hasPlddt(file.bytes, file.name) }
        : file,
    );
  return { ...gathered, files, areAlternatives: areAlternatives(gathered) };
}
