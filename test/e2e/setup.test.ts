import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { shared } from '../support/requirements';
import {
  caseFiles,
  chooseFromMenu,
  describeInBrowser,
  downloaded,
  dropFiles,
  expectAccessible,
  field,
} from './support';
import { follow, GRAPHICS, press, savedProject, settled, shows } from './support';

const exportedContacts = async (page) =>
  `${(await downloaded(page, () => chooseFromMenu(page, 'Contacts file', 'Export as .cnd'))).bytes}`;

describeInBrowser('setting up a project', { needsShared: true, graphics: GRAPHICS.none }, (open) => {
  it('says what is wrong with a bad file, keeps the good ones, and does not start', async () => {
    const app = await open();
    const { page } = app;
    const broken = readFileSync(shared('cases/lar/contacts.cnd'), 'utf8').replace(/^1 \d+ \d+/m, '1 900 900');
    const files = caseFiles('lar', 'domain1.pdb', 'domain2.pdb', 'complex.dat');
    await dropFiles(page, [...files, ['holiday.dat', 'Wish you were here.\n'], ['links.cnd', broken]]);
    await shows(page.getByRole('alert'), /Not added: holiday.dat holds no scattering curve/);
    await shows(page.getByRole('region', { name: 'Contacts' }), /links.cnd, line 2: subunit 1 has 105 residues/);
    await shows(page, /the unit is 1\/Å, inferred/);
    expect(await page.getByRole('button', { name: 'Start the search' }).isDisabled()).toBe(true);
    await expectAccessible(page);

    await chooseFromMenu(page, 'Contacts file', 'Remove all');
    await shows(page, /^Ready to search/);
    await press(page, 'Set it to 0.3');
    await expect.poll(async () => (await savedProject(app)).curves[0].qMax).toBe(0.3);
    await press(page, 'Set it to 0.00964');
    await expect.poll(async () => (await savedProject(app)).curves[0].qMin).toBeCloseTo(0.01, 2);
    await press(page, 'Link them');
    await page.getByRole('button', { name: 'Edit contact 1' }).waitFor();
    expect(await exportedContacts(page)).toBe('dist 4.0\n1 105 105 2 1 1\n');
  });

  it('saves a dragged range and a pose, refuses a wrong number, and undoes', async () => {
    const app = await open();
    const { page } = app;
    await dropFiles(page, caseFiles('lar', 'domain1.pdb', 'domain2.pdb', 'complex.dat'));
    // The data's check comes last, and its advice moves the plot down.
    await shows(page.getByRole('listitem', { name: 'Curve 1' }), /\d kDa/);
    await settled(page);
    const handle = page.getByRole('slider', { name: 'End of the fitted range' });
    await handle.hover();
    const area = await page.locator('.range').boundingBox();
    await page.mouse.down();
    await page.mouse.move(area.x + area.width / 2, area.y + 50, { steps: 3 });
    await page.mouse.up();
    // The data end at 0.476 1/Å, and the axis 2% later.
    await expect.poll(async () => (await savedProject(app)).curves[0].qMax).toBeCloseTo(0.243, 2);
    await page.keyboard.press('Control+z');
    await expect.poll(async () => (await savedProject(app)).curves[0].qMax).toBeUndefined();

    await settled(page);
    const score = page.getByRole('region', { name: 'Fit at the start' }).locator('.score');
    const before = await score.textContent();
    await page.getByRole('button', { name: 'Pose and steps' }).first().click();
    await field(page, 'Position x').fill('40');
    await expect.poll(() => score.textContent()).not.toBe(before);
    await field(page, 'Angular step (°)').clear();
    await field(page, 'Angular step (°)').pressSequentially('900');
    await page.keyboard.press('Tab');
    await shows(page, '“900” was not taken. It must be at most 360.');
    const [subunit] = (await savedProject(app)).subunits;
    expect([subunit.position[0], subunit.angularStep]).toEqual([40, undefined]);

    await press(page, 'Radiation, constant and camera');
    await page.getByLabel('Measured in Kratky').check();
    await field(page, 'AH (1/Å)').fill('0,1');
    await shows(page, /is slit-smeared/);
    expect((await savedProject(app)).curves[0].smearing).toEqual({ ah: 0.1 });
    await expectAccessible(page);
  });

  it('reads legacy contacts, and writes new ones by the numbers in the file', async () => {
    const { page } = await open();
    await dropFiles(page, caseFiles('synthetase-trna', 'trna.pdb', 'prot.pdb', 'complex.dat', 'contacts-legacy.cnd'));
    await field(page, 'Symmetry').selectOption('P2');
    await shows(page, /set “Numbering of mates” to “Legacy/);
    await field(page, 'Numbering of mates').selectOption('legacy');
    await shows(page, 'PRO A 303');
    const current = readFileSync(shared('cases/synthetase-trna/contacts.cnd'), 'utf8');
    expect(await exportedContacts(page)).toBe(current);

    await press(page, 'Add a contact');
    await field(page, 'First residue').fill('573');
    await field(page, 'Second residue').fill('lys 303');
    await shows(page, 'Residue 303 is PRO A 303.');
    await field(page, 'Second residue').fill('303');
    await field(page, 'Second copy').selectOption('Mate 2');
    await expectAccessible(page);
    await page.keyboard.press('Tab');
    await press(page, 'Save');
    await shows(page.getByRole('region', { name: 'Contacts' }), 'mate 2');
    expect(await exportedContacts(page)).toBe(`${current}dist 7.0\n1 72 72 4 303 303\n`);

    await chooseFromMenu(page, 'Actions for prot', 'Move up');
    await page.getByRole('listitem', { name: 'Subunit 1' }).getByText('prot.pdb').waitFor();
    await expect.poll(() => exportedContacts(page)).toContain('3 72 72 2 303 303');
  });

  it('finds the symmetry of an oligomer, and splits its chain with the bond kept at the cut', async () => {
    const app = await open();
    const { page } = app;
    await dropFiles(page, caseFiles('glucose-isomerase', 'reference.pdb.gz', 'complex.dat'));
    await press(page, 'Find its symmetry');
    await press(page, 'Use P222');
    await shows(page, 'reference-P222.cif · 388 residues');
    await settled(page);
    // The crystal's tetramer fits these data.
    const chi2 = async () => Number((await page.locator('.score').textContent()).slice(3));
    await expect.poll(chi2).toBeLessThan(3);

    await chooseFromMenu(page, 'Actions for reference', 'Split into parts');
    await field(page, 'Part 1').fill('1-320');
    await field(page, 'Part 2').fill('321-');
    await shows(page, '68 residues');
    await press(page, 'Split into 2');
    await shows(page, /the models keep: the backbone from \w+ A 320 to \w+ A 321/);
    const { symmetry, subunits } = await savedProject(app);
    expect([symmetry, ...subunits.map(({ residues }) => residues)]).toEqual(['P222', 'A:1-320', 'A:321-']);
  });

  it('takes an .alm as a subunit, with the structure that it names', async () => {
    const app = await open();
    const { page } = app;
    const amplitudes = shared('crysol/md_0_100.alm');
    await dropFiles(page, [amplitudes]);
    await page.getByRole('listitem', { name: 'Subunit 1' }).getByRole('alert').waitFor();
    // A drop on another screen leads back to the set-up.
    await follow(page, 'Search');
    await dropFiles(page, [shared('crysol/md_0_1.pdb.gz')]);
    await shows(page, /md_0_100.alm · .* CRYSOL amplitudes/);
    expect((await savedProject(app)).subunits).toEqual([{ file: 'inputs/md_0_100.alm' }]);
  });
});
