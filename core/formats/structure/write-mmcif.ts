// Structures and models in mmCIF. The author's columns keep the residue numbers of the files that were read.
import { sum } from '../../maths/numbers';
import { placeResidues } from '../../model/structure/polymers';
import { indicesOf } from '../../model/structure/residues';
import type { Structure } from '../../model/structure/structure';
import { sugarsIn } from '../../model/structure/sugars';
import { PROGRAM } from '../../program';
import { branchedIn, entityId, entityTables, type Entities } from './mmcif-entities';
import { chainsOf, layOutMolecules, plainText, significant, threeDecimals } from './model-layout';
import type { Copy, Model, Molecule as ModelMolecule } from './model-layout';

type Cell = string | number;
type Placed = Pick<ModelMolecule, 'structure' | 'xyz' | 'chains'> & { originOf?: (chain: string) => string };

/** A quote ends a CIF string only before a blank. */
function cifValue(cell: Cell): string {
  if (typeof cell === 'number' || /^(?:\.|[A-Za-z\d-][\w.+*-]*)$/.test(cell)) return String(cell);
  const text = plainText(cell).slice(0, 2000);
  if (text === '') return '?';
  return text.includes('"') && !text.includes("' ") ? `'${text}'` : `"${text.replaceAll('" ', "' ")}"`;
}

const heading = (category: string, columns: string): string =>
  ['loop_', ...columns.split(' ').map((column) => `_${category}.${column}`)].join('\n');

function table(category: string, columns: string, rows: readonly (readonly Cell[])[]): string {
  if (rows.length === 0) return '';
  // Indented, so that no value can start a line with ATOM.
  return `${heading(category, columns)}\n${rows.map((row) => `  ${row.map(cifValue).join(' ')}\n`).join('')}#\n`;
}

const ATOM_COLUMNS =
  'group_PDB id type_symbol label_atom_id label_alt_id label_comp_id label_asym_id label_entity_id label_seq_id ' +
  'pdbx_PDB_ins_code Cartn_x Cartn_y Cartn_z occupancy B_iso_or_equiv auth_seq_id auth_asym_id pdbx_PDB_model_num';

const partnerColumns = (k: number): string =>
  'ptnr#_label_asym_id ptnr#_label_comp_id ptnr#_label_seq_id ptnr#_label_atom_id ptnr#_auth_asym_id ptnr#_auth_seq_id pdbx_ptnr#_PDB_ins_code ptnr#_symmetry'.replaceAll(
    '#',
    `${k}`,
  );

/** A polymer, a tree of sugars or one ligand: what mmCIF gives a label_asym_id. */
interface Molecule {
  readonly chain: string;
  readonly suffix: string;
  readonly entity: number;
  /** Of a tree: the first atom of each sugar. */
  readonly sugars?: readonly number[];
}

/** What every mate of a structure has in common. Its entities are added to `entities`. */
function describe(structure: Structure, entities: Entities): { molecules: Molecule[]; cells: AtomCells[] } {
  const { atoms } = structure;
  const molecules: Molecule[] = [];
  const polymers = new Map<object, number>();
  const trees = branchedIn(structure);
  const cells = placeResidues(structure).flatMap(({ member, ...residue }) => {
    const { chain, residueName } = atoms[residue.first];
    const tree = trees.find(({ sugars }) => sugars.some(({ first }) => first === residue.first));
    const whole = member?.polymer ?? tree;
    const molecule = (whole && polymers.get(whole)) ?? molecules.length;
    if (molecule === molecules.length) {
      const entity = entityId(entities, member?.polymer.sequence ?? tree?.entity ?? residueName);
      const isAlone =
        tree &&
        atoms.filter((atom) => atom.chain === chain).length === sum(tree.sugars.map(({ first, end }) => end - first));
      molecules.push({
        chain,
        suffix: member || isAlone ? '' : `.${molecule}`,
        entity,
        sugars: tree?.sugars.map(({ first }) => first),
      });
      if (whole) polymers.set(whole, molecule);
    }
    return indicesOf(residue).map((i) => {
      const { name, element, insertionCode, occupancy, bFactor, residueNumber } = atoms[i];
      return {
        molecule,
        place: member?.place,
        names: `${element.toUpperCase()} ${cifValue(name)} . ${cifValue(residueName)}`,
        labels: `${molecules[molecule].entity} ${member?.place ?? '.'} ${cifValue(insertionCode)}`,
        rest: `${occupancy.toFixed(2)} ${bFactor.toFixed(2)} ${residueNumber}`,
      };
    });
  });
  return { molecules, cells };
}

interface AtomCells {
  readonly molecule: number;
  readonly place?: number;
  readonly names: string;
  readonly labels: string;
  readonly rest: string;
}

