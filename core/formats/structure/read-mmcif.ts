// The atoms of an mmCIF file. Names and numbers are the author's, as in a PDB file, wherever the file has them.
import type { CifCategory, CifField } from 'molstar/lib/mol-io/reader/cif/data-model';
import { parseCifText } from 'molstar/lib/mol-io/reader/cif/text/parser';
import { UserError } from '../../errors';
import { warningOf, type Diagnostic } from '../../model/diagnostics';
import { hasCoordinates, numberIn, numberOr, unreadableAtom, type AtomRecord } from './atom-records';

/** CIF names are blind to letter case. */
function fieldNamed(sites: CifCategory, wanted: string): CifField | undefined {
  const name = sites.fieldNames.find((name) => name.toLowerCase() === wanted.toLowerCase());
  return name === undefined ? undefined : sites.getField(name);
}

/** Reads the first of the named columns that has a value in the row, else "". */
export function column(sites: CifCategory, ...names: string[]): (row: number) => string {
  const fields = names.flatMap((name) => fieldNamed(sites, name) ?? []);
  return (row) => {
    for (const field of fields) {
      const text = field.str(row);
      if (text !== '') return text.trim();
    }
    return '';
  };
}

function* recordsOf(sites: CifCategory, fileName: string): Generator<AtomRecord> {
  const read = (...names: string[]): ((row: number) => string) => column(sites, ...names);
  const has = (name: string): boolean => fieldNamed(sites, name) !== undefined;
  const numbered = has('label_seq_id');
  const [name, residueName] = [read('auth_atom_id', 'label_atom_id'), read('auth_comp_id', 'label_comp_id')];
  const chain = read(has('auth_asym_id') ? 'auth_asym_id' : 'label_asym_id');
  const [number, insertionCode] = [read('auth_seq_id', 'label_seq_id'), read('pdbx_PDB_ins_code')];
  const [element, alternate, group] = [read('type_symbol'), read('label_alt_id'), read('group_PDB')];
  const [occupancy, bFactor] = [read('occupancy'), read('B_iso_or_equiv')];
  const [modelName, molecule, place] = [read('pdbx_PDB_model_num'), read('label_asym_id'), read('label_seq_id')];
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => read(`Cartn_${axis}`));
  const coordinate = (text: string): number => numberIn(text.replace(/\(\d+\)$/, ''));
  const models = new Map<string, number>();
  let segment = 0;
  for (let row = 0; row < sites.rowCount; row++) {
    if (!models.has(modelName(row))) models.set(modelName(row), models.size);
    if (row > 0 && molecule(row) !== molecule(row - 1)) segment++;
    // Ligands have no label_seq_id, but each is a molecule of its own. Some programs append the insertion code.
    const [, digits, letter] = /^(-?\d{1,9})([A-Za-z]?)$/.exec(number(row) || String(segment)) ?? [];
    const record: AtomRecord = {
      name: name(row) || element(row),
      element: element(row),
      residueName: residueName(row),
      residueNumber: Number(digits),
      insertionCode: insertionCode(row) || letter,
      chain: chain(row),
      hetero: group(row) ? group(row).toUpperCase() === 'HETATM' : numbered && !place(row),
      occupancy: numberOr(occupancy(row), 1),
      bFactor: numberOr(bFactor(row), 0),
      x: coordinate(x(row)),
      y: coordinate(y(row)),
      z: coordinate(z(row)),
      alternate: alternate(row),
      model: models.get(modelName(row)) ?? 0,
      segment,
      molecule: molecule(row) || undefined,
      place: numberIn(place(row)),
      wideName: false,
    };
    if (!hasCoordinates(record) || digits === undefined || !/^(?:ATOM|HETATM|)$/i.test(group(row))) {
      const shown = [name, residueName, chain, number, x, y, z].map((cell) => cell(row) || '?').join(' ');
      throw unreadableAtom(`${fileName}, row ${row + 1} of _atom_site`, shown);
    }
    yield record;
  }
}

/** The table of atoms alone, on its own lines, so that faults elsewhere in the file do no harm and cost no time. */
export function atomTable(text: string): { head: string; table: string; rest: string } {
  const start = text.search(/^[ \t]*(?:loop_\s+(?:#.*\n\s*)*)?_atom_site\./im);
  const from = text.slice(start);
  const end = from.search(/\n[ \t]*(?:loop_|data_|save_|_(?!atom_site\.))|$/i);
  const head = text.slice(0, start);
  const table = head.replace(/[^\n]+/g, '') + from.slice(0, end).replace(/_atom_site\./gi, '_atom_site.');
  return { head, table, rest: from.slice(end) };
}

export async function mmcifRecords(
  text: string,
  fileName: string,
  diagnostics: Diagnostic[],
): Promise<Iterable<AtomRecord>> {
  const { table, rest } = atomTable(text);
  const parsed = await parseCifText(`data_atoms ${table}\n`).run();
  if (parsed.isError) {
    throw new UserError(
      `${fileName}, line ${parsed.line}: ${parsed.message}\n` +
        'The file may be damaged or cut short. Save or download it again.',
    );
  }
  const sites: CifCategory | undefined = parsed.result.blocks[0]?.categories.atom_site;
  if (!sites || !fieldNamed(sites, 'Cartn_x')) {
    throw new UserError(`${fileName} has no _atom_site.Cartn_x column. Save the structure as PDB or mmCIF, in Å.`);
  }
  if (/^[ \t]*_atom_site\.Cartn_x/im.test(rest)) {
    diagnostics.push(warningOf('several-atom-tables', { file: fileName }));
  }
  return recordsOf(sites, fileName);
}
