// Predictions, sequences and neutron curves as users have them, dropped on the app.
import { zipSync } from 'fflate';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../main/support';
import { describeWithShared, shared } from '../support/requirements';
import { describeInOneApp } from './one-app';
import { dragIn, dropFiles, field, press, savedProject, shows } from './support';

const input = (name) => shared('inputs', name);
const BOLTZ = Object.fromEntries(
  [0, 1].flatMap((n) =>
    [
      [`x_model_${n}.cif`, 'model.cif'],
      [`pae_x_model_${n}.npz`, 'pae_model_0.npz'],
      [`confidence_x_model_${n}.json`, 'summary_confidences_0.json'],
    ].map(([name, source]) => [`boltz_results_x/predictions/x/${name}`, source]),
  ),
);
const contents = () => Object.entries(BOLTZ).map(([path, source]) => [path, readFileSync(input(source))]);

describeWithShared("users' files in the app", () =>
  describeInOneApp('dropped', (app) => {
    it("takes the models of a prediction's folder with their errors, cuts the first if asked, and takes a neutron curve as one", async () => {
      const [{ page }, folder] = [app, scratch()];
      for (const [path, bytes] of contents()) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), bytes);
      }
      await dragIn(page, [join(folder, 'boltz_results_x'), input('cansas-source.xml')]);
      await shows(page, 'This is one of 2 models');
      expect((await savedProject(app)).subunits).toMatchObject([
        { bends: true, pae: 'inputs/pae_x_model_0.npz', alternatives: [{ pae: 'inputs/pae_x_model_1.npz' }] },
      ]);
      await press(page, 'Use flexible linkers');
      await page.getByRole('img', { name: /predicted aligned error/ }).waitFor();
      await press(page, 'Use these 2 parts');
      await shows(page, /no longer bends about hinges, and its other models are not used/);
      await shows(page, /needs “D₂O fraction”/);
      expect(await savedProject(app)).toMatchObject({
        subunits: ['A:1-71', 'A:93-162'].map((residues) => ({ file: 'inputs/x_model_0.cif', residues })),
        curves: [{ radiation: 'neutron' }],
      });
    });

    it('offers to cut a prediction that has no title', async () => {
      await dropFiles(app.page, [input('esm-local.pdb')]);
      await shows(app.page, /look like the pLDDT of a prediction/);
      expect(await field(app.page, 'Part 2').inputValue()).toBe('A:93-162');
    });

    it('reads a sequence with rulers, doubts a curve with a resolution, and says what a stray file is', async () => {
      const { page } = app;
      await dropFiles(page, ['alpha.pdb', 'beta.pdb', 'ruler.seq', 'with-dq.dat', 'charmm.crd'].map(input));
      await shows(page, /lack 25 residues of the sequence in ruler.seq/);
      await shows(page, /seems to hold neutron data, since it has a resolution/);
      await shows(page.getByRole('alert'), /charmm.crd looks like CHARMM coordinates/);
      await page.getByRole('button', { name: 'Leave the sequence aside' }).first().click();
      await dropFiles(page, [input('isoform.fasta')]);
      await shows(page, /Subunit 2 matches no sequence/);
    });

    it('ranks the models in a zip', async () => {
      const { page } = app;
      await page.getByRole('button', { name: /^Rank/ }).click();
      await dropFiles(page, [['x.zip', zipSync(Object.fromEntries(contents()))], input('with-dq.dat')]);
      await shows(page.getByRole('dialog'), /x_model_1/);
      await shows(page.getByRole('dialog'), /seems to hold neutron data.*D₂O/);
    });
  }),
);
