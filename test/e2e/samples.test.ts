import { strToU8, unzipSync, zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { put, scratch } from '../main/support';
import { BARE_PROTEIN, glycoproteinCurve } from '../support/glycoprotein';
import { ROOT } from '../support/requirements';
import { pdbLine, peptide, readText } from '../support/structures';
import { chooseFromMenu, describeInBrowser, downloaded, dropFiles, expectAccessible, field, follow } from './support';
import { GRAPHICS, press, projectFolder, resultsShown, runToResults, savedProject, savedSummary } from './support';
import { caseFiles, dragIn, setSearch, settled, shows } from './support';

const example = (...path) => join(ROOT, 'examples', ...path);
const TOXIN = ['b-pentamer.cif', 'a-subunit.cif'].map((file) => example('complex', file));
const region = (page, name) => page.getByRole('region', { name, exact: true });
/** The cost of a search grows with the cube of the highest q. */
async function shortenCurves(page) {
  for (const input of await field(page, 'Highest q (1/Å)').all()) await input.fill('0.18');
}
const exported = async (page, item) => (await downloaded(page, () => chooseFromMenu(page, 'Export', item))).bytes;

/** Two ubiquitins as ColabFold would predict them: sure of 1 to 71 and of 77 to 147, and of nothing between or beyond. */
async function prediction() {
  const { atoms, xyz } = (await readText(readFileSync(example('flexible', 'ubiquitin.cif'), 'utf8'))).structure;
  const body = (first, shift) =>
    atoms.map(({ name, residueName: residue, residueNumber, element }, i) => ({
      ...{ name: ` ${name}`, residue, element, number: first - 1 + residueNumber },
      xyz: [xyz[3 * i] + shift, xyz[3 * i + 1], xyz[3 * i + 2]],
    }));
  const withPlddt = (part, plddt) => part.map((atom) => pdbLine(atom).replace(' 20.00', ` ${plddt}.00`));
  const loose = (from) => withPlddt(peptide(5, { from, at: [0, 30 + from / 10, 0] }), 30);
  const lines = [withPlddt(body(1, 0), 99), loose(72), withPlddt(body(77, 38), 99), loose(148)].flat();
  const domainOf = (i) => (i < 71 ? 1 : i >= 76 && i < 147 ? 2 : NaN);
  const pae = Array.from({ length: 152 }, (_, i) =>
    Array.from({ length: 152 }, (_, j) => (domainOf(i) === domainOf(j) ? 2 : 28)),
  );
  return zipSync({
    'diub_unrelaxed_rank_001_model_1.pdb': strToU8(`${lines.join('\n')}\n`),
    'diub_scores_rank_001_model_1.json': strToU8(JSON.stringify({ pae })),
  });
}

const UBIQUITIN = 'MQIFVKTLTGKTITLEVEPSDTIENVKAKIQDKEGIPPDQQRLIFAGKQLEDGRTLSDYNIQKESTLHLVL';

describeInBrowser('real samples, from dropped files to a report', { graphics: GRAPHICS.none }, (open) => {
  it('ranks and refines a folder of predictions, and keeps the ranking', async () => {
    const app = await open();
    const { page } = app;
    const folder = put(
      scratch(),
      Object.fromEntries(
        [1, 2].flatMap((k) => [
          [`fold_diub_model_${k}.cif`, readFileSync(example('hinges', `conformer-${k}.cif`), 'utf8')],
          [`fold_diub_summary_confidences_${k}.json`, { iptm: k / 10 }],
        ]),
      ),
    );
    await dragIn(page, [folder, example('hinges', 'simulated.dat')]);
    await shows(page, 'This is one of 2 models');
    await expectAccessible(page);
    await runToResults(page);
    await page.reload();
    await shows(region(page, 'Verdict'), /The data adjust fold_diub_model_\d.cif/);
    expect(await region(page, 'Given models').last().getByRole('row').allInnerTexts()).toEqual([
      expect.stringContaining('ipTM'),
      expect.stringMatching(/model_1.cif\s+12.\d\d\s+0.10/),
      expect.stringMatching(/model_2.cif\s+27.\d\d\s+0.20/),
    ]);
    await page.getByRole('slider', { name: 'From the start to the refined model' }).fill('0');
    await expectAccessible(page);
    expect(`${await exported(page, 'Report')}`).toMatch(/Given models[^]*turned about their hinges/);
  });

  it('offers glycans where the curve shows more mass, and fits with those that are kept', async () => {
    const app = await open();
    const { page } = app;
    await dropFiles(page, [
      ['protein.pdb', BARE_PROTEIN],
      ['curve.dat', await glycoproteinCurve(4)],
    ]);
    await shows(page, /6 free sequons. Is the sample glycosylated/);
    await press(page, 'Add glycans');
    await field(page, 'Glycan on ASN B 63').selectOption('mannose');
    await expectAccessible(page);
    await press(page, 'Use 6 glycans');
    await shows(page, '6 flexible glycans');
    expect((await savedProject(app)).glycans.at(-1)).toEqual({ residue: '1/B:63', tree: 'mannose' });
    await setSearch(page, { Runs: 1, Seed: 1 });
    await runToResults(page);
    await expectAccessible(page);
    expect((await savedSummary(app)).verdict.kind).not.toBe('no-fit');
    expect(`${await exported(page, 'Report')}`).toMatch(/5 complex \(FA2G2\) glycans and 1 high-mannose/);
  });

  it('cuts a prediction by its PAE, completes it from its sequence, and fits an ensemble', async () => {
    const app = await open();
    const { page } = app;
    await dropFiles(page, [['diub.zip', await prediction()], example('flexible', 'simulated.dat')]);
    await page.getByRole('img', { name: /predicted aligned error/ }).waitFor();
    expect([await field(page, 'Part 1').inputValue(), await field(page, 'Part 2').inputValue()]).toEqual([
      'A:1-71',
      'A:77-147',
    ]);
    await dropFiles(page, [['other.json', JSON.stringify({ pae: Array(3).fill([1, 2, 3]) })]]);
    await shows(page.getByRole('dialog'), 'other.json holds the predicted aligned errors of 3 residues');
    await press(page.getByRole('dialog'), 'Dismiss');
    await page.getByRole('slider', { name: 'Boundary 1' }).press('ArrowLeft');
    await shows(page, '11 flexible residues in 2 places');
    expect(await field(page, 'Part 1').inputValue()).toBe('A:1-70');
    await expectAccessible(page);
    await press(page, 'Use these 2 parts');
    await shows(page, '11 flexible residues, in 1 linker and 1 tail');

    // The parts can be changed again, and their links follow.
    await page
      .getByRole('listitem', { name: 'Subunit 2' })
      .getByRole('button', { name: /^Actions/ })
      .click();
    await page.getByRole('menuitem', { name: 'Domains and linkers' }).click();
    await press(page, 'Back to the proposal');
    await shows(page, '10 flexible residues in 2 places');
    await press(page, 'Use these 2 parts');
    await dropFiles(page, [['sample.fasta', `>diub\n${`${UBIQUITIN}RLRGG`.repeat(2)}\n`]]);
    // The prediction has alanines in their place.
    await shows(page, 'removes 10 residues in 2 places, and adds 10 residues in 2 places');
    await press(page, 'Follow the sequence');
    await shows(page, 'The model has all of the sequence in sample.fasta');
    const { subunits, links } = await savedProject(app);
    expect(subunits.map(({ residues }) => residues)).toEqual(['A:1-71', 'A:77-147']);
    expect(links).toEqual([
      { from: 1, to: 2, residues: 'RLRGG' },
      { from: 2, residues: 'RLRGG' },
    ]);
    expect(basename(await projectFolder(app))).toMatch(/^diub/);

    await setSearch(page, { Effort: 'quick', Seed: 1 });
    await runToResults(page);
    const { ensemble } = await savedSummary(app);
    const compact = ensemble.states.find(({ rg }) => rg < 20);
    // The curve was simulated from 60% of a compact conformer.
    expect([ensemble.states.length, Math.abs(compact.weight - 0.6) < 0.15, compact.weightError < 0.2]).toEqual([
      2,
      true,
      true,
    ]);
    await shows(region(page, 'States'), `${compact.rg.toFixed(1)} Å`);
    await shows(region(page, 'Conformations'), 'The data demand 2 states');
    await page.getByLabel('Measure beside Rg').selectOption({ index: 1 });
    await shows(region(page, 'Distribution'), /^Rg: .* to .*: [\d.]+ ± [\d.]+ Å, against/);
    await page.getByRole('radio', { name: 'P(r)' }).check();
    await shows(region(page, 'Fit'), 'Ensemble');
    await press(page, 'Settings');
    await shows(page, 'Link 1: Residues');
    await expectAccessible(page);
    expect(`${await exported(page, 'Report')}`).toMatch(/Conformations[^]*10 flexible residues in 2 segments/);
    const forViewers = unzipSync(await exported(page, 'For ChimeraX and PyMOL'));
    expect(Object.keys(forViewers)).toEqual(['view.cxc', 'view.pml', ...ensemble.states.map(({ file }) => file)]);
    expect(Object.keys(unzipSync(await exported(page, 'All models and fits')))).toContain(ensemble.file);
  });

  it('fits a titration as mixtures, and gives its dissociation constant', async () => {
    const app = await open();
    const { page } = app;
    await dropFiles(page, [...TOXIN, ...['0p5mgml.dat', '12mgml.dat'].map((file) => example('mixture', file))]);
    await shows(page, /Has the complex come apart/);
    await press(page, 'Fit a mixture');
    await shows(page.getByRole('dialog'), 'free a-subunit');
    await expectAccessible(page);
    await press(page, 'Fit this mixture');
    for (const [i, value] of ['0.5', '12'].entries())
      await field(page.getByRole('listitem', { name: `Curve ${i + 1}` }), 'Concentration (mg/mL)').fill(value);
    await shortenCurves(page);
    await setSearch(page, { Effort: 'quick', Seed: 1, Runs: 1 });
    await runToResults(page);
    // The curves were simulated with 10 µM.
    const [{ kdMicromolar }] = (await savedSummary(app)).dissociation;
    expect(Math.abs(Math.log2(kdMicromolar / 10))).toBeLessThan(1);
    await region(page, 'Mixture')
      .getByRole('img', { name: /against the concentration/ })
      .waitFor();
    await shows(region(page, 'Fit'), '12 mg/mL');
    await press(page, 'Settings');
    await shows(page, 'Curve 2: Component 3: Subunits');
    await expectAccessible(page);
    expect(`${await exported(page, 'Report')}`).toMatch(/Mixtures[^]*The dissociation constant is/);
  });

  it('takes a table of cross-links, shows the clusters as they form, and names the false link', async () => {
    const app = await open();
    const { page } = app;
    // The first two pairs touch in the crystal. The third joins the far ends of the complex.
    const rows = ['b-pentamer,74,a-subunit,144', 'b-pentamer,74,a-subunit,218', 'b-pentamer,13,a-subunit,56'];
    await dropFiles(page, [...TOXIN, example('complex', 'simulated.dat'), ['links.csv', rows.join('\n')]]);
    await shows(page.getByRole('group', { name: 'Cross-links' }), '3 cross-links in use');
    await field(page, 'Cross-linker').selectOption('EDC');
    await page.getByRole('radio', { name: 'P(r)' }).check();
    await shows(page.getByRole('listitem', { name: 'Curve 1' }), /^Start$/);
    await shortenCurves(page);
    await setSearch(page, { Effort: 'quick', Seed: 1, Runs: 2 });
    await settled(page);
    await expectAccessible(page);
    await press(page, 'Start the search');

    await field(page, 'Model shown').waitFor();
    await press(page, 'Pause');
    const point = region(page, 'Clusters').locator('.point').last();
    await settled(page);
    await point.hover({ force: true });
    await shows(region(page, 'Clusters'), /Cluster \d+: /);
    await point.click({ force: true });
    await page.getByRole('heading', { name: /^Cluster \d+$/ }).waitFor();
    await expectAccessible(page);
    await press(page, 'Continue');

    await resultsShown(page);
    await region(page, 'Verdict')
      .getByRole('button', { name: /^Details/ })
      .click();
    await shows(region(page, 'Verdict'), /meets 2 of 3 cross-links. If it is right, this one is false: .* 56 /);
    expect(`${await exported(page, 'Report')}`).toContain('3 EDC cross-links');
  });

  it('makes a project of a CORAL configuration that is dropped with its files', async () => {
    const app = await open();
    const { page } = app;
    const configuration = 'NTER 4\nubiquitin.cif\nLINK 12\nubiquitin.cif\n';
    await dropFiles(page, [['two.con', configuration], example('flexible', 'simulated.dat')]);
    await shows(page.getByRole('dialog'), 'Needed');
    await dropFiles(page, [example('flexible', 'ubiquitin.cif')]);
    await press(page, 'Create the project');
    await shows(page, '16 flexible residues, in 1 linker and 1 tail');
    await page.getByRole('listitem', { name: 'Curve 1' }).waitFor();
    await follow(page, 'Projects');
    await page.getByRole('link', { name: 'two', exact: true }).waitFor();
    expect(await page.getByRole('list', { name: 'Projects' }).getByRole('listitem').count()).toBe(1);
  });

  it('ranks the models of dropped folders, which have one name', async () => {
    const { page } = await open();
    const [pentamer, subunit] = TOXIN.map((file) => readFileSync(file));
    const folder = put(scratch(), {
      'a/model.cif': subunit,
      'a/templates/hit.cif': pentamer,
      'a/scores.json': {},
      'b/model.cif': pentamer,
    });
    await press(page, 'Rank models');
    await dragIn(page, [join(folder, 'a'), join(folder, 'b'), example('mixture', '0p5mgml.dat')]);
    const table = page.getByRole('group', { name: 'Ranked models' });
    await table.waitFor();
    expect(await table.getByRole('row', { name: /\.cif/ }).allTextContents()).toEqual([
      expect.stringMatching(/^b\/model.cifbest.*53.1 kDa/),
      expect.stringMatching(/^a\/model.cif.*25.0 kDa/),
    ]);
    await expectAccessible(page);
    const { bytes } = await downloaded(page, () => press(page, 'Save the table'));
    expect(`${bytes}`).toMatch(/^model,rank,.*\n"Their best mixture",.*\n"b\/model.cif",1,.*\n"a\/model.cif",2,/);
  });
});

describeInBrowser('a monomer with the curve of its dimer', { graphics: GRAPHICS.none, needsShared: true }, (open) => {
  it('is seen to be a dimer, and compared with other oligomers', async () => {
    const app = await open();
    const { page } = app;
    await dropFiles(page, caseFiles('beta-clamp', 'subunit.pdb', 'complex.dat'));
    await shows(page, /about twice the mass of your subunits \(41 kDa\): a dimer\?/);
    await shortenCurves(page);
    await setSearch(page, { Seed: 1, Runs: 1 });
    await press(page, 'Which oligomer?');
    // The mass allows only the dimer, which is compared with the monomer that was given.
    await shows(page.getByRole('dialog'), 'That allows P2.');
    const present = page.getByRole('checkbox', { name: /^P1/ });
    expect([await present.isChecked(), await present.isDisabled()]).toEqual([true, true]);
    await field(page, 'Another symmetry').selectOption('P3');
    await page.getByRole('checkbox', { name: /^P3/ }).uncheck();
    await expectAccessible(page);
    await press(page, 'Compare 2 symmetries');
    await resultsShown(page);
    await shows(region(page, 'Which oligomer?'), 'the dimer in P2 fits best');
    expect(await region(page, 'Which oligomer?').getByRole('rowheader').allTextContents()).toEqual([
      'P2 dimer',
      'P1 monomer',
    ]);
    await shows(page, 'Search 2, shown below');
    await expectAccessible(page);
    await press(page, 'Take P2 to the set-up');
    await shows(page, 'The complex holds 2 copies');
  });
});
