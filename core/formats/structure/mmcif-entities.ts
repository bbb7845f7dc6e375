// The entities of an mmCIF file: one for each distinct sequence and tree of sugars, and one for each kind of ligand.
import { holds, sugarsIn, treesAmong, type Sugar } from '../../model/structure/sugars';
import type { Structure } from '../../model/structure/structure';
import type { Monomer, MonomerKind } from '../../model/structure/polymers';
import { residueTable } from '../../model/structure/residue-tables';

type Row = (string | number)[];

/** A sugar of a tree. Any but the first hangs by a carbon on an oxygen of its parent, which counts from 1. */
export interface Branch {
  readonly name: string;
  readonly bond?: { readonly carbon: string; readonly parent: number; readonly oxygen: string };
}

/** A polymer's sequence, a tree of sugars, or a ligand's name. */
export type Entity = readonly Monomer[] | { readonly branches: readonly Branch[] } | string;

/** Those that are branched entities: two sugars or more of one chain, none of which the file gives as an amino acid. */
export function branchedIn(structure: Structure): { sugars: Sugar[]; entity: Entity }[] {
  const { atoms } = structure;
  const isPlain = ({ polymer, first }: Sugar, _: number, [root]: Sugar[]): boolean =>
    !polymer && atoms[first].chain === atoms[root.first].chain;
  return treesAmong(sugarsIn(structure))
    .filter((sugars) => sugars.length > 1 && sugars.every(isPlain))
    .map((tree) => {
      const sugars = tree.toSorted((a, b) => a.first - b.first);
      const branches = sugars.map(({ first, ring, acceptor }): Branch => {
        const parent = sugars.findIndex((one) => holds(one, acceptor)) + 1;
        const bond = parent > 0 ? { carbon: atoms[ring[0]].name, parent, oxygen: atoms[acceptor!].name } : undefined;
        return { name: atoms[first].residueName, bond };
      });
      return { sugars, entity: { branches } };
    });
}

/** Start with `new Map()`. */
export type Entities = Map<string, { readonly id: number; readonly entity: Entity }>;

/** Adds the entity if it is new. */
export function entityId(entities: Entities, entity: Entity): number {
  const key = JSON.stringify(entity);
  const entry = entities.get(key) ?? { id: entities.size + 1, entity };
  entities.set(key, entry);
  return entry.id;
}

/** By the kinds of monomer in it, in alphabetical order. */
const POLYMER_TYPES: Record<string, string | undefined> = {
  peptide: 'polypeptide(L)',
  RNA: 'polyribonucleotide',
  DNA: 'polydeoxyribonucleotide',
  'DNA RNA': 'polydeoxyribonucleotide/polyribonucleotide hybrid',
};

function polymerType(sequence: readonly Monomer[]): string {
  const kinds = new Set<MonomerKind>(sequence.map(({ kind }) => kind));
  kinds.delete('other');
  return POLYMER_TYPES[[...kinds].sort().join(' ')] ?? 'other';
}

/** The hand of an amino acid is stated only where its name gives it. */
function componentType({ name, kind }: Monomer): string {
  if (kind === 'other') return 'other';
  const chiral = kind === 'peptide' && (name === 'UNK' || (residueTable(name)?.name ?? 'GLY') !== 'GLY');
  return `${chiral ? 'L-' : ''}${kind} linking`;
}

const BRANCH_LINK_COLUMNS =
  'link_id entity_id entity_branch_list_num_1 comp_id_1 atom_id_1 leaving_atom_id_1 ' +
  'entity_branch_list_num_2 comp_id_2 atom_id_2 leaving_atom_id_2 value_order';

export function entityTables(entities: Entities): [category: string, columns: string, rows: Row[]][] {
  const all = [...entities.values()];
  const polymers = all.flatMap(({ id, entity }) =>
    typeof entity === 'string' || 'branches' in entity ? [] : [{ id, sequence: entity }],
  );
  const trees = all.flatMap(({ id, entity }) =>
    typeof entity !== 'string' && 'branches' in entity ? [{ id, ...entity }] : [],
  );
  const components = new Map<string, string>();
  for (const { entity } of all) if (typeof entity === 'string') components.set(entity, 'non-polymer');
  for (const { sequence } of polymers) for (const each of sequence) components.set(each.name, componentType(each));
  for (const { branches } of trees) for (const { name } of branches) components.set(name, 'saccharide');
  const typeOf = (entity: Entity): string =>
    typeof entity === 'string' ? 'non-polymer' : 'branches' in entity ? 'branched' : 'polymer';
  const bonds = trees.flatMap(({ id, branches }) =>
    branches.flatMap(({ name, bond }, k): Row[] => {
      if (!bond) return [];
      const { carbon, parent, oxygen } = bond;
      return [
        [
          id,
          k + 1,
          name,
          carbon,
          `O${carbon.slice(1)}`,
          parent,
          branches[parent - 1].name,
          oxygen,
          `H${oxygen}`,
          'sing',
        ],
      ];
    }),
  );
  const monomers = polymers.flatMap(({ id, sequence }) => sequence.map(({ name }, k) => [id, k + 1, name, 'n']));
  return [
    ['entity', 'id type', all.map(({ id, entity }) => [id, typeOf(entity)])],
    ['entity_poly', 'entity_id type', polymers.map(({ id, sequence }) => [id, polymerType(sequence)])],
    ['entity_poly_seq', 'entity_id num mon_id hetero', monomers],
    ['pdbx_entity_branch', 'entity_id type', trees.map(({ id }) => [id, 'oligosaccharide'])],
    [
      'pdbx_entity_branch_list',
      'entity_id num comp_id hetero',
      trees.flatMap(({ id, branches }) => branches.map(({ name }, k) => [id, k + 1, name, 'n'])),
    ],
    ['pdbx_entity_branch_link', BRANCH_LINK_COLUMNS, bonds.map((row, k) => [k + 1, ...row])],
    ['chem_comp', 'id type', [...components].sort()],
  ];
}
