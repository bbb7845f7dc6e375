// The sequences that a structure file states, in SEQRES or entity_poly.
import { letterOf, RESIDUE_NAMES } from '../../model/flexible/amino-acids';
import { baseLetterOf } from '../../model/flexible/nucleotides';

export interface Sequence {
  readonly name: string;
  /** In one-letter code, with X for an unknown or unusual residue. Nucleotides are in lower case, with u for t too. */
  readonly letters: string;
}

export const isProtein = (letters: string): boolean => /[^ACGTUNX]/.test(letters);

export const isNucleicAcid = ({ letters }: Sequence): boolean => /[acgu]/.test(letters);

/** From capitals. One that has only unknown residues is passed over. */
export function standardised(sequences: readonly Sequence[]): Sequence[] {
  const standard = (letters: string): string =>
    isProtein(letters)
      ? letters.replace(/./g, (one) => (one in RESIDUE_NAMES ? one : 'X'))
      : letters.toLowerCase().replaceAll('t', 'u').replace(/[nx]/g, 'X');
  return sequences
    .map(({ name, letters }) => ({ name, letters: standard(letters) }))
    .filter(({ letters }) => /[^X]/.test(letters));
}

/** Where most are nucleotides, so are the modified ones. */
function lettersOf(names: readonly string[]): string {
  const isNucleic = names.filter(({ length }) => length < 3).length > names.length / 2;
  return names.map(isNucleic ? baseLetterOf : letterOf).join('');
}

export function fromSeqres(text: string): Sequence[] {
  const chains = new Map<string, string[]>();
  for (const [, chain, names] of text.matchAll(/^SEQRES.{5}(.).{7}(.{1,51})/gm)) {
    const residues = names.split(/\s+/).filter((name) => name && !/^(?:ACE|NH2|NME)$/.test(name));
    chains.set(chain, [...(chains.get(chain) ?? []), ...residues]);
  }
  return Array.from(chains, ([chain, names]) => ({ name: `chain ${chain}`.trim(), letters: lettersOf(names) }));
}

/** Where a place has alternatives, entity_poly_seq lists each, and the first is taken. */
async function fromEntities(text: string): Promise<Sequence[]> {
  const [{ parseCifText }, { column }] = await Promise.all([
    import('molstar/lib/mol-io/reader/cif/text/parser'),
    import('../structure/read-mmcif'),
  ]);
  const parsed = await parseCifText(text).run();
  const { entity_poly: whole, entity_poly_seq: each } = (!parsed.isError && parsed.result.blocks[0]?.categories) || {};
  const monomers = new Map<string, string[]>();
  for (let row = 0; row < (each?.rowCount ?? 0); row++) {
    const [entity, number, name] = ['entity_id', 'num', 'mon_id'].map((key) => column(each, key)(row));
    const names = monomers.get(entity) ?? monomers.set(entity, []).get(entity)!;
    if (Number(number) > names.length) names.push(name);
  }
  const entities = new Map(Array.from(monomers, ([entity, names]) => [entity, lettersOf(names)]));
  for (let row = 0; row < (whole?.rowCount ?? 0); row++) {
    const [entity, code] = ['entity_id', 'pdbx_seq_one_letter_code_can'].map((key) => column(whole, key)(row));
    if (!entities.has(entity)) entities.set(entity, code.replace(/\s/g, ''));
  }
  return Array.from(entities, ([entity, letters]) => ({ name: `entity ${entity}`, letters }));
}

export async function statedSequences(text: string): Promise<Sequence[]> {
  return standardised(/^[ \t]*_entity_poly/m.test(text) ? await fromEntities(text) : fromSeqres(text));
}
