// From the records of a file to the atoms that count: no water, one alternate location, a name for every chain.
import { UserError } from '../errors';
import type { AtomRecord } from './atom-records';
import { elementsOf } from './infer-element';
import { LIMITS } from './limits';
import { residueTable } from './residue-tables';
import { chainName, runsOf, samePosition, sameResidue } from './residues';

export interface Model {
  readonly records: AtomRecord[];
  waters: number;
  /** Atoms left out as a second location. */
  alternates: number;
  /** Atoms left out for want of an element. */
  readonly unknown: AtomRecord[];
}

const WATER = /^(?:HOH|DOD|WAT|H2O|D2O|OH2|SOL|TIP\w?|T[345]P|T4E|TP[345]|SPC\w?|OPC3?|SWM4|HO[45])$/i;

/** The first location that is listed, and any atom that only a later one has. */
function oneLocation(records: AtomRecord[]): AtomRecord[] {
  const first = records.find(({ alternate }) => alternate);
  if (!first) return records;
  const names = new Set(
    records.filter(({ alternate }) => !alternate || alternate === first.alternate).map(({ name }) => name),
  );
  return records.filter(({ alternate, name, residueName }) => {
    if (!alternate || alternate === first.alternate) return true;
    return residueName === first.residueName && !names.has(name) && names.add(name);
  });
}

/** Adds the records that share one residue number. */
function addPosition(model: Model, records: AtomRecord[]): void {
  const chosen = oneLocation(records);
  for (const { first, end } of runsOf(chosen, sameResidue)) {
    const residue = chosen.slice(first, end);
    // The archive gives some of the names of water models to ligands: SOL is also sorbose.
    if (WATER.test(residue[0].residueName) && !residue.some(({ name }) => name.startsWith('C'))) {
      model.waters += residue.filter(({ name }) => /^O(?!M)/i.test(name)).length;
      if (residue.length === chosen.length) return;
      continue;
    }
    elementsOf(residue).forEach((element, i) => {
      if (element) model.records.push(Object.assign(residue[i], { element }));
      else model.unknown.push(residue[i]);
    });
  }
  model.alternates += records.length - chosen.length;
}

/** Collects the first `wanted` models, and counts them all. */
export function collectModels(
  records: Iterable<AtomRecord>,
  wanted: number,
  fileName: string,
): { models: Model[]; count: number } {
  const models: Model[] = [];
  let [count, total] = [0, 0];
  let position: AtomRecord[] = [];
  const flush = (): void => {
    const model = (models[position[0].model] ??= { records: [], waters: 0, alternates: 0, unknown: [] });
    const before = model.records.length;
    addPosition(model, position);
    if (wanted === Infinity || model === models[0]) total += model.records.length - before;
    position = [];
  };
  for (const record of records) {
    count = Math.max(count, record.model + 1);
    if (record.model >= wanted) continue;
    const [last] = position;
    if (last && !(last.model === record.model && last.segment === record.segment && samePosition(last, record)))
      flush();
    position.push(record);
    if (total + position.length > LIMITS.atoms + 1000) break;
  }
  if (position.length > 0) flush();
  if (total > LIMITS.atoms) {
    throw new UserError(
      `${fileName} has more than ${LIMITS.atoms.toLocaleString('en')} atoms, which is the limit for one file.\n` +
        'Give one asymmetric unit and a symmetry, or split it into subunits.',
    );
  }
  return { models, count };
}

/**
 * Names polymers that share a chain name, but are set apart by TER records, segment names or a numbering that starts
 * again: "A", "A-2", and so on. Where the name is blank, they become "A", "B". Returns how many were named.
 */
export function nameChains(records: readonly AtomRecord[]): number {
  interface Piece {
    readonly stated: string;
    readonly records: AtomRecord[];
    readonly seen: Set<string>;
    segment?: number;
    model: number;
  }
  const pieces: Piece[] = [];
  const current = new Map<string, Piece>();
  for (const { first, end } of runsOf(records, (a, b) => sameResidue(a, b) && a.segment === b.segment)) {
    const residue = records.slice(first, end);
    const { chain, residueName, residueNumber, insertionCode, hetero, segment, model } = residue[0];
    const polymer = !hetero && residueTable(residueName) && residue.some(({ name }) => /^(?:CA|C4['*])$/.test(name));
    const key = `${residueNumber}${insertionCode}`;
    let piece = current.get(chain);
    const parted = piece?.segment !== undefined && piece.segment !== segment;
    if (!piece || piece.model !== model || (polymer && (piece.seen.has(key) || (parted && chain === '')))) {
      pieces.push((piece = { stated: chain, records: [], seen: new Set(), model }));
      current.set(chain, piece);
    }
    if (polymer) [piece.segment] = [segment, piece.seen.add(key)];
    for (const record of residue) piece.records.push(record);
  }

  const taken = new Set(current.keys());
  const counts = new Map<string, number>();
  const blanks = pieces.filter(({ stated }) => stated === '').length;
  let named = 0;
  for (const { stated, records: members } of pieces) {
    let count = (counts.get(stated) ?? 0) + 1;
    const name = (): string => (stated ? `${stated}-${count}` : chainName(count - 1));
    if (stated ? count > 1 : blanks > 1) {
      while (taken.has(name())) count++;
      const chain = name();
      for (const record of members) record.chain = chain;
      taken.add(chain);
      named++;
    }
    counts.set(stated, count);
  }
  return named;
}
