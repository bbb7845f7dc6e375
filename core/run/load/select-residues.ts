// The part of a structure file that a subunit takes, and subunits that take the same residues.
import { isUserError, UserError } from '../../errors';
import { centroid } from '../../maths/points';
import type { Body } from '../../model/body';
import { errorOf, noteOf, warningOf, type Diagnostic } from '../../model/diagnostics';
import { isModifiedResidue } from '../../model/flexible/amino-acids';
import type { Project } from '../../model/settings';
import { isModifiedNucleotide } from '../../model/flexible/nucleotides';
import { monomersOf } from '../../model/structure/monomers';
import { attachedTrees } from '../../model/structure/sugars';
import { labelOfAtom, residuesAndLigands, tally } from '../../model/structure/residues';
import {
  covers,
  nameOfStretch,
  parseStretches,
  splitStructure,
  type Split,
  type Stretch,
} from '../../model/structure/split-structure';
import type { Structure } from '../../model/structure/structure';
import { scatterersOf } from '../../scattering/atomic-groups';
import { listed } from '../../wording';

function extentsOf(structure: Structure): Required<Stretch>[] {
  const extents = new Map<string, Required<Stretch>>();
  for (const residue of residuesAndLigands(structure).filter(({ polymer }) => polymer)) {
    const { chain, residueNumber } = structure.atoms[residue.first];
    const { first = Infinity, last = -Infinity } = extents.get(chain) ?? {};
    extents.set(chain, { chain, first: Math.min(first, residueNumber), last: Math.max(last, residueNumber) });
  }
  return [...extents.values()];
}

/** Text that cannot be read is reported with its own subunit. */
function readableStretches(text: string, structure: Structure): Stretch[] {
  try {
    return parseStretches(text, structure);
  } catch (error) {
    if (isUserError(error)) return [];
    throw error;
  }
}

/** Whoever leaves out a whole chain means its ligands too, but not so with a linker or a tail. */
function remarksOn(orphans: Split['orphans'], taken: readonly Stretch[], file: string): Diagnostic[] {
  const isMeant = ({ host }: Split['orphans'][number]): boolean => !taken.some(({ chain }) => chain === host.chain);
  return [false, true].flatMap((meant) => {
    const own = orphans.filter((orphan) => isMeant(orphan) === meant);
    if (own.length === 0) return [];
    const [names, [{ ligand, host }]] = [tally(own.map(({ ligand }) => ligand.residueName)), own];
    return meant
      ? noteOf('ligands-of-other-chains', { file, names })
      : warningOf('ligands-left-out', { file, names, first: labelOfAtom(ligand), host: labelOfAtom(host) });
  });
}

/** Links are built of standard residues, so a phosphate or a methyl group on one is lost. Selenomethionine is an aid to phasing. */
function modifiedLeftOut(whole: Structure, taken: readonly Stretch[], file: string): Diagnostic[] {
  const lost = monomersOf(whole)
    .map((residue) => whole.atoms[whole.trace[residue]])
    .filter(
      (atom) =>
        (atom.element === 'P' ? isModifiedNucleotide : isModifiedResidue)(atom.residueName) &&
        !['DUM', 'MSE'].includes(atom.residueName) &&
        taken.some(({ chain }) => chain === atom.chain) &&
        !taken.some((stretch) => covers(stretch, atom)),
    );
  return lost.length > 0 ? [warningOf('modified-left-out', { file, labels: lost.map(labelOfAtom) })] : [];
}

/** Ligands go with the residues that are nearest them. `others` are the residues that other subunits take from the file. */
export function selectResidues(
  { structure: whole, amplitudes }: Pick<Body, 'structure' | 'amplitudes'>,
  residues: string,
  file: string,
  others: readonly string[],
): Pick<Body, 'structure' | 'scatterers' | 'centre'> & { diagnostics: Diagnostic[] } {
  if (amplitudes)
    throw new UserError(
      `${file} holds the amplitudes of a whole structure, so no residues can be taken from it. Give the structure in its place.`,
    );
  const extents = extentsOf(whole);
  try {
    const stretches = parseStretches(residues, whole);
    const elsewhere = others.flatMap((text) => readableStretches(text, whole));
    const { parts, orphans } = splitStructure(whole, [stretches], elsewhere);
    const { atoms, xyz, trace } = parts[0].structure;
    // Contacts count the residues of the ranges, so a free amino acid from outside them has no ordinal.
    const structure = { atoms, xyz, trace: trace.filter((i) => stretches.some((one) => covers(one, atoms[i]))) };
    const diagnostics = stretches.flatMap((stretch) => {
      const held = extents.find(({ chain }) => chain === stretch.chain);
      const exceeds = held && ((stretch.first ?? held.first) < held.first || (stretch.last ?? held.last) > held.last);
      return exceeds && stretch.first !== stretch.last
        ? [warningOf('range-exceeds-chain', { file, range: nameOfStretch(stretch), held: nameOfStretch(held) })]
        : [];
    });
    const taken = [...stretches, ...elsewhere];
    // A link may yet carry a glycan.
    const sugars = new Set(attachedTrees(whole).flatMap((tree) => tree.map(({ first }) => whole.atoms[first])));
    const lost = orphans.filter(
      ({ ligand, host }) => !sugars.has(ligand) || !taken.some(({ chain }) => chain === host.chain),
    );
    return {
      structure,
      scatterers: scatterersOf(structure, file).scatterers,
      centre: centroid(structure.xyz),
      diagnostics: [...diagnostics, ...remarksOn(lost, taken, file), ...modifiedLeftOut(whole, taken, file)],
    };
  } catch (error) {
    if (!isUserError(error)) throw error;
    const cause = error.message.replace(/^Part 1(?:: t| is empty)/, (start) =>
      start.endsWith('t') && start.includes(':') ? 'T' : 'It is empty',
    );
    throw new UserError(
      `${file}, residues "${residues}": ${cause} The file has ${listed(extents.slice(0, 12).map(nameOfStretch))}.`,
    );
  }
}

/** The very same residues twice are two copies, but ranges that share only some are a slip. */
export function* checkOverlaps(
  { subunits: settings }: Project,
  subunits: readonly (Body | undefined)[],
): Generator<Diagnostic> {
  const labels = subunits.map((body, i) =>
    body && settings[i].residues
      ? Array.from(body.structure.trace, (atom) => labelOfAtom(body.structure.atoms[atom]))
      : [],
  );
  for (const [i, own] of labels.entries()) {
    const taken = new Set(own);
    for (const [k, others] of labels.slice(0, i).entries()) {
      const shared = settings[k].file === settings[i].file ? others.filter((label) => taken.has(label)) : [];
      if (shared.length === 0 || shared.length === Math.max(own.length, others.length)) continue;
      const first = shared.length > 1 ? `${shared[0]} to ${shared.at(-1)}` : shared[0];
      yield errorOf('ranges-overlap', {
        path: ['subunits', i, 'residues'],
        file: settings[i].file,
        subunit: i + 1,
        other: k + 1,
        first,
      });
    }
  }
}
