// A chain with no rigid part. Its middle residue stands as the one body, and the rest hang on that as two tails.
import { UserError } from '../errors';
import { stemOf, type NamedBytes } from '../formats/names';
import { readSequences } from '../formats/sequence/read-sequences';
import { isNucleicAcid } from '../formats/sequence/stated-sequences';
import { formatStructure } from '../formats/structure/write-mmcif';
import { decodeText } from '../formats/text';
import { neighbourSearch } from '../maths/neighbours';
import { keyFor, randomStream } from '../maths/random';
import { RESIDUE_NAMES } from '../model/flexible/amino-acids';
import { buildLink } from '../model/flexible/build-link';
import { structureOfLink } from '../model/flexible/conformation';
import { ANY_ANCHOR } from '../model/flexible/polypeptide';
import { LIMITS } from '../model/limits';
import type { LinkSettings } from '../model/settings';
import { counted, listed } from '../wording';

export interface BareChain {
  /** A structure of the middle residue, with its number in the sequence. */
  readonly file: NamedBytes;
  readonly name: string;
  readonly residues: number;
  /** For that file as subunit 1. */
  readonly links: LinkSettings[];
}

const SHORTEST = 5;

export function bareChain(files: readonly NamedBytes[]): BareChain {
  const sequences = files.flatMap(({ name, bytes }) => readSequences(decodeText(bytes, name), name).sequences);
  const source = listed(files.map(({ name }) => name));
  if (new Set(sequences.map(({ letters }) => letters)).size !== 1)
    throw new UserError(
      `${source}: there are ${counted(sequences.length, 'sequence')} and no structure. Without a structure only one chain can be modelled. Give one sequence, or a PDB or mmCIF file for each subunit.`,
    );
  const [{ letters }] = sequences;
  if (isNucleicAcid(sequences[0]))
    throw new UserError(
      `${source} holds only nucleic acid, which needs a structure to hang on. Give one for its paired part or, if this is a gene, its translation.`,
    );
  if (letters.length < SHORTEST || letters.length > LIMITS.flexibleResidues)
    throw new UserError(
      `${source}: a chain without a structure must have ${SHORTEST} to ${LIMITS.flexibleResidues} residues, and this has ${letters.length}. Give structures for its folded parts.`,
    );
  const middle = letters.length >> 1;
  const link = { residues: [RESIDUE_NAMES[letters[middle]]] };
  const nothing = new Float64Array();
  const { xyz } = buildLink(
    { ...link, from: ANY_ANCHOR, obstacles: neighbourSearch(nothing, 1), random: randomStream(keyFor(0)) },
    nothing,
  );
  const built = structureOfLink(link, xyz);
  const text = formatStructure({
    ...built,
    atoms: built.atoms.map((atom) => ({ ...atom, residueNumber: middle + 1, occupancy: 1 })),
  });
  return {
    ...{ name: stemOf(files[0].name), residues: letters.length },
    file: { name: `${stemOf(files[0].name)}-middle.cif`, bytes: new TextEncoder().encode(text) },
    links: [
      { to: 1, residues: letters.slice(0, middle) },
      { from: 1, residues: letters.slice(middle + 1) },
    ],
  };
}
