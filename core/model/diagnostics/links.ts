// The sentences about linkers, tails and loops, and about ensembles. Links and subunits count from 1.
import { counted, listed, quoted } from '../../wording';
import type { OfFile, Sentences } from './terms';

type OfLink<Values = unknown> = Values & { link: number };
type OnSubunit<Values = unknown> = OfLink<Values & { subunit: number }>;

export const LINKS = {
  'link-without-ends': ({ link }: OfLink) => `Link ${link} hangs on no subunit. Give it "from", "to", or both.`,
  'link-without-subunit': ({ link, subunit, count }: OnSubunit<{ count: number }>) =>
    `Link ${link} names subunit ${subunit}, but the project has ${counted(count, 'subunit')}. Subunits count from 1.`,
  'link-without-protein': ({ link, subunit }: OnSubunit) =>
    `Link ${link} hangs on subunit ${subunit}, which has no amino acid and no nucleotide. Join it by a contact.`,
  'link-without-residue': ({ link, subunit, named }: OnSubunit<{ named: string }>) =>
    `Link ${link} names ${quoted(named)}, which is no residue in a chain of subunit ${subunit}. Give its chain and its number in the file, such as "A:120".`,
  'link-within-chain': ({ link, subunit, label }: OnSubunit<{ label: string }>) =>
    `Link ${link} hangs on ${label} of subunit ${subunit}, where the chain goes on unbroken. Name the end of a chain or of a gap, or set the subunit's "residues" to end there, as where two subunits overlap.`,
  'link-sequence': ({ link, letter, at }: OfLink<{ letter: string; at: number }>) =>
    `Link ${link} has ${quoted(letter)} at place ${at}, which is no amino acid. Give the one-letter code, with X for an unknown residue, or a count without quotes.`,
  'strand-sequence': ({ link, letter, at }: OfLink<{ letter: string; at: number }>) =>
    `Link ${link} hangs on a nucleic acid, and has ${quoted(letter)} at place ${at}. Give its sequence in A, C, G and U or T, from 5′ to 3′.`,
  'link-of-two-kinds': ({ link }: OfLink) =>
    `Link ${link} would join a protein to a nucleic acid. Name its two residues with "after" and "before", or join them by a contact.`,
  'link-without-atoms': ({ link, subunit, label, lacking }: OnSubunit<{ label: string; lacking: string[] }>) =>
    `Link ${link} hangs on ${label} of subunit ${subunit}, which lacks ${listed(lacking)}. Leave that residue out of the subunit's "residues", and add it to the link.`,
  'link-without-phosphate': ({
    link,
    subunit,
    label,
    next,
    letter,
  }: OnSubunit<Record<'label' | 'next' | 'letter', string>>) =>
    `Link ${link} leads to ${label} of subunit ${subunit}, which has no phosphate to be bonded to. Set "before" to "${next}", and end the link's sequence with that nucleotide, ${letter}: it is then built anew.`,
  'nucleotides-unknown': ({ link, count, name }: OfLink<{ count: number; name: string }>) =>
    `Link ${link} has ${counted(count, 'unknown nucleotide')}, which the models have as ${name}. Give the sequence before you deposit them.`,
  'link-too-long': ({ link, count, limit }: OfLink<{ count: number; limit: number }>) =>
    `Link ${link} has ${count} residues, above the limit of ${limit}. If a part of it is folded, give that as a subunit.`,
  'too-many-flexible': ({ count, limit }: { count: number; limit: number }) =>
    `The links have ${count} residues, above the limit of ${limit}. List only those of the asymmetric unit, and give folded parts as subunits.`,
  'loop-unplaced': ({ link, subunit, choices }: OnSubunit<{ choices: string[] }>) =>
    `Link ${link} is a loop in subunit ${subunit}, which has several gaps. Set its "after" to ${listed(
      choices.map((choice) => `"${choice}"`),
      'or',
    )}.`,
  'terminus-taken': ({ link, other, subunit, side }: OnSubunit<{ other: number; side: string }>) =>
    `Links ${other} and ${link} both hang on the same ${side === 'from' ? 'C' : 'N'} terminus of subunit ${subunit}. A chain cannot branch: remove one, or name another residue.`,
  'links-form-cycle': ({ links }: { links: number[] }) =>
    links.length > 1
      ? `Links ${listed(links)} form a cycle, so the chain has no beginning. Remove one, or make it a tail.`
      : `Link ${links[0]} forms a cycle, from the end of a chain back to its beginning. A loop needs a gap in its subunit, and a tail has only "from" or "to".`,
  'link-too-short': ({
    link,
    count,
    apart,
    reach,
    loop,
  }: OfLink<{ count: number; apart: number; reach: number; loop: boolean }>) =>
    `Link ${link} cannot reach: its ends are ${apart.toFixed(1)} Å apart, and ${counted(count, 'residue')} span at most ${reach.toFixed(1)} Å. ${loop ? 'Check its residues and its gap.' : 'Check its residues, or free one of its two subunits.'}`,
  'link-across-symmetries': ({ link }: OfLink) =>
    `Link ${link} joins subunits of different symmetries, but a chain has as many copies of one as of the other. Give them the same.`,
  'link-length-differs': ({ link, count, skipped }: OfLink<{ count: number; skipped: number }>) =>
    `Link ${link} has ${counted(count, 'residue')}, where the file's numbering skips ${skipped}. The models are numbered on from the link.`,
  'modified-left-out': ({ file, labels }: OfFile<{ labels: string[] }>) =>
    `${file}: ${listed(labels.length > 8 ? [...labels.slice(0, 7), `${labels.length - 7} more`] : labels)} ${labels.length > 1 ? 'are modified residues' : 'is a modified residue'} in no subunit. A link is built of standard residues, so added groups such as phosphates are not in the model. To keep one, widen a subunit's "residues" to hold it.`,
  'flexible-without-layer': ({ file }: Partial<OfFile>) =>
    `Links and ensembles are scored from atoms, with a hydration layer around the whole. ${file ? `Give the structure in place of ${file}.` : 'Set the hydration of final models to "assembly".'}`,
  'states-in-mixture': () =>
    'A mixture without links cannot be fitted with several states as well. Set the states to 1, or remove the components.',
  'link-strained': ({ links }: { links: number[] }) =>
    `In the first model, link${links.length > 1 ? 's' : ''} ${listed(links)} could not be built without strain or a clash. The fit is hardly affected, but do not rely on that geometry. Moving a few more residues from the subunits into the link gives it room.`,
  'others-strained': ({ models, states }: { models: number[]; states: number[] }) =>
    `A link or a glycan could not be built without strain or a clash in ${listed([...models.map((k) => `model ${k}`), ...states.map((k) => `state ${k}`)])}. Do not rely on its geometry there.`,
} satisfies Sentences;
