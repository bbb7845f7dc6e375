import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeWithShared, shared } from '../../../support/requirements';
import { ubiquitinAt } from '../../../support/samples';
import { pdbText, readText } from '../../../support/structures';

/** By each residue's chain and number in the file. */
async function referencesIn(text) {
  const { atoms, trace } = (await readText(text)).structure;
  const alphas = Array.from(trace, (i) => atoms[i]);
  return Object.fromEntries(alphas.map((ca) => [`${ca.chain}${ca.residueNumber}${ca.insertionCode}`, ca]));
}

it('reads a long accession from DBREF1 and DBREF2, and leaves a tag out of it', async () => {
  const records = [
    'DBREF1 1ABC A    4    71  UNP                  A0A024R161_HUMAN',
    'DBREF2 1ABC A     A0A024R161                        204         271',
  ];
  const { A3, A4, A71 } = await referencesIn(`${records.join('\n')}\n${pdbText(ubiquitinAt())}`);
  expect([A3, A4, A71].map(({ reference }) => reference)).toEqual([
    undefined,
    { accession: 'A0A024R161', code: 'A0A024R161_HUMAN', number: 204 },
    { accession: 'A0A024R161', code: 'A0A024R161_HUMAN', number: 271 },
  ]);
});

it("counts along an mmCIF file's sequence, whatever the author's numbers", async () => {
  const text = `data_x
_struct_ref.id 1
_struct_ref.db_name UNP
_struct_ref.db_code UBC_HUMAN
_struct_ref.pdbx_db_accession P0CG48
loop_
${['ref_id', 'pdbx_strand_id', 'seq_align_beg', 'seq_align_end', 'db_align_beg', 'db_align_end'].map((name) => `_struct_ref_seq.${name}`).join('\n')}
1 H 2 3 78 79
loop_
${['type_symbol', 'label_atom_id', 'label_comp_id', 'label_asym_id', 'label_seq_id', 'auth_asym_id', 'auth_seq_id', 'Cartn_x', 'Cartn_y', 'Cartn_z'].map((name) => `_atom_site.${name}`).join('\n')}
C CA GLY A 1 H 10 0 0 0
C CA GLN A 2 H 11 3.8 0 0
C CA ILE A 3 H 20 7.6 0 0
`;
  const { H10, H11, H20 } = await referencesIn(text);
  expect([H10, H11, H20].map(({ reference }) => reference?.number)).toEqual([undefined, 78, 79]);
  expect(H20.reference).toMatchObject({ accession: 'P0CG48', code: 'UBC_HUMAN' });
});

describeWithShared('entries of the archive', () => {
  it("gives thrombin's catalytic triad, numbered after chymotrypsin, its numbers in prothrombin", async () => {
    const { H57, H102, H195 } = await referencesIn(readFileSync(shared('structures/1a4w.pdb'), 'utf8'));
    expect([H57, H102, H195].map(({ residueName, reference }) => `${residueName} ${reference.number}`)).toEqual([
      'HIS 406',
      'ASP 462',
      'SER 568',
    ]);
  });
});
