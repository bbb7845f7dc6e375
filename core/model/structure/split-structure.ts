// Splits a structure into subunits by chains or residue ranges, with a contact condition wherever a chain is cut.
import { UserError } from '../../errors';
import { distance, pointAt } from '../../maths/vectors';
import type { Condition, ResidueRange } from '../conditions';
import { warningOf, type Diagnostic } from '../diagnostics';
import { adoptLigands } from './ligand-owners';
import { isFreeAminoAcid, labelOfAtom, polymerChains, residuesAndLigands, selectAtoms, type Residue } from './residues';
import type { Atom, Structure } from './structure';

/** Residues of one chain by their numbers in the file, both included. An end that is not given is the chain's. */
export interface Stretch {
  readonly chain: string;
  readonly first?: number;
  readonly last?: number;
}

export interface Split {
  /** In the frame of the whole, and in the order asked for. A name is such as "A 1-120, B". */
  readonly parts: { name: string; structure: Structure }[];
  /** Their subunits are indices into `parts`. The parts meet them as they lie. */
  readonly conditions: Condition[];
  /** Those of them that span missing residues, so that no bond does their work. */
  readonly gaps: Condition[];
  /** The ligands that are left out, each by an atom of its own and one of the residue that it lies on. */
  readonly orphans: { ligand: Atom; host: Atom }[];
  readonly diagnostics: Diagnostic[];
}

const [LEFT_OUT, ELSEWHERE] = [-1, -2];
/** The farthest that the CA or P atoms of neighbouring residues lie apart, in Å. */
export const RESIDUE_STEP: Record<string, number> = { C: 4, P: 7.5 };

export function nameOfStretch({ chain, first, last }: Stretch): string {
  const range = first === undefined && last === undefined ? '' : `${first ?? ''}-${last ?? ''}`;
  return `${chain} ${range}`.trim() || 'all';
}

/** One part as a person types it: "A", "A 1-120, B", "A:121-", or "1-120" where there is one chain. */
export function parseStretches(text: string, structure: Structure): Stretch[] {
  const chains = [...new Set(structure.atoms.map(({ chain }) => chain))];
  const polymers = polymerChains(structure).map(({ chain }) => chain);
  let chain = polymers.length === 1 ? polymers[0] : undefined;
  const items = text.split(/[,;+]/).map((item) => item.trim());
  return items.filter(Boolean).map((item) => {
    const longestFirst = chains.filter(Boolean).sort((a, b) => b.length - a.length);
    // A chain named by a digit needs a blank or a colon before its range.
    const named = longestFirst.find(
      (name) =>
        item.startsWith(name) && (/\d$/.test(name) ? /^(?:$|[\s:])/ : /^(?:$|[\s:\d])/).test(item.slice(name.length)),
    );
    const range = item.slice(named?.length ?? 0).replace(/^[\s:]+/, '');
    const match = /^(?:(-?\d+)?\s*(?:-|–|\.\.|to)\s*(-?\d+)?|(\d+)|)$/.exec(range);
    chain = named ?? chain;
    if (!match || chain === undefined) {
      const example = `${polymers[0] ?? 'A'} 1-120`.trim();
      const known = longestFirst.length > 0 ? ` The chains are ${chains.filter(Boolean).join(', ')}.` : '';
      throw new UserError(`Cannot read "${item}". Give a chain, or a range such as "${example}".${known}`);
    }
    const [first, last] = [match[1] ?? match[3], match[2] ?? match[3]];
    return { chain, ...(first && { first: Number(first) }), ...(last && { last: Number(last) }) };
  });
}

export const covers = ({ chain, first = -Infinity, last = Infinity }: Stretch, atom: Atom): boolean =>
  atom.chain === chain && atom.residueNumber >= first && atom.residueNumber <= last;

/** Ligands are among them only if the stretch names nothing else: a single number, or a chain that has no polymer. */
function residuesIn({ atoms }: Structure, residues: readonly Residue[], stretch: Stretch): Residue[] {
  const covered = residues.filter(({ first }) => covers(stretch, atoms[first]));
  const polymers = covered.filter(({ polymer }) => polymer);
  const isSingle = stretch.first !== undefined && stretch.first === stretch.last;
  const hasPolymer = residues.some(({ polymer, first }) => polymer && atoms[first].chain === stretch.chain);
  return polymers.length > 0 || (hasPolymer && !isSingle) ? polymers : covered;
}

