// The sentences about what a new project makes of its files.
import { counted, listed, quoted } from '../../wording';
import type { OfFile, Sentences } from './terms';

export const NEW_PROJECT = {
  'domains-found': ({
    file,
    ranges,
    flexible,
    errors,
  }: OfFile<{ ranges: string[]; flexible: number; errors?: string }>) =>
    `${file} is a prediction. By ${errors ?? 'its pLDDT alone'}, it has ${counted(ranges.length, 'rigid part')} (${listed(ranges)}) and ${counted(flexible, 'flexible residue')}.` +
    (errors ? '' : ' Its predicted aligned errors would show better which domains move.'),
  'parts-stated': ({ file, source, ranges }: OfFile<{ source: string; ranges: string[] }>) =>
    `By ${source}, ${file} has ${counted(ranges.length, 'rigid part')}: ${ranges.join('; ')}.`,
  'domains-offered': ({ file, ranges, flexible }: OfFile<{ ranges: string[]; flexible: number }>) =>
    `The B factors of ${file} look like the pLDDT of a prediction. By them it has ${counted(ranges.length, 'rigid part')} (${listed(ranges)}) and ${counted(flexible, 'flexible residue')}, but it is kept in one piece. To cut it so, add --cut, or give its predicted aligned errors.`,
  'not-plddt': ({ file, inverted }: OfFile<{ inverted: boolean }>) =>
    `The B factors of ${file} are no pLDDT, ${inverted ? 'since they are lowest where it is folded. 100 − B is taken in its place' : 'since they are not all between 0 and 100. Every residue is taken as confident'}. Check the parts, or give the model as it was predicted.`,
  'alternative-models': ({ file, count }: OfFile<{ count: number }>) =>
    `${count} files are alternative models of one prediction, and not subunits of a complex. Only the first, ${file}, is used. To rank them all and improve the best, refine them.`,
  'models-as-copies': ({ names }: { names: string[] }) =>
    `${listed(names)} are predictions of the same sequence, and each becomes a part of the complex. If they are alternative models, keep only one.`,
  'errors-surplus': ({ file, model, used }: OfFile<{ model: string; used: string }>) =>
    `${file} is not used, since ${model} already has its predicted aligned errors in ${used}.`,
  'side-files': ({ names }: { names: string[] }) =>
    `A prediction's other files are not needed, and were passed over: ${listed(names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names)}.`,
  'file-passed-over': ({ text }: { text: string }) => `Passed over: ${text}`,
  'folders-passed-over': ({ count, first }: { count: number; first: string }) =>
    `Passed over: ${counted(count, 'file')} in folders within the folder, such as ${first}. Give those that you need by themselves.`,
  'alignment-query': ({ file, count, name }: OfFile<{ count: number; name: string }>) =>
    `${file} is an alignment of ${count} sequences. The first, ${quoted(name)}, is taken for the sample's.`,
  'sequence-words': ({ file, count, line, text }: OfFile<{ count: number; line: number; text: string }>) =>
    `${file}, line ${line}: ${quoted(text)} is read as words, and not as residues${count > 1 ? `, like ${counted(count - 1, 'other line')}` : ''}.`,
  'sequence-modified': ({ file, names }: OfFile<{ names: string[] }>) =>
    `${file} has modified residues: ${listed(names)}. Where a structure lacks one, it is built as its parent residue, or as an average one if that is not known.`,
  'sequence-unusual': ({ file, letters }: OfFile<{ letters: string[] }>) =>
    `${file} has ${listed(letters)} among its residues. U is built as cysteine, O as lysine, and B, J and Z as an average residue. If they are part of a word, remove it.`,
  'sequence-after-stop': ({ file, count }: OfFile<{ count: number }>) =>
    `${file}: a * ends a sequence, so the ${counted(count, 'letter')} after it ${count === 1 ? 'is' : 'are'} not read. If the sample has them, remove the *.`,
  'subunit-in-link': ({ subunit, count, link }: { subunit: number; count: number; link?: number }) =>
    `Subunit ${subunit} matches no sequence, though ${count} of its residues lie in ${link ? `link ${link}` : 'a stretch that the structures seem to lack'}, so the model would have them twice. The sample may be another isoform or a homologue: take only the residues that it has from the structure, or give a model of the very construct.`,
  'chain-without-structure': ({ residues }: { residues: number }) =>
    `There is no structure, so all ${residues} residues are modelled as one disordered chain. Its middle residue stands as the subunit.`,
  'assembly-offered': ({ file, id, count }: OfFile<{ id: string; count: number }>) =>
    `${file} describes an assembly of ${count} copies. To take that as the subunit, add --assembly ${id}.`,
  'residues-offered': ({ residues, places }: { residues: number; places: number }) =>
    `The structures lack ${counted(residues, 'residue')} of the sequences that their files state, in ${counted(places, 'place')}. If the sample had them, add --add-missing, or give its sequence as a FASTA file.`,
  'residues-surplus': ({ subunit, count }: { subunit: number; count: number }) =>
    `Subunit ${subunit} has ${counted(count, 'residue')} beyond the ends of the sample's sequence. If the sample lacks them, leave them out with its "residues", or remove the subunit.`,
  'sequences-unmatched': ({ names }: { names: string[] }) =>
    `No chain of the structures matches ${listed(names.map(quoted))}, so nothing was added from it. Give the sequence of the very construct: at least 90% must agree, with no insertion within a stretch.`,
} satisfies Sentences;
