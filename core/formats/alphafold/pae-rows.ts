// Which rows of a matrix of predicted aligned errors belong to which residues of a structure.
import { UserError } from '../../errors';
import type { Pae } from './pae';
import { isModifiedResidue } from '../../model/flexible/amino-acids';
import { residueTable } from '../../model/structure/residue-tables';
import { heavyAtomsOf, polymerChains, residuesAndLigands, type Residue } from '../../model/structure/residues';
import type { Structure } from '../../model/structure/structure';

type Tokens = NonNullable<Pae['tokens']>;

const residueCount = (structure: Structure): number => polymerChains(structure).flatMap((one) => one.residues).length;

/** For each chain, the first row of each of its residues, by number. */
function chainsIn(tokens: Tokens): Map<string, Map<number, number>> {
  const chains = new Map<string, Map<number, number>>();
  tokens.forEach(({ chain, number }, row) => {
    if (!chains.has(chain)) chains.set(chain, new Map());
    if (!chains.get(chain)!.has(number)) chains.get(chain)!.set(number, row);
  });
  return chains;
}

/** By the names and numbers or, where the model was renamed or renumbered, by the order and the lengths of its chains. */
function byTokens(tokens: Tokens, structure: Structure): number[] | undefined {
  const [given, chains] = [chainsIn(tokens), polymerChains(structure)];
  const named = chains.flatMap(({ chain, residues }) =>
    given.get(chain)?.size === residues.length
      ? residues.flatMap(({ first }) => given.get(chain)!.get(structure.atoms[first].residueNumber) ?? [])
      : [],
  );
  if (named.length === residueCount(structure)) return named;
  const left = [...given.values()];
  const ordered = chains.flatMap(({ residues }) => {
    const at = left.findIndex(({ size }) => size === residues.length);
    return at < 0 ? [] : [...left.splice(at, 1)[0].values()];
  });
  return ordered.length === residueCount(structure) ? ordered : undefined;
}

/** Boltz and Chai name no rows. A ligand has one for each atom, and so has a modified residue, except in Boltz-2. */
function byCount(size: number, structure: Structure): number[] | undefined {
  const wanted = polymerChains(structure).flatMap(({ residues }) => residues);
  if (size === wanted.length) return [...wanted.keys()];
  const isModified = ({ first }: Residue): boolean => {
    const { residueName } = structure.atoms[first];
    return residueTable(residueName)?.kind === 'nucleotide' ? residueName.length > 2 : isModifiedResidue(residueName);
  };
  for (const isSplit of [isModified, () => false]) {
    const rows = new Map<number, number>();
    let row = 0;
    for (const residue of residuesAndLigands(structure)) {
      rows.set(residue.first, row);
      row += !residue.polymer || isSplit(residue) ? heavyAtomsOf(structure, residue).length : 1;
    }
    if (row === size) return wanted.map(({ first }) => rows.get(first)!);
  }
  return undefined;
}

/** For each residue of the polymer chains, its row. Undefined if the errors are of another model. */
export const rowsIn = ({ size, tokens }: Pae, structure: Structure): number[] | undefined =>
  tokens ? byTokens(tokens, structure) : byCount(size, structure);

export function paeOfAnotherModel(
  { file, size, tokens }: Pae,
  models: readonly { name: string; structure: Structure }[],
): UserError {
  const lengths = tokens ? [...chainsIn(tokens).values()].map((rows) => rows.size) : [size];
  const lengthsOf = (structure: Structure): number[] =>
    tokens ? polymerChains(structure).map(({ residues }) => residues.length) : [residueCount(structure)];
  const others = models.map(({ name, structure }) => `${name} has ${lengthsOf(structure).join(' + ') || 0}`);
  return new UserError(
    `${file} holds the predicted aligned errors of ${lengths.join(' + ')} residues, but ${others.join(', and ') || 'no structure is given that lacks them'}. Give it with the very model that it came with, uncut.`,
  );
}
