// Tells by its content what a file is. Each kind needs evidence of its own, and none is what remains.
import { isUserError, UserError } from '../errors';
import { isPrediction, looksLikePae, looksLikeScores, readNumpyPae, SideFile } from './alphafold/pae';
import { looksLikeAlm, readAlm } from './atsas/alm';
import { looksLikeContacts } from './atsas/contacts';
import { controlFileKind, refuseControlFile } from './atsas/control-files';
import { looksLikeCrossLinks } from './cross-links';
import type { RadiationEvidence } from './curve/radiation';
import { readCurve, type CurveFile } from './curve/read-curve';
import { gunzipIfZipped } from './gzip';
import { refuseOtherFormat } from './other-formats';
import { looksLikeProject } from './project/project';
import { looksLikeRigidParts } from './rigid-parts';
import { looksLikeSequences } from './sequence/read-sequences';
import { looksLikeStructure } from './structure/read-structure';
import { decodeText } from './text';

export interface FileKind {
  /** A `control` file describes a whole project, as a project's own file does. A `list` is of use only through the control file that names it. */
  readonly kind:
    | 'structure'
    | 'amplitudes'
    | 'curve'
    | 'contacts'
    | 'cross-links'
    | 'pae'
    | 'sequence'
    | 'rigid-parts'
    | 'control'
    | 'list';
  /** The structure that amplitudes were computed from. */
  readonly structureName?: string;
  readonly isPrediction?: boolean;
  /** Of a curve. */
  readonly radiation?: RadiationEvidence;
}

/** The curve, or why the file is none. */
function asCurve(bytes: Uint8Array, name: string): CurveFile | UserError {
  try {
    const curve = readCurve(bytes, name);
    if (!curve.unlikeCurve) return curve;
    return new UserError(
      `${name} is a table of numbers, but does not look like a scattering curve: ${curve.unlikeCurve}. If it is one, put "q I error" above its columns.`,
    );
  } catch (error) {
    if (isUserError(error)) return error;
    throw error;
  }
}

/** Rows with two whole numbers or more, and at most a fraction such as a score after them. */
function looksLikeResiduePairs(text: string): boolean {
  const rows = text.slice(0, 5000).match(/^.*\d.*$/gm) ?? [];
  const pairs = rows.filter((row) =>
    /^\W*(?:[A-Za-z]\w*\W+)?\d{1,4}[\s,;|-]+(?:[A-Za-z]\w*\W+)?\d{1,4}(?![.\d])/.test(row),
  );
  return pairs.length > 0.7 * rows.length;
}

function refusal(text: string, name: string, notCurve: UserError): UserError {
  if (looksLikeScores(text)) return new SideFile(name, "a summary of a prediction's confidence");
  if (/\.(pdb\d*|ent|mmcif)(\.gz)?$/i.test(name) || /^data_\S*\s+(?:#.*\s+)*(?:loop_|_(?!sas_))/.test(text))
    return new UserError(`${name} holds no atoms. Check that it is whole, and in PDB or mmCIF format.`);
  if (looksLikeResiduePairs(text))
    return new UserError(
      `${name} looks like pairs of residue numbers, and is no scattering curve. If they are cross-links, write protein, residue number, protein, residue number in each row. If they are channels and counts, export the curve against q.`,
    );
  const other = /^\s*[[{]\s*["[{]/.test(text) ? 'JSON' : /^\s*<\?xml/.test(text) && !text.includes('<SASdata') && 'XML';
  if (other && /holds no scattering curve/.test(notCurve.message))
    return new UserError(
      `${name} is ${other} of a kind that is not read. It holds no scattering curve, predicted aligned errors or sequence.`,
    );
  return new UserError(`${notCurve.message} Nor is it a structure, a sequence, contacts or cross-links.`);
}

/** Throws a UserError for a file of no use, which says what the file looks like. */
export function recogniseFile(name: string, zipped: Uint8Array): FileKind {
  const bytes = gunzipIfZipped(zipped, name);
  if (looksLikeAlm(bytes)) return { kind: 'amplitudes', structureName: readAlm(bytes, name).structureName };
  if (readNumpyPae(bytes, name)) return { kind: 'pae' };
  const text = decodeText(bytes, name);
  if (text.trim() === '') throw new UserError(`${name} is empty. Check that it was saved or copied whole.`);
  if (looksLikeProject(name, bytes)) return { kind: 'control' };
  if (looksLikePae(text)) return { kind: 'pae' };
  if (looksLikeStructure(text)) return { kind: 'structure', isPrediction: isPrediction(text, name) };
  if (looksLikeContacts(text)) return { kind: 'contacts' };
  const control = controlFileKind(text, name);
  if (control) return { kind: control === 'list' ? 'list' : 'control' };
  if (looksLikeRigidParts(text)) return { kind: 'rigid-parts' };
  refuseControlFile(text, name);
  refuseOtherFormat(text, name);
  // A table of cross-links lists peptides, and the header of a curve may give its sample's sequence.
  const isHeaded = /^\s*(?:>|SEQRES |ID {3}|LOCUS |CLUSTAL|# STOCKHOLM)/.test(text);
  if (!isHeaded && looksLikeCrossLinks(text)) return { kind: 'cross-links' };
  const curve = asCurve(bytes, name);
  if (!isUserError(curve)) return { kind: 'curve', radiation: curve.radiation };
  if (looksLikeSequences(text, name)) return { kind: 'sequence' };
  throw refusal(text, name, curve);
}
