// `rigidsas inspect`: recognises a file by its content, and prints how it is read.
import { stat } from 'node:fs/promises';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isUserError, UserError } from '../../core/errors';
import { isPredictionArchive } from '../../core/formats/alphafold/archive';
import { SideFile } from '../../core/formats/alphafold/pae';
import { refuseControlFile } from '../../core/formats/atsas/control-files';
import type { Radiation } from '../../core/formats/curve/radiation';
import { gunzipIfZipped } from '../../core/formats/gzip';
import { refuseOtherFormat } from '../../core/formats/other-formats';
import { looksLikeProject } from '../../core/formats/project/project';
import { recogniseFile, type FileKind } from '../../core/formats/recognise-file';
import { decodeText } from '../../core/formats/text';
import { remarkLines, remarksOf } from '../../core/model/diagnostics';
import { gatherFiles } from '../../core/setup/gather-files';
import { filesAt, readUserFile } from '../files';
import { inspectCurve } from './curves';
import type { Inspection } from './inspection';
import { inspectAmplitudes, inspectContacts, inspectCrossLinks } from './other-files';
import { inspectPae, inspectRigidParts, inspectSequences, inspectStructure } from './other-files';
import { inspectProject } from './project';

/** What `rigidsas new` would take from a zip or a folder. Undefined if that is nothing. */
async function inspectCollection(path: string): Promise<Inspection | undefined> {
  const { files, remarks } = await gatherFiles(await filesAt([path]).catch(() => []));
  if (!files.some(({ isPrediction }) => isPrediction) && (await stat(path)).isDirectory()) return undefined;
  const facts = { files: files.map(({ name, kind }) => ({ name, kind })) };
  return { kind: 'files', facts, lines: files.map(({ name, kind }) => `${name}: ${kind}`), diagnostics: remarks };
}

/** Content decides. A file that is of no kind gets the complaint of the reader that its name or its start suggests. */
function kindOf(bytes: Uint8Array, path: string): FileKind['kind'] | 'project' {
  if (looksLikeProject(path, bytes)) return 'project';
  try {
    return recogniseFile(path, bytes).kind;
  } catch (error) {
    if (!isUserError(error) || error instanceof SideFile) throw error;
    const text = decodeText(bytes, path);
    if (text.trim() === '') throw error;
    refuseControlFile(text, path);
    refuseOtherFormat(text, path);
    if (/^\s*\{/.test(text) || /\.json$/i.test(path)) return 'project';
    if (/\.cnd$/i.test(path)) return 'contacts';
    if (/\.(pdb\d*|ent|cif|mmcif)(\.gz)?$/i.test(path)) return 'structure';
    throw error;
  }
}

export async function inspect(path: string, radiation?: Radiation): Promise<Inspection> {
  if ((await stat(path).catch(() => undefined))?.isDirectory())
    return (!existsSync(join(path, 'project.json')) && (await inspectCollection(path))) || inspectProject(path);
  const bytes = gunzipIfZipped(await readUserFile(path), path);
  if (isPredictionArchive(bytes)) return (await inspectCollection(path))!;
  const text = (): string => decodeText(bytes, path);
  switch (kindOf(bytes, path)) {
    case 'amplitudes':
      return inspectAmplitudes(bytes, path);
    case 'pae':
      return inspectPae(bytes, path);
    case 'project':
      return inspectProject(path);
    case 'structure':
      return inspectStructure(bytes, path);
    case 'contacts':
      return inspectContacts(text(), path);
    case 'sequence':
      return inspectSequences(text(), path);
    case 'rigid-parts':
      return inspectRigidParts(text(), path);
    case 'cross-links':
      return inspectCrossLinks(text(), path);
    case 'curve':
      return inspectCurve(bytes, path, radiation);
    default:
      refuseControlFile(text(), path);
      throw new UserError(
        `${path} looks like SASREF's answers. Pipe them into "rigidsas sasref", or give them to "rigidsas new".`,
      );
  }
}

export const factsOf = ({ kind, facts, diagnostics = [] }: Inspection): object => ({
  kind,
  ...facts,
  ...remarksOf(diagnostics),
});

export function printInspection(path: string, inspection: Inspection, json: boolean): void {
  const { kind, lines, diagnostics = [] } = inspection;
  if (json) return console.log(JSON.stringify(factsOf(inspection), null, 2));
  console.log([`${path}: ${kind}`, ...lines.map((line) => `  ${line}`), ...remarkLines(diagnostics)].join('\n'));
}
