// Predicted aligned errors: the JSON of AlphaFold 2 and 3, AlphaFold DB, ColabFold and Protenix, and the NumPy files of Boltz and Chai.
import { UserError } from '../../errors';
import { LIMITS } from '../../model/limits';
import { gunzipIfZipped } from '../gzip';
import { baseName } from '../names';
import { looksLikeNumpy, readNumpy } from '../numpy';
import { decodeText } from '../text';
import { filesInZip } from './archive';

export interface Pae {
  readonly file: string;
  readonly size: number;
  /** Row by row, in Å. */
  readonly errors: Float32Array;
  /** AlphaFold 3 names the chain and residue of each row. A ligand or a modified residue has a row for each atom. */
  readonly tokens?: readonly { chain: string; number: number }[];
}

/** A file that a prediction program writes beside its models, and that holds nothing for modelling. */
export class SideFile extends UserError {
  constructor(file: string, content: string) {
    super(
      `${file} holds ${content}, and not the predicted aligned errors. Those are in the file named full_data or confidences (AlphaFold 3), scores (ColabFold) or pae.`,
    );
  }
}

/** In Å: the programs' last bin ends at 32, or in some at 64. */
const LARGEST_ERROR = 100;

export const looksLikePae = (text: string): boolean =>
  /^\s*[[{]/.test(text) && /"(?:(?:token_pair_)?pae|predicted_aligned_error|residue1)"\s*:\s*\[/.test(text);

export const looksLikeScores = (text: string): boolean =>
  /^\s*[[{]/.test(text) &&
  /"(?:i?ptm|iptm\+ptm|plddts?|\w+_plddts?|confidenceScore|aggregate_score|ranking_score|affinity_pred_value)"\s*:/.test(
    text,
  );

/** Whether a structure file says that it is a prediction, whose B factors are then its pLDDT. */
export const isPrediction = (text: string, file: string): boolean =>
  /^TITLE .*(?:ALPHAFOLD|ESMFOLD).*PREDICTION|^_ma_qa_metric/im.test(text) || /relaxed_rank_\d/.test(file);

function checkRows(size: number, file: string): void {
  if (size <= LIMITS.paeResidues) return;
  throw new UserError(
    `${file} has ${size} rows, above the limit of ${LIMITS.paeResidues}. Leave it out, and the domains are found by pLDDT.`,
  );
}

function rowsOf(content: Record<string, unknown>): unknown {
  const { distance } = content;
  const rows = content.predicted_aligned_error ?? content.pae ?? content.token_pair_pae;
  if (rows || !Array.isArray(distance)) return rows;
  const size = Math.round(Math.sqrt(distance.length));
  return Array.from({ length: size }, (_, i) => distance.slice(i * size, i + 1 < size ? (i + 1) * size : undefined));
}

/** Some versions of AlphaFold 3 letter the chains of the tokens from A, and give only the atoms the model's names. */
function chainNames(ofTokens: readonly unknown[], ofAtoms: unknown): string[] {
  const [lettered, named] = [ofTokens, Array.isArray(ofAtoms) ? ofAtoms : []].map((names) => [...new Set(names)]);
  return ofTokens.map((chain) => `${lettered.length === named.length ? named[lettered.indexOf(chain)] : chain}`);
}

function fromJson(text: string, file: string): Pae {
  const damaged = (cause: string) => new UserError(`${file}: ${cause}. It may be cut short: download it again.`);
  let content: Record<string, unknown>;
  try {
    content = { ...[JSON.parse(text)].flat()[0] };
  } catch {
    throw damaged('the JSON cannot be read');
  }
  const rows = rowsOf(content);
  if (!Array.isArray(rows) || rows.length === 0) throw damaged('it holds no predicted aligned errors');
  const size = rows.length;
  checkRows(size, file);
  const errors = new Float32Array(size * size);
  rows.forEach((row, i) => {
    if (!Array.isArray(row) || row.length !== size || !row.every((value) => typeof value === 'number' && value >= 0))
      throw damaged(`row ${i + 1} of the errors is not ${size} distances`);
    errors.set(row, i * size);
  });
  const { token_chain_ids: chains, token_res_ids: numbers } = content;
  if (!Array.isArray(chains) || !Array.isArray(numbers)) return { file, size, errors };
  if (chains.length !== size || numbers.length !== size) throw damaged(`it has ${size} rows, but not as many tokens`);
  const tokens = chainNames(chains, content.atom_chain_ids).map((chain, i) => ({ chain, number: Number(numbers[i]) }));
  return { file, size, errors, tokens };
}

/** The .npy itself, or the one of an .npz that holds the errors. Undefined for a file of neither kind. */
function numpyIn(bytes: Uint8Array, file: string): Uint8Array | undefined {
  if (looksLikeNumpy(bytes)) return bytes;
  const arrays = filesInZip({ name: file, bytes });
  if (arrays.length === 0 || !arrays.every(({ path }) => path.endsWith('.npy'))) return undefined;
  const errors = arrays.find(({ path }) => /^(?:(?:token_pair_)?pae|predicted_aligned_error|arr_0)\.npy$/i.test(path));
  if (errors) return errors.read();
  const names = arrays.slice(0, 3).map(({ path }) => path.slice(0, -'.npy'.length));
  throw new SideFile(file, `NumPy arrays (${names.join(', ')})`);
}

function fromNumpy(bytes: Uint8Array, file: string): Pae {
  // Predicted distance errors and contact probabilities have the same shape.
  if (/(?<![a-z])(?:pde|contact|distogram)/i.test(baseName(file))) throw new SideFile(file, 'other scores');
  const array = readNumpy(bytes, file);
  const [size, columns, more] = array?.shape.filter((length) => length > 1) ?? [];
  if (more && columns === more)
    throw new UserError(`${file} holds the errors of ${size} models. Save those of your model by themselves.`);
  if (!array || !size || size !== columns || more)
    throw new SideFile(file, 'a NumPy array that is no square of distances');
  checkRows(size, file);
  const errors = new Float32Array(size * size).map((_, i) =>
    array.at(array.isColumnMajor ? (i % size) * size + Math.floor(i / size) : i),
  );
  if (!errors.every((error) => error >= 0 && error <= LARGEST_ERROR))
    throw new SideFile(file, `a NumPy array with values beyond 0 to ${LARGEST_ERROR}`);
  return { file, size, errors };
}

/** Undefined for a file that is not NumPy's. */
export function readNumpyPae(bytes: Uint8Array, file: string): Pae | undefined {
  const array = numpyIn(gunzipIfZipped(bytes, file), file);
  return array && fromNumpy(array, file);
}

export const readPae = (bytes: Uint8Array, file: string): Pae =>
  readNumpyPae(bytes, file) ?? fromJson(decodeText(bytes, file), file);
