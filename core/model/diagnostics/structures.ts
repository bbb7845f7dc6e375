// The sentences about structures and amplitudes. `names` is a tally such as "2 ZN", and `first` the label of a residue.
import { counted, listed } from '../../wording';
import { withFileNames, type OfFile, type Terms, type Sentences } from './terms';

type Count = OfFile<{ count: number }>;
type Atoms = OfFile<{ names: string; first: string }>;

/** A structure that is there, and why it could not be read. */
export interface Unreadable {
  readonly candidate: string;
  readonly cause: string;
}

const causeOf = ({ candidate, cause }: Unreadable, terms: Terms): string => withFileNames(cause, [candidate], terms);

export const STRUCTURES = {
  'several-atom-tables': ({ file }: OfFile) =>
    `${file}: it has several tables of atoms, and only the first was read. Give each its own file.`,
  'models-read': ({ file, count, all }: Count & { all: boolean }) =>
    `${file}: ${all ? `all ${count} models were` : `the first of ${count} models was`} read.`,
  'models-form-assembly': ({ file, count }: Count, terms: Terms) =>
    `${file}: its ${count} models look like the parts of one assembly, but only the first was read. To read them all, ${terms.choose('models', 'all')}.`,
  'models-scored-apart': ({ file, count }: Count, terms: Terms) =>
    `${file}: its ${count} models may be the parts of one assembly, but each was scored alone. If they are, ${terms.choose('models', 'all')}.`,
  'models-overlap': ({ file }: OfFile, terms: Terms) =>
    `${file}: its models overlap, like an NMR ensemble. To read only one, ${terms.choose('models', 'first')}.`,
  'and-others': ({ text, count }: { text: string; count: number }) =>
    `${text} The same holds for ${counted(count, 'other model')}.`,
  'assembly-built': ({ file, id, count }: Count & { id: string }) =>
    `${file}: assembly ${id} was built, with ${counted(count, 'operator')}.`,
  'waters-left-out': ({ file, count }: Count) => `${file}: ${count} water molecules were left out.`,
  'alternates-left-out': ({ file, count }: Count) =>
    `${file}: the first of alternate locations was kept, and ${count} atoms were left out.`,
  'unknown-elements': ({ file, names, first }: Atoms) =>
    `${file}: atoms of no known element were left out (${names}, from ${first}). If they are real, give their element.`,
  'no-end-record': ({ file }: OfFile) =>
    `${file}: it starts like an archive entry but has no END record. Check that it was not cut short.`,
  'chains-named': ({ file, count }: Count) => `${file}: ${count} chains had no name of their own, and were given one.`,
  'ligands-kept': ({ file, names }: OfFile<{ names: string }>) =>
    `${file}: ligands, sugars and ions were kept (${names}).`,
  'hydrogens-merged': ({ file, count }: Count) =>
    `${file}: its ${count} hydrogens scatter as part of their heavy atoms, not on their own.`,
  'atoms-missing': ({ file, missing, expected }: OfFile<{ missing: number; expected: number }>) =>
    `${file}: its residues lack ${missing} of their ${expected} heavy atoms, so the subunit scatters too little. Complete the side chains.`,
  'atoms-coincide': ({ file, count, atom, first }: Count & { atom: string; first: string }) =>
    `${file}: ${count} atoms, from ${atom} of ${first}, lie on top of others, and all were counted. Remove them if they are duplicates, superposed models or unmarked alternate locations.`,
  'wrapped-by-box': ({ file, first, edge }: OfFile<{ first: string; edge: number }>) =>
    `${file}: at ${first}, bonded atoms lie one edge of the periodic box (${edge.toFixed(0)} Å) apart, so its size and curve are wrong. Make the molecule whole, as with gmx trjconv -pbc whole, and save it again.`,
  'residue-torn': ({ file, first, apart }: OfFile<{ first: string; apart: number }>) =>
    `${file}: atoms of ${first} lie ${apart.toFixed(0)} Å apart. If a simulation's periodic box cut the molecule, make it whole and save it again. Otherwise check their coordinates.`,
  'free-ions': ({ file, names, distance }: OfFile<{ names: string; distance: number }>) =>
    `${file}: ions (${names}) lie more than ${distance} Å from the molecule, and were counted. Remove them if they belong to the solvent.`,
  'trace-only': ({ file, count, first }: Count & { first: string }) =>
    `${file}: ${count} residues, from ${first}, have only a coarse-grained site or two, so they scatter far too little. Rebuild their other atoms.`,
  'residue-level': ({ file, count, first }: Count & { first: string }) =>
    `${file}: ${counted(count, 'residue')}, from ${first}, ${count > 1 ? 'have' : 'has'} only a CA or P atom, and each scatters as a whole residue. That is less accurate above 0.2 1/Å.`,
  'no-interface-score': ({ file }: OfFile) =>
    `${file} has too few atoms for the interface score, so the search goes by the scattering and the restraints alone.`,
  'range-exceeds-chain': ({ file, range, held }: OfFile<{ range: string; held: string }>) =>
    `${file}: the range ${range} reaches past the residues that the file has there, ${held}. Those beyond are not in the model.`,
  'ligands-left-out': ({ file, names, first, host }: Atoms & { host: string }) =>
    `${file}: ligands, sugars or ions (${names}) are not in the model, because the residues nearest them are in no subunit: ${first} lies on ${host}. If the sample has them, widen a subunit's "residues" to hold that residue, or add each by its own chain and number.`,
  'ligands-of-other-chains': ({ file, names }: OfFile<{ names: string }>) =>
    `${file}: the ligands, sugars and ions of the chains that no subunit takes were left out with them (${names}).`,
  'ranges-overlap': ({ file, subunit, other, first }: OfFile<{ subunit: number; other: number; first: string }>) =>
    `Subunits ${other} and ${subunit} both take ${first} of ${file}. Give each residue to one of them.`,
  'stray-carbons': ({ file, names, first }: Atoms) =>
    `${file}: carbon atoms (${names}, from ${first}) have no bond or more than four, and were counted without hydrogens. Check their elements and positions.`,

  'residues-left-out': ({ count, first }: { count: number; first: string }) =>
    `The parts leave out ${counted(count, 'residue')}, from ${first}. The model will lack their scattering.`,
  'chains-left-out': ({ symmetry, chains }: { symmetry: string; chains: string[] }) =>
    `Chains that do not follow ${symmetry} were left out: ${listed(chains)}.`,
  'copies-differ': ({ uneven }: { uneven: { name: string; before: number; after: number }[] }) =>
    `The copies differ, or a ligand lies on an axis. Rebuilt, the oligomer has ${listed(uneven.map(({ name, before, after }) => `${after} ${name} in place of ${before}`))}.`,

  'amplitudes-read': (
    { file, order, end, structure }: OfFile<{ order: number; end: number; structure: string }>,
    terms: Terms,
  ) =>
    `${file}: amplitudes to order ${order} and ${end.toPrecision(3)} 1/Å, with the atoms of ${terms.file(structure)}.`,
  'amplitudes-other-structure': (
    { file, structure, passed }: OfFile<{ structure: string; passed: Unreadable }>,
    terms: Terms,
  ) =>
    `${file}: ${terms.file(structure)} is used because ${terms.file(passed.candidate)} could not be read. ${causeOf(passed, terms)}`,
  'amplitudes-disagree': ({ file, structure, doubt }: OfFile<{ structure: string; doubt: string }>, terms: Terms) =>
    `${file}: the amplitudes disagree with ${terms.file(structure)}: ${doubt}. Compute them again from that file, or give the structure in their place.`,
  'amplitudes-without-structure': (
    { file, structure, passed }: OfFile<{ structure: string; passed?: Unreadable }>,
    terms: Terms,
  ) =>
    `${file} holds the amplitudes of "${structure}", and that file ${passed ? `could not be read. ${causeOf(passed, terms)}` : 'was not found beside it.'}\n` +
    'An .alm has no atoms of its own. Put the structure in the same folder, or give it in place of the .alm.',
  'amplitudes-few-points': ({ points, enough }: { points: number; enough: number }) =>
    `${points} points are too few to interpolate between. Use ${enough}.`,
  'amplitudes-low-order': ({ order, end, enough }: { order: number; end: number; enough: number }) =>
    `Order ${order} loses intensity above about ${end.toPrecision(2)} 1/Å. Use ${enough} to keep it all.`,
} satisfies Sentences;