/** The part that names each atom, or LEFT_OUT. */
function ownersOf(structure: Structure, residues: Residue[], parts: readonly (readonly Stretch[])[]): Int32Array {
  const { atoms } = structure;
  const owners = new Int32Array(atoms.length).fill(LEFT_OUT);
  parts.forEach((stretches, part) => {
    if (stretches.length === 0) throw new UserError(`Part ${part + 1} is empty. Give it a chain or a range.`);
    for (const stretch of stretches) {
      const chosen = residuesIn(structure, residues, stretch);
      if (chosen.length === 0) {
        throw new UserError(
          `Part ${part + 1}: there is no residue in ${nameOfStretch(stretch)}. Use the file's numbers.`,
        );
      }
      for (const residue of chosen) {
        const other = owners[residue.first];
        if (other !== LEFT_OUT && other !== part) {
          const label = labelOfAtom(atoms[residue.first]);
          throw new UserError(`${label} is in both part ${other + 1} and part ${part + 1}. Leave it out of one.`);
        }
        owners.fill(part, residue.first, residue.end);
      }
    }
  });
  return owners;
}

/** Residues that are missing or left out at a cut lengthen its limit by one step each. */
function conditionsAtCuts(
  whole: Structure,
  owners: Int32Array,
  parts: Structure[],
): Pick<Split, 'conditions' | 'gaps'> {
  const { atoms, xyz, trace } = whole;
  const ordinals = parts.map((part) => new Map(Array.from(part.trace, (atom, k) => [part.atoms[atom], k])));
  const kept = Array.from(trace, (atom, k) => ({ atom, k, ordinal: ordinals[owners[atom]]?.get(atoms[atom]) }));
  const lastOf = new Map<string, { atom: number; k: number; end: ResidueRange }>();
  const [conditions, gaps]: Condition[][] = [[], []];
  for (const { atom, k, ordinal } of kept) {
    if (ordinal === undefined || isFreeAminoAcid(whole, k)) continue;
    const { chain, element, residueNumber } = atoms[atom];
    const end = { subunit: owners[atom], mate: 0, first: ordinal, last: ordinal };
    const before = lastOf.get(chain);
    lastOf.set(chain, { atom, k, end });
    if (!before || before.end.subunit === end.subunit) continue;
    const gap = distance(pointAt(xyz, before.atom), pointAt(xyz, atom));
    // Neighbours are bonded whatever their numbers say: antibodies, for one, skip numbers.
    const bonded = k === before.k + 1 && gap < 1.1 * RESIDUE_STEP[element];
    const steps = bonded ? 1 : Math.max(k - before.k, residueNumber - atoms[before.atom].residueNumber);
    const limit = Math.max(steps * RESIDUE_STEP[element], Math.ceil(10 * gap) / 10);
    conditions.push({ limit, alternatives: [[before.end, end]] });
    // A trace of CA atoms has no bond to keep.
    if (!bonded || atom === before.atom + 1) gaps.push(conditions.at(-1)!);
  }
  return { conditions, gaps };
}

/**
 * Ligands, sugars and ions that no stretch names go with the nearest residue, whatever chain the file puts them in. What
 * `elsewhere` names, and no part does, is in other subunits, so it is neither taken nor left out.
 */
export function splitStructure(
  structure: Structure,
  parts: readonly (readonly Stretch[])[],
  elsewhere: readonly Stretch[] = [],
): Split {
  const { atoms } = structure;
  const residues = residuesAndLigands(structure);
  const owners = ownersOf(structure, residues, parts);
  for (const { first, end } of elsewhere.flatMap((stretch) => residuesIn(structure, residues, stretch)))
    if (owners[first] === LEFT_OUT) owners.fill(ELSEWHERE, first, end);
  const ligands = residues.filter(({ polymer, first }) => !polymer && owners[first] === LEFT_OUT);
  const hosts = Int32Array.from(atoms.keys());
  adoptLigands(structure, ligands, hosts);
  hosts.forEach((host, atom) => (owners[atom] = owners[host]));
  const members = parts.map((): number[] => []);
  owners.forEach((part, atom) => members[part]?.push(atom));
  const structures = members.map((indices) => selectAtoms(structure, indices));
  const left = residues.filter(({ first }) => owners[first] === LEFT_OUT);
  const diagnostics = left
    .slice(0, 1)
    .map(({ first }) => warningOf('residues-left-out', { count: left.length, first: labelOfAtom(atoms[first]) }));
  return {
    parts: structures.map((part, k) => ({ name: parts[k].map(nameOfStretch).join(', '), structure: part })),
    ...conditionsAtCuts(structure, owners, structures),
    orphans: left.flatMap(({ polymer, first }) => (polymer ? [] : { ligand: atoms[first], host: atoms[hosts[first]] })),
    diagnostics,
  };
}
