// The entries of sequence databases that an mmCIF file names, in struct_ref and struct_ref_seq.
import { parseCifText } from 'molstar/lib/mol-io/reader/cif/text/parser';
import { numberIn } from './atom-records';
import { atomTable, column } from './read-mmcif';
import type { Reference } from './references';

/** None if the tables cannot be read, since the atoms do not need them. */
export async function mmcifReferences(text: string): Promise<Reference[]> {
  const { head, rest } = atomTable(text);
  const parsed = await parseCifText(head + rest).run();
  const { struct_ref: entries, struct_ref_seq: stretches } = parsed.isError
    ? {}
    : (parsed.result.blocks[0]?.categories ?? {});
  if (!entries || !stretches) return [];
  const ids = Array.from({ length: entries.rowCount }, (_, row) => column(entries, 'id')(row));
  return Array.from({ length: stretches.rowCount }, (_, row): Reference[] => {
    const at = (name: string): string => column(stretches, name)(row);
    const entry = ids.indexOf(at('ref_id'));
    if (entry < 0 || column(entries, 'db_name')(entry) === 'PDB') return [];
    const [accession, code] = ['pdbx_db_accession', 'db_code'].map((name) => column(entries, name)(entry));
    const [first, last, from, to] = ['seq_align_beg', 'seq_align_end', 'db_align_beg', 'db_align_end'].map((name) =>
      numberIn(at(name)),
    );
    // Stretches of different lengths have an insertion or a deletion at some unknown place.
    const offset = last - first === to - from ? from - first : NaN;
    const numbers: Reference['numbers'] = (alphas) =>
      alphas.map(({ place = NaN }) => (place >= first && place <= last ? place + offset : undefined));
    return [{ chain: at('pdbx_strand_id'), accession: accession || at('pdbx_db_accession') || code, code, numbers }];
  }).flat();
}
