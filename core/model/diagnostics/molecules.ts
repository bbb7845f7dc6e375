// The sentences about molecules: their bonds, their parts, and the geometry of their models.
import { counted, listed, quoted } from '../../wording';
import { someOf } from './cross-links';
import type { OfFile, Sentences } from './terms';

interface NamedBond {
  readonly kind: string;
  readonly labels: readonly string[];
}

const KINDS: Record<string, string> = {
  backbone: 'the backbone',
  disulfide: 'the disulfide',
  glycosidic: 'the glycosidic bond',
};

const bondsInWords = (bonds: readonly NamedBond[]): string =>
  someOf(bonds.map(({ kind, labels: [a, b] }) => `${KINDS[kind] ?? 'the bond'} from ${a} to ${b}`));

type OfGlycan<Values> = Values & { glycan: number };
type OfDisulfide<Values> = Values & { disulfide: number };

export const MOLECULES = {
  'bonds-kept': ({ file, bonds }: OfFile<{ bonds: NamedBond[] }>) =>
    `${file}: the cuts cross ${counted(bonds.length, 'covalent bond')}, which the models keep: ${bondsInWords(bonds)}.`,
  'bonds-not-kept': ({ file, bonds }: OfFile<{ bonds: NamedBond[] }>) =>
    `${file}: the cuts cross ${counted(bonds.length, 'covalent bond')}, which the models may tear, since bonds are not kept: ${bondsInWords(bonds)}.`,
  'bonds-left-out': ({ file, pairs }: OfFile<{ pairs: string[][] }>) =>
    `${file}: the bond${pairs.length > 1 ? 's' : ''} from ${someOf(pairs.map(([a, b]) => `${a} to ${b}`))} cannot be kept, since the model lacks one of the two atoms.`,
  'glycan-without-residue': ({ glycan, named }: OfGlycan<{ named: string }>) =>
    `Glycan ${glycan} names ${quoted(named)}, which is no residue of the model. Give its chain and its number in the file, such as "A:297".`,
  'glycan-ambiguous': ({ glycan, named, choices }: OfGlycan<{ named: string; choices: number[] }>) =>
    `Glycan ${glycan} names ${quoted(named)}, which is in more than one place. Give its chain, and its subunit as in "${choices[0]}/${named}".`,
  'glycan-twice': ({ glycan, label }: OfGlycan<{ label: string }>) =>
    `Glycan ${glycan} is on ${label}, which another has taken. Remove one of them.`,
  'glycan-not-given': ({ glycan, label }: OfGlycan<{ label: string }>) =>
    `Glycan ${glycan} is to be that of the file, which has none on the side chain of ${label}. Choose the tree "complex" or "mannose", or remove it.`,
  'glycan-without-asparagine': ({ glycan, label }: OfGlycan<{ label: string }>) =>
    `Glycan ${glycan} is on ${label}, but needs an asparagine that has its backbone atoms. Name another residue, or make that one flexible.`,
  'too-many-glycans': ({ count, limit }: { count: number; limit: number }) =>
    `There are ${count} glycans, above the limit of ${limit}. List only those of the asymmetric unit.`,
  'glycans-added': ({ tree, labels }: { tree: string; labels: string[] }) =>
    tree === 'given'
      ? `The glycans on ${listed(labels)} are flexible.`
      : `A ${tree === 'mannose' ? 'high-mannose' : tree} glycan was added on ${listed(labels)}. Not every sequon carries one: remove from "glycans" those that your sample lacks.`,
  'sequons-passed-over': ({ labels }: { labels: string[] }) =>
    `No glycan was added on ${listed(labels)}, since the structure leaves no room there, or has only CA atoms.`,
  'no-sequon': ({ given }: { given: number }) =>
    `No glycan was added, since the model has no free sequon (Asn-X-Ser or Asn-X-Thr) with room for one.${given > 0 ? ` Its files have ${counted(given, 'glycan')}, which "--glycans given" makes flexible.` : ''}`,
  'no-given-glycan': () =>
    'The structures have no glycan to make flexible. Add some with "--glycans complex" or "--glycans mannose".',
  'glycan-strained': ({ labels }: { labels: string[] }) =>
    `In the first model, the glycan on ${listed(labels)} could not be built without a clash. The site may be buried, or carry a smaller glycan or none.`,
  'disulfide-without-residue': ({ disulfide, named }: OfDisulfide<{ named: string }>) =>
    named.trim() === ''
      ? `Disulfide ${disulfide} needs two cysteines.`
      : `Disulfide ${disulfide} names ${quoted(named)}, which is in no subunit and no link. Give a chain and a number of the file, such as "A:120".`,
  'disulfide-ambiguous': ({ disulfide, named, choices }: OfDisulfide<{ named: string; choices: number[] }>) =>
    `Disulfide ${disulfide} names ${quoted(named)}, which several residues could be. Give its chain, and put the subunit first, as in "${choices[0]}/${named.replace(/^.*\//, '')}".`,
  'disulfide-without-cysteine': ({ disulfide, label }: OfDisulfide<{ label: string }>) =>
    `Disulfide ${disulfide} names ${label}, which has no SG atom. Check its number. If it is in a link, give that link's sequence.`,
  'disulfide-without-mate': ({ disulfide, symmetry }: OfDisulfide<{ symmetry: string }>) =>
    `Disulfide ${disulfide} needs a mate that ${symmetry} does not have. A residue can be bonded to itself only across a two-fold axis.`,
  'disulfide-taken': ({ disulfide, labels }: OfDisulfide<{ labels: string[] }>) =>
    `Disulfide ${disulfide} takes a cysteine of the disulfide from ${labels[0]} to ${labels[1]}. A cysteine has one partner: check the numbers.`,
  'disulfide-within-body': ({ disulfide, apart }: OfDisulfide<{ apart: number }>) =>
    `Disulfide ${disulfide} joins residues of one rigid body, whose CA atoms are ${apart.toFixed(1)} Å apart. Check the numbers, or make one of them flexible.`,
  'domain-given-twice': ({ subunit, other, count }: { subunit: number; other: number; count: number }) =>
    `${counted(count, 'residue')} of subunit ${subunit} are also in subunit ${other}, whose chain has further domains. They are taken for a second molecule. If the domain was given twice, remove one of them.`,
  'linker-parted': ({
    file,
    link,
    component,
    subunits,
  }: OfFile<{ link: number; component: number; subunits: number[] }>) =>
    `${file}: component ${component} parts subunits ${listed(subunits)}, which link ${link} makes one chain, so they cannot come apart. List both or neither, or remove the link if the chain is cleaved.`,
  'edit-warning': ({ text }: { text: string }) => text,
  'clashes-remain': ({ where, count }: { where: string; count: number }) =>
    `In ${where}, ${counted(count, 'pair')} of atoms that the inputs keep apart lie within 2.2 Å. Relax the model in a force field before you deposit it.`,
  'bonds-broken': ({ where, bonds }: { where: string; bonds: (NamedBond & { apart: number })[] }) =>
    `In ${where}, ${bondsInWords(bonds)} ${bonds.length > 1 ? 'are' : 'is'} not made, with the atoms up to ${Math.max(...bonds.map(({ apart }) => apart)).toFixed(1)} Å apart. Make a few residues beside the bond flexible, or check that the sample has it.`,
} satisfies Sentences;
