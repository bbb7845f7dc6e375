// The rows of inputs/EXPECTED.tsv about curves, predictions and sequences, through the commands.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { openProject } from '../../cli/files';
import { fit } from '../../cli/fit';
import { inspect } from '../../cli/inspect';
import { writeNewProject } from '../../cli/new-project';
import { rank } from '../../cli/rank';
import { loadInputs } from '../../core/run/load/load-inputs';
import { previewFit } from '../../core/run/preview';
import { put, scratch } from '../main/support';
import { withRemarks } from '../support/remarks';
import { describeWithShared, shared } from '../support/requirements';

const input = (name) => shared('inputs', name);
afterEach(() => vi.restoreAllMocks());

async function printed(command) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await command();
  return log.mock.calls.at(-1)[0];
}

async function made(names, options = {}) {
  const folder = join(scratch(), 'job');
  const paths = Array.isArray(names) ? names : names.split(' ').map(input);
  const text = await printed(() => writeNewProject(folder, paths, options));
  const { project, read } = await openProject(folder);
  const links = project.links?.map(({ residues }) => residues);
  return { folder, text, project, read, links, ranges: project.subunits.map(({ residues }) => residues) };
}

const TAILS = ['MGSSHHHHHHSSGLVPRGSH', 'RLRGG'];
const DOMAINS = ['A:1-71', 'A:93-162'];

describeWithShared('the curves of inputs/EXPECTED.tsv', () => {
  it('cansas-source.xml becomes a neutron curve, which needs its solvent', async () => {
    const { project, text } = await made('alpha.pdb beta.pdb cansas-source.xml');
    expect(project.curves[0].radiation).toBe('neutron');
    expect(text).toMatch(/taken for neutrons, since it gives its radiation[^]*Before it can run: .*needs "d2o"/);
  });

  it('with-dq.dat is doubted as X-rays, and takes its solvent from --d2o', async () => {
    expect((await made('alpha.pdb beta.pdb with-dq.dat')).text).toMatch(/seems to hold neutron data.*column 4/);
    const { project, text } = await made('alpha.pdb curve.dat with-dq.dat', { d2o: [0.42] });
    expect(project.curves).toMatchObject([{ radiation: 'xray' }, { radiation: 'neutron', d2o: 0.42 }]);
    expect(text).toContain('To run it');
    await expect(made('alpha.pdb curve.dat with-dq.dat', { d2o: [0, 0, 1] })).rejects.toThrow(/3 fractions, for 2/);
  });

  it.each(['cansas-source.xml', 'with-dq.dat'])('%s is of neutrons for fit, rank and inspect alike', async (name) => {
    const doubt = /seems to hold neutron data.*--d2o/;
    expect(await printed(() => fit(input('alpha.pdb'), input(name), { json: true }))).toMatch(doubt);
    expect(await printed(() => rank(input(name), [input('alpha.pdb')], { json: true }))).toMatch(doubt);
    expect(await printed(() => fit(input('alpha.pdb'), input(name), { json: true, d2o: 1 }))).not.toMatch(doubt);
    expect((await inspect(input(name))).facts.radiation).toBe('neutron');
  });

  it('cansas-slit.xml points to smearing, and is doubted as neutrons', async () => {
    const fitted = (flags) =>
      printed(() => fit(input('alpha.pdb'), input('cansas-slit.xml'), { json: true, ...flags }));
    expect(await fitted()).toMatch(/slit, whose length it gives as 0.117.*smearing/);
    expect(await fitted({ d2o: 1 })).toMatch(/taken for neutrons, but it gives its radiation.*leave out --d2o/);
  });

  it('frames-as-columns.dat holds six curves, and none is the errors of another', async () => {
    const { facts, warnings } = withRemarks(await inspect(input('frames-as-columns.dat')));
    expect([facts.errorsEstimated, facts.rg]).toEqual([true, expect.closeTo(20.4, 0)]);
    expect(warnings.join()).toContain('holds 6 curves');
  });

  it('a long tail counts in the Rg by which the unit is judged', async () =>
    expect(withRemarks(await inspect(shared('searches/tail200/project.json'))).warnings).toEqual([]));
});

describeWithShared('the sequences of inputs/EXPECTED.tsv', () => {
  it.each(['tagged.fasta', 'bare.seq', 'numbered.fasta', 'modified.fasta', 'ruler.seq', 'closing-note.fasta'])(
    '%s gives tails of 20 and 5',
    async (name) => expect((await made(`alpha.pdb ${name} curve.dat`)).links).toEqual(TAILS),
  );

  it("PIR's title is no tail", async () =>
    expect((await made('alpha.pdb title-line.pir curve.dat')).links).toEqual(['RLRGG']));

  it('isoform.fasta would build a subunit twice', async () =>
    expect((await made('alpha.pdb beta.pdb isoform.fasta curve.dat')).text).toMatch(
      /Warning: Subunit 2 matches no sequence, though 6\d of its residues lie in link 1/,
    ));

  it('unnamed-dimer.pdb is two copies, each with its tails', async () => {
    const { links, folder } = await made('unnamed-dimer.pdb tagged.fasta curve.dat');
    expect(links).toEqual([...TAILS, ...TAILS]);
    expect((await inspect(folder)).facts.curves[0].constructKDa).toBeCloseTo(21.4, 0);
  });
});

