// The protein sequences that a structure file states, in SEQRES or entity_poly.
import { letterOf, RESIDUE_NAMES } from '../../model/flexible/amino-acids';

export interface Sequence {
  readonly name: string;
  /** In one-letter code, with X for an unknown or unusual residue. */
  readonly letters: string;
}

export const isProtein = (letters: string): boolean => /[^ACGTUNX]/.test(letters);

/** Nucleic acids are passed over, since only polypeptide is built. */
export function proteins(sequences: readonly Sequence[]): Sequence[] {
  const standard = (letters: string): string => letters.replace(/./g, (one) => (one in RESIDUE_NAMES ? one : 'X'));
  return sequences
    .filter(({ letters }) => isProtein(letters))
    .map(({ name, letters }) => ({ name, letters: standard(letters) }));
}

export function fromSeqres(text: string): Sequence[] {
  const chains = new Map<string, string>();
  for (const [, chain, names] of text.matchAll(/^SEQRES.{5}(.).{7}(.{1,51})/gm)) {
    const residues = names.split(/\s+/).filter((name) => name.length === 3 && !/^(?:ACE|NH2|NME)$/.test(name));
    chains.set(chain, (chains.get(chain) ?? '') + residues.map(letterOf).join(''));
  }
  return Array.from(chains, ([chain, letters]) => ({ name: `chain ${chain}`.trim(), letters }));
}

/** Where a place has alternatives, entity_poly_seq lists each, and the first is taken. */
async function fromEntities(text: string): Promise<Sequence[]> {
  const [{ parseCifText }, { column }] = await Promise.all([
    import('molstar/lib/mol-io/reader/cif/text/parser'),
    import('../structure/read-mmcif'),
  ]);
  const parsed = await parseCifText(text).run();
  const { entity_poly: whole, entity_poly_seq: each } = (!parsed.isError && parsed.result.blocks[0]?.categories) || {};
  const entities = new Map<string, string>();
  for (let row = 0; row < (each?.rowCount ?? 0); row++) {
    const [entity, number, name] = ['entity_id', 'num', 'mon_id'].map((key) => column(each, key)(row));
    const letters = entities.get(entity) ?? '';
    if (Number(number) > letters.length) entities.set(entity, letters + letterOf(name));
  }
  for (let row = 0; row < (whole?.rowCount ?? 0); row++) {
    const [entity, code] = ['entity_id', 'pdbx_seq_one_letter_code_can'].map((key) => column(whole, key)(row));
    if (!entities.has(entity)) entities.set(entity, code.replace(/\s/g, ''));
  }
  return Array.from(entities, ([entity, letters]) => ({ name: `entity ${entity}`, letters }));
}

export async function statedSequences(text: string): Promise<Sequence[]> {
  return proteins(/^[ \t]*_entity_poly/m.test(text) ? await fromEntities(text) : fromSeqres(text));
}
