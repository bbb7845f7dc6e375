// A structure as the dialog of domains shows it, and the rigid parts and links that its ranges make.
import { isPrediction, readPae, type Pae } from '../../core/formats/alphafold/pae';
import { baseName, type NamedBytes } from '../../core/formats/names';
import { readStructure } from '../../core/formats/structure/read-structure';
import { decodeText } from '../../core/formats/text';
import { centroid } from '../../core/maths/points';
import { warningOf } from '../../core/model/diagnostics';
import type { Structure } from '../../core/model/structure/structure';
import { FLEXIBLE, predictedResidues, proposeParts, rangesOf, type PredictedResidue } from '../../core/setup/domains';
import { paeOfAnotherModel, rowsIn } from '../../core/formats/alphafold/pae-rows';
import { partition } from '../../core/setup/partition';
import { bFactorsOf, looksPredicted } from '../../core/model/structure/plddt';
import { namesakesFirst } from '../../core/setup/sort-files';
import { moleculeOf, type Molecule } from '../viewer/scene';

/** The predicted aligned errors between residues, thinned to a picture. Row by row, in Å. */
export interface ErrorMap {
  readonly size: number;
  readonly errors: Float32Array;
}

export interface Proposal {
  readonly structure: Structure;
  readonly residues: readonly PredictedResidue[];
  /** Whether its B factors are a pLDDT. Any other structure is proposed as one part. */
  readonly isPredicted: boolean;
  /** The file does not say so, but they look like one. */
  readonly isGuessed: boolean;
  /** Where a prediction's B factors are no pLDDT. */
  readonly doubt?: string;
  readonly ranges: readonly string[];
  readonly isOnePiece: boolean;
  readonly map?: ErrorMap;
}

export interface Parts {
  readonly molecules: readonly Molecule[];
  /** For each residue of the whole, its part or FLEXIBLE. */
  readonly owners: readonly number[];
  readonly lost: readonly string[];
}

const MAP_PIXELS = 480;

const paeIn = ({ name, bytes }: NamedBytes): Pae => readPae(bytes, baseName(name));

function mapOf(pae: Pae, rows: readonly number[]): ErrorMap {
  const size = Math.min(MAP_PIXELS, rows.length);
  const row = (pixel: number): number => rows[Math.floor(((pixel + 0.5) * rows.length) / size)];
  const at = (pixel: number): number => pae.errors[row(Math.floor(pixel / size)) * pae.size + row(pixel % size)];
  return { size, errors: Float32Array.from({ length: size * size }, (_, pixel) => at(pixel)) };
}

export async function proposeDomains({ name, bytes }: NamedBytes, errors?: NamedBytes): Promise<Proposal> {
  const { structure } = await readStructure(bytes, name);
  const [residues, pae] = [predictedResidues(structure), errors && paeIn(errors)];
  const rows = pae && rowsIn(pae, structure);
  if (pae && !rows) throw paeOfAnotherModel(pae, [{ name: baseName(name), structure }]);
  const text = decodeText(bytes, name);
  const isStated = pae !== undefined || isPrediction(text, name);
  const isPredicted = isStated || looksPredicted(structure, text);
  const held = bFactorsOf(structure);
  const isDoubted = isStated && (held === 'inverted' || held === 'other');
  const parts = isPredicted ? proposeParts(residues, rows && { ...pae, rows }) : residues.map(() => 0);
  const isOnePiece = parts.every((part) => part === 0);
  return {
    structure,
    residues,
    isPredicted,
    isGuessed: isPredicted && !isStated,
    doubt: isDoubted
      ? warningOf('not-plddt', { file: baseName(name), inverted: held === 'inverted' }).message
      : undefined,
    ranges: rangesOf(residues, parts),
    isOnePiece,
    map: rows && mapOf(pae, rows),
  };
}

/** The name of the likeliest of these structures that the errors can be of. */
export async function modelOfErrors(errors: NamedBytes, models: readonly NamedBytes[]): Promise<string> {
  const [pae, others] = [paeIn(errors), [] as { name: string; structure: Structure }[]];
  for (const { name, bytes } of namesakesFirst(errors.name, models)) {
    const { structure } = await readStructure(bytes, name);
    if (rowsIn(pae, structure)) return name;
    others.push({ name: baseName(name), structure });
  }
  throw paeOfAnotherModel(pae, others);
}

export function partsOf(whole: Structure, ranges: readonly string[]): Parts {
  const { parts, lost } = partition(whole, ranges);
  const keyOf = ({ chain, number }: PredictedResidue): string => `${chain} ${number}`;
  const owner = new Map(parts.flatMap((part, k) => predictedResidues(part).map((one) => [keyOf(one), k] as const)));
  return {
    molecules: parts.map((structure) => moleculeOf({ structure, centre: centroid(structure.xyz) })),
    owners: predictedResidues(whole).map((one) => owner.get(keyOf(one)) ?? FLEXIBLE),
    lost,
  };
}