/** Each of `models` has the same molecules. */
function atomTables(models: readonly (readonly Placed[])[]): string {
  const entities: Entities = new Map();
  const described = new Map<Structure, ReturnType<typeof describe>>();
  const [asyms, scheme, bonds]: Cell[][][] = [[], [], []];
  let serial = 0;
  function block({ structure, xyz, chains, originOf }: Placed, model: number): string {
    const { molecules, cells } = described.get(structure) ?? describe(structure, entities);
    described.set(structure, { molecules, cells });
    const names = molecules.map(({ chain, suffix, entity, sugars = [] }) => {
      const author = chains.get(chain) ?? '';
      const label = (author || 'blank') + suffix;
      if (model === 1) asyms.push([label, entity, originOf?.(chain) ?? '']);
      for (const [k, atom] of (model === 1 ? sugars : []).entries()) {
        const { residueName, residueNumber } = structure.atoms[atom];
        scheme.push([label, entity, residueName, k + 1, author, residueName, residueNumber, 'n']);
      }
      return { label: cifValue(label), author: cifValue(author), plain: [label, author] };
    });
    const partner = (atom: number): Cell[] => {
      const [{ residueName, name, residueNumber, insertionCode }, { molecule, place = '.' }] = [
        structure.atoms[atom],
        cells[atom],
      ];
      const [label, author] = names[molecule].plain;
      return [label, residueName, place, name, author, residueNumber, insertionCode, '1_555'];
    };
    for (const { acceptor, ring } of model === 1 ? sugarsIn(structure) : [])
      if (acceptor !== undefined)
        bonds.push([`covale${bonds.length + 1}`, 'covale', ...partner(acceptor), ...partner(ring[0])]);
    const rows = cells.map((cell, i) => {
      const { label, author } = names[cell.molecule];
      const place = `${threeDecimals(xyz[3 * i])} ${threeDecimals(xyz[3 * i + 1])} ${threeDecimals(xyz[3 * i + 2])}`;
      const record = structure.atoms[i].hetero ? 'HETATM' : 'ATOM';
      return `${record} ${++serial} ${cell.names} ${label} ${cell.labels} ${place} ${cell.rest} ${author} ${model}\n`;
    });
    return rows.join('');
  }
  const blocks = models.flatMap((placed, k) => placed.map((one) => block(one, k + 1)));
  return (
    entityTables(entities)
      .map((parts) => table(...parts))
      .join('') +
    table('struct_asym', 'id entity_id details', asyms) +
    table('pdbx_branch_scheme', 'asym_id entity_id mon_id num pdb_asym_id pdb_mon_id pdb_seq_num hetero', scheme) +
    table('struct_conn_type', 'id', bonds.length > 0 ? [['covale']] : []) +
    table('struct_conn', `id conn_type_id ${partnerColumns(1)} ${partnerColumns(2)}`, bonds) +
    `${heading('atom_site', ATOM_COLUMNS)}\n${blocks.join('')}#\n`
  );
}

const opening = (name: string): string =>
  `data_${name}\n#\n_entry.id ${name}\n#\n` +
  table('software', 'pdbx_ordinal name version classification', [[1, PROGRAM.name, PROGRAM.version, 'model building']]);

/** A structure on its own, with its own chain names. */
export function formatStructure(structure: Structure): string {
  const chains = new Map(chainsOf(structure).map((chain) => [chain, chain]));
  return opening('structure') + atomTables([[{ structure, xyz: structure.xyz, chains }]]);
}

const COPY_COLUMNS =
  'subunit mate name chains old_center_x old_center_y old_center_z euler_alpha euler_beta euler_gamma ' +
  'new_center_x new_center_y new_center_z';

function withOrigins(molecule: ModelMolecule): Placed {
  const originOf = (chain: string): string =>
    molecule.copies
      .flatMap(({ subunit, mate, name, chains }) =>
        [...chains].flatMap(([own, named]) =>
          named === molecule.chains.get(chain)
            ? [`${own ? `chain ${own}` : 'the unnamed chain'} of subunit ${subunit + 1} (${name}), mate ${mate + 1}`]
            : [],
        ),
      )
      .join('; ');
  return { ...molecule, originOf };
}

/** `others` are further states of the same subunits. The tables of copies and stretches are those of the first. */
export function mmcifModel(model: Model, others: readonly Model[] = []): string {
  const { seed, target, chi2, penalties, description } = model.header;
  const molecules = layOutMolecules(model);
  const copies = molecules.flatMap((molecule) => molecule.copies);
  const stretches = molecules.flatMap(({ stretches: own, copies: [{ mate }] }) =>
    own.map(({ chain, first, last, source }) => [chain, first, last, source ? source.subunit + 1 : 'built', mate + 1]),
  );
  const copyRow = ({ subunit, mate, name, chains, centre, euler, position }: Copy): Cell[] => [
    ...[subunit + 1, mate + 1, name, [...chains.values()].join(',')],
    ...[...centre, ...euler, ...position].map(threeDecimals),
  ];
  const fits = chi2.map((value, curve) => [curve + 1, significant(value)]);
  const costs = Object.entries(penalties).map(([name, value]) => [name, significant(value)]);
  return [
    opening('model'),
    `_struct.entry_id model\n_struct.title ${cifValue(description || 'Rigid-body model')}\n#\n`,
    `_rigidsas_model.symmetry ${model.group.name}\n_rigidsas_model.seed ${seed}\n`,
    `_rigidsas_model.target ${significant(target)}\n#\n`,
    table('rigidsas_fit', 'curve chi2', fits),
    table('rigidsas_penalty', 'name value', costs),
    table('rigidsas_copy', COPY_COLUMNS, copies.map(copyRow)),
    table('rigidsas_stretch', 'chain first last subunit mate', stretches),
    atomTables([molecules, ...others.map(layOutMolecules)].map((placed) => placed.map(withOrigins))),
  ].join('');
}
