import { expect, it } from 'vitest';
import { curveText, particle, simulate } from '../support/curves';
import { SEQUENCE, ubiquitinAt } from '../support/samples';
import { pdbText, peptide } from '../support/structures';
import { describeInOneApp } from './one-app';
import { chooseFromMenu, dropFiles, expectAccessible, press, savedProject, shows } from './support';

const row = (page, table, text) =>
  page.getByRole('group', { name: table, exact: true }).getByRole('row').filter({ hasText: text });

describeInOneApp('molecules in the set-up', (app) => {
  it('keep their restraints through edits and a restart, and say what is lost', async () => {
    const { page } = app;
    await dropFiles(page, [
      ['alpha.pdb', pdbText(ubiquitinAt())],
      [
        'beta.pdb',
        pdbText(peptide(12, { chain: 'B', from: 201, at: [30, 0, 0] }).map((atom) => ({ ...atom, residue: 'LYS' }))),
      ],
      ['curve.dat', curveText(simulate(particle(18)))],
      ['links.csv', 'Protein1,Residue1,Protein2,Residue2\n1,48,2,206\n1,63,2,211\n'],
    ]);
    await shows(page, '2 of 2 cross-links guide');
    await dropFiles(page, [['linkers.txt', '62 A\n63 A\n64 A\n']]);
    await shows(page, 'By linkers.txt, alpha.pdb has 1 rigid part');
    await press(page, 'Their residues');
    await row(page, 'Residues of the cross-links', 'LYS A 63').getByText('flexible').waitFor();

    await chooseFromMenu(page, 'Actions for beta', 'Move up');
    await shows(page, 'Match them by name again');
    expect(await row(page, 'Residues of the cross-links', 'LYS A 48').innerText()).toMatch(
      /2\s+alpha[^\n]*\s+LYS A 48\s+1\s+beta\s+LYS B 206/,
    );

    await dropFiles(page, [['first.fasta', `>first\n${SEQUENCE}GCPPCG\n`]]);
    await press(page, 'Add them');
    await chooseFromMenu(page, 'Contacts file', 'Add a disulfide');
    for (const side of [1, 2]) await page.getByLabel(`Disulfide 1, cysteine ${side}`).selectOption({ index: side });
    await shows(page, 'Ready to search');
    await expectAccessible(page);

    await chooseFromMenu(page, 'Actions for beta', 'Remove');
    await shows(page, '2 cross-links of links.csv lost a residue');
    expect(await savedProject(app)).toMatchObject({
      disulfides: [{ between: ['1/A:73', '1/A:76'] }],
      sequences: ['inputs/first.fasta'],
    });
    await page.reload();
    await shows(page, 'The model has all of the sequence in first.fasta');
    await shows(page, '2 cross-links of links.csv lost a residue');
    await press(page, 'Dismiss what the edits removed');
    expect((await savedProject(app)).editWarnings).toBeUndefined();
  });
});