describeWithShared('the predictions of inputs/EXPECTED.tsv', () => {
  it.each(['ranked_0.pdb', 'esm-local.pdb'])('%s has a pLDDT, by which it can be cut', async (name) => {
    const { text, ranges } = await made(`${name} beta.pdb curve.dat`);
    expect(text).toMatch(/look like the pLDDT.*A:1-71 and A:93-162.*--cut/);
    expect(ranges).toEqual([undefined, undefined]);
    expect((await made(`${name} beta.pdb curve.dat`, { cut: true })).ranges).toEqual([...DOMAINS, undefined]);
  });

  it('inverted-plddt.pdb has the same domains, with a warning', async () => {
    const { text, ranges } = await made('inverted-plddt.pdb pae.json curve.dat');
    expect([ranges, text]).toEqual([DOMAINS, expect.stringMatching(/Warning: The B factors .* are no pLDDT/)]);
  });

  it('phospho.cif names the modified residues that its linker loses', async () => {
    const { text, folder } = await made('phospho.cif curve.dat');
    for (const said of [text, withRemarks(await inspect(folder)).warnings.join()])
      expect(said).toContain('SEP A 77, SEP A 79 and SEP A 83 are modified residues');
  });

  it('chains-hl.cif takes the errors whose chains are A and B', async () => {
    const { ranges, links } = await made('chains-hl.cif chains-hl_confidences.json curve.dat');
    const [, last] = /^H:1-71,L:1-(7[012])$/.exec(ranges.join());
    expect(links.map(({ length }) => length)).toEqual([83 - last]);
  });

  it.each([
    ['pae_model_0.npz', /By \S*pae_model_0.npz/],
    ['pae.rank_0.npy', /By \S*pae.rank_0.npy/],
    ['pae.json scores.json', /scores.json is not used, since \S*model.cif already has/],
    ['pae.json summary_confidences_0.json', /passed over: summary_confidences_0.json/],
  ])('model.cif is cut with %s', async (names, said) => {
    const { ranges, text } = await made(`model.cif ${names} curve.dat`);
    expect([ranges, text]).toEqual([DOMAINS, expect.stringMatching(said)]);
  });

  it('five models of one prediction are one protein, as files or as a folder', async () => {
    const folder = scratch();
    const copy = (from, to) => (copyFileSync(input(from), join(folder, to)), join(folder, to));
    const paths = [4, 3, 2, 1, 0].flatMap((n) => [
      copy('pae.json', `fold_x_full_data_${n}.json`),
      copy('model.cif', `fold_x_model_${n}.cif`),
      copy('summary_confidences_0.json', `fold_x_summary_confidences_${n}.json`),
    ]);
    for (const given of [paths, [folder]]) {
      const { project, text, ranges } = await made([...given, input('curve.dat')]);
      expect([ranges, project.subunits[0].file]).toEqual([DOMAINS, 'inputs/fold_x_model_0.cif']);
      expect(text).toMatch(/5 files are alternative models[^]*By \S*fold_x_full_data_0.json/);
    }
    const { models } = JSON.parse(await printed(() => rank(input('curve.dat'), paths, { json: true, qMax: 0.1 })));
    expect(models).toHaveLength(5);
  });
});

describeWithShared('the other files of inputs/EXPECTED.tsv', () => {
  it.each([
    ['rich-text.seq', /RTF.*Save it as plain text/],
    ['charmm.crd', /CHARMM coordinates \(.crd\).*Convert it to PDB/],
    ['summary_confidences_0.json', /summary of a prediction's confidence.*full_data or confidences/],
  ])('%s is refused as what it is', (name, message) => expect(inspect(input(name))).rejects.toThrow(message));

  it('windows-paths.con finds its structures beside it', async () => {
    const { project, links } = await made('windows-paths.con curve.dat');
    expect([project.subunits.map(({ file }) => file), links]).toEqual([['inputs/alpha.pdb', 'inputs/beta.pdb'], [5]]);
  });

  it("a dialog's PREFIX.project.json keeps its settings, and finds its files beside it or among those given", async () => {
    const settings = {
      symmetry: 'P2',
      subunits: [{ file: 'alpha.pdb', movement: 'Z' }],
      curves: [{ file: 'data/curve.dat', qMax: 0.2 }],
    };
    const folder = put(scratch(), { 'job.project.json': settings });
    const file = join(folder, 'job.project.json');
    copyFileSync(input('alpha.pdb'), join(folder, 'alpha.pdb'));
    await expect(made([file])).rejects.toThrow(/names data\/curve.dat, which cannot be found/);
    expect((await made([file, input('curve.dat')])).project).toMatchObject({
      symmetry: 'P2',
      subunits: [{ file: 'inputs/alpha.pdb', movement: 'Z' }],
      curves: [{ file: 'inputs/curve.dat', qMax: 0.2 }],
    });
  });

  it('one-ca.con has links built on its body of one atom', async () => {
    const { project, read } = await made('one-ca.con curve.dat');
    const inputs = await loadInputs(project, read);
    const { chains } = previewFit(
      inputs,
      inputs.subunits.map(({ start }) => start),
    );
    expect(chains.map(({ xyz }) => xyz.length > 0 && xyz.every(Number.isFinite))).toEqual([true, true]);
  });
});
