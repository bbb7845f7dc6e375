// The atoms of an mmCIF file. Names and numbers are the author's, as in a PDB file, wherever the file has them.
import type { CifCategory } from 'molstar/lib/mol-io/reader/cif/data-model';
import { parseCifText } from 'molstar/lib/mol-io/reader/cif/text/parser';
import { UserError } from '../errors';
import { hasCoordinates, numberIn, numberOr, unreadableAtom, type AtomRecord } from './atom-records';

/** Reads the first of the named columns that has a value in the row, else "". CIF names are blind to letter case. */
function column(sites: CifCategory, ...names: string[]): (row: number) => string {
  const fields = names.flatMap((wanted) => {
    const name = sites.fieldNames.find((name) => name.toLowerCase() === wanted.toLowerCase());
    return (name && sites.getField(name)) || [];
  });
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
  const [name, residueName] = [read('auth_atom_id', 'label_atom_id'), read('auth_comp_id', 'label_comp_id')];
  const chain = sites.getField('auth_asym_id') ? read('auth_asym_id') : read('auth_asym_id', 'label_asym_id');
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
      hetero: group(row) ? group(row).toUpperCase() === 'HETATM' : !!sites.getField('label_seq_id') && !place(row),
      occupancy: numberOr(occupancy(row), 1),
      bFactor: numberOr(bFactor(row), 0),
      x: coordinate(x(row)),
      y: coordinate(y(row)),
      z: coordinate(z(row)),
      alternate: alternate(row),
      model: models.get(modelName(row)) ?? 0,
      segment,
      wideName: false,
    };
    if (!hasCoordinates(record) || digits === undefined || !/^(?:ATOM|HETATM|)$/i.test(group(row))) {
      const shown = [name, residueName, chain, number, x, y, z].map((cell) => cell(row) || '?').join(' ');
      throw unreadableAtom(`${fileName}, row ${row + 1} of _atom_site`, shown);
    }
    yield record;
  }
}

/** Mol* drops a last row that lacks cells, without a word. */
function endsWithinRow(text: string, sites: CifCategory): boolean {
  const lines = text.slice(-2000).trimEnd().split('\n');
  const last = lines[lines.length - 1];
  const cells = (line: string): number => line.trim().split(/\s+/).length;
  const isRow = (line = ''): boolean => /^\s*(?:ATOM|HETATM)\s/.test(line);
  return isRow(lines.at(-2)) && /^\s*[AH]/.test(last) && cells(last) < sites.fieldNames.length;
}

export async function mmcifRecords(text: string, fileName: string, notes: string[]): Promise<Iterable<AtomRecord>> {
  // Rows that were cut out of a file often come without a heading.
  const headed = /^\s*data_/im.test(text.slice(0, 1e5));
  const parsed = await parseCifText(headed ? text : `data_atoms ${text}`).run();
  const advice = 'The file may be damaged or cut short. Save or download it again.';
  if (parsed.isError) throw new UserError(`${fileName}, line ${parsed.line}: ${parsed.message}\n${advice}`);
  const tables = parsed.result.blocks.flatMap(({ categories }) =>
    Object.entries(categories).flatMap(([name, table]) => (name.toLowerCase() === 'atom_site' ? [table] : [])),
  );
  const [sites] = tables;
  if (!sites) return [];
  if (tables.length > 1) notes.push(`${fileName}: of its ${tables.length} data blocks with atoms, the first was read.`);
  if (!sites.fieldNames.some((name) => /^Cartn_x$/i.test(name))) {
    throw new UserError(
      `${fileName} has no _atom_site.Cartn_x column. It may be a small-molecule CIF, with fractional coordinates.\n` +
        'Save the structure as PDB or mmCIF.',
    );
  }
  if (endsWithinRow(text, sites)) throw new UserError(`${fileName} ends in the middle of an atom.\n${advice}`);
  return recordsOf(sites, fileName);
}
