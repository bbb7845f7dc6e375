// The output of prediction programs, laid out and named as each writes it.
import { zipSync } from 'fflate';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readPae } from '../../../core/formats/alphafold/pae';
import { readStructure } from '../../../core/formats/structure/read-structure';
import { decodeText } from '../../../core/formats/text';
import { remarksOf } from '../../../core/model/diagnostics';
import { gatherFiles } from '../../../core/setup/gather-files';
import { modelsAmong } from '../../../core/setup/given-files';
import { rowsIn } from '../../../core/formats/alphafold/pae-rows';
import { looksPredicted } from '../../../core/model/structure/plddt';
import { bytesOf, curveText, particle, simulate } from '../../support/curves';
import { describeWithShared, shared } from '../../support/requirements';
import { pdbText, peptide, readText } from '../../support/structures';

/** As numpy.save writes it. */
function npy(shape, values, { type = '<f4', isFortran = false } = {}) {
  const header = `{'descr': '${type}', 'fortran_order': ${isFortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }`;
  const [width, little] = [Number(type[2]), type[0] === '<'];
  const bytes = new Uint8Array(128 + width * values.length);
  bytes.set([0x93, ...bytesOf('NUMPY'), 1, 0, 118, 0, ...bytesOf(`${header.padEnd(117)}\n`)]);
  const setter = { 2: 'setUint16', 4: 'setFloat32', 8: 'setFloat64' }[width];
  values.forEach((value, i) => new DataView(bytes.buffer)[setter](128 + width * i, value, little));
  return bytes;
}

const MODEL = pdbText(peptide(6));
const SQUARE = npy([6, 6], new Array(36).fill(3));
const CONTENTS = [
  [/\.(pdb|cif)$/, MODEL],
  [/ranking_debug/, JSON.stringify({ plddts: {}, order: ['model_2_ptm_pred_0', 'model_1_ptm_pred_0'] })],
  [/summary|confidence_|scores\.rank/, '{"ptm": 0.5}'],
  [/job_request|(?<!full)_data\.json/, JSON.stringify({ sequence: 'MQIFVKTLTGKTITLEVEPS' })],
  [
    /(?:pae|full_data|confidences|scores|aligned_error)[^/]*json$/,
    JSON.stringify({ pae: Array(6).fill(Array(6).fill(3)) }),
  ],
  [/pae[^/]*npz$/, zipSync({ 'pae.npy': SQUARE })],
  [/npz$/, zipSync({ 'pde.npy': SQUARE })],
  [/npy$/, SQUARE],
  [/\.a3m$/, '>101\nMQIFVKTLTGKTITLEVEPS\n'],
  [/job\.csv$/, 'id,sequence\njob,MQIFVKTLTGKTITLEVEPSDTIENVKAK\n'],
  [/\.dat$/, curveText(simulate(particle(20)))],
  [/./, 'Some words\n'],
];
function bytesAt(path) {
  const [, content] = CONTENTS.find(([pattern]) => pattern.test(path));
  return typeof content === 'string' ? bytesOf(content) : content;
}
const each = (numbers, ...names) => numbers.flatMap((n) => names.map((name) => name.replaceAll('#', n)));
const loose = (paths, contents = {}) =>
  paths.map((name) => ({ name, read: async () => (name in contents ? bytesOf(contents[name]) : bytesAt(name)) }));
const zipped = (name, paths) => ({
  name,
  read: async () => zipSync(Object.fromEntries(paths.map((path) => [path, bytesAt(path)]))),
});
const namesOf = ({ files }) => files.map(({ name }) => name).sort();

/** Its files; the model and the errors that stand for it; and how many models it has. */
const OUTPUTS = {
  'AlphaFold Server': [
    [
      ...each([0, 1, 2], 'fold_2_1_model_#.cif', 'fold_2_1_full_data_#.json', 'fold_2_1_summary_confidences_#.json'),
      ...[
        'fold_2_1_job_request.json',
        'terms_of_use.md',
        'msas/a.a3m',
        'templates/fold_2_1_template_hit_0_chains_a.cif',
      ],
    ],
    ['fold_2_1_full_data_0.json', 'fold_2_1_model_0.cif'],
    3,
  ],
  'AlphaFold 3': [
    [
      ...each([0, 1], ...['model.cif', 'confidences.json'].map((end) => `seed-1_sample-#/job_seed-1_sample-#_${end}`)),
      ...each(
        ['model.cif', 'confidences.json', 'summary_confidences.json', 'data.json', 'ranking_scores.csv'],
        'job_#',
      ),
    ],
    ['job_confidences.json', 'job_model.cif'],
    2,
  ],
  'an earlier AlphaFold 3': [
    [
      ...each(
        [0, 1],
        'seed-1_sample-#/model.cif',
        'seed-1_sample-#/confidences.json',
        'seed-1_sample-#/summary_confidences.json',
      ),
      ...['job_model.cif', 'job_confidences.json', 'ranking_scores.csv', 'TERMS_OF_USE.md'],
    ],
    ['job_confidences.json', 'job_model.cif'],
    2,
  ],
  'AlphaFold 2': [
    [
      ...each(
        [1, 2],
        'unrelaxed_model_#_ptm_pred_0.pdb',
        'pae_model_#_ptm_pred_0.json',
        'result_model_#_ptm_pred_0.pkl',
      ),
      ...['ranked_0.pdb', 'ranked_1.pdb', 'ranking_debug.json', 'timings.json', 'features.pkl', 'msas/hits.sto'],
    ],
    ['pae_model_2_ptm_pred_0.json', 'ranked_0.pdb'],
    4,
  ],
  ColabFold: [
    [
      ...each(['001_model_2', '002_model_1'], 'job_unrelaxed_rank_#.pdb', 'job_scores_rank_#.json'),
      ...['job_relaxed_rank_001_model_2.pdb', 'job_predicted_aligned_error_v1.json', 'job.a3m', 'job.csv'],
      ...['job_pae.png', 'job.done.txt', 'log.txt', 'config.json', 'cite.bibtex', 'job_env/pdb70.m8'],
    ],
    ['job_relaxed_rank_001_model_2.pdb', 'job_scores_rank_001_model_2.json'],
    3,
  ],
  Boltz: [
    [
      ...each(
        each(
          [0, 1],
          'x_model_#.cif',
          'pae_x_model_#.npz',
          'pde_x_model_#.npz',
          'plddt_x_model_#.npz',
          'confidence_x_model_#.json',
        ),
        'predictions/x/#',
      ),
      ...['processed/manifest.json', 'processed/structures/x.npz', 'msa/x_0.csv'],
    ],
    ['pae_x_model_0.npz', 'x_model_0.cif'],
    2,
  ],
  Chai: [
    each([0, 1, 2], 'pred.rank_#.cif', 'pae.rank_#.npy', 'scores.rank_#.json'),
    ['pae.rank_0.npy', 'pred.rank_0.cif'],
    3,
  ],
};

describe.each(Object.keys(OUTPUTS))('the output of %s', (program) => {
  const [paths, used, count] = OUTPUTS[program];

  it('gives its first model and the errors of that one, from a zip or as files', async () => {
    const direct = paths.filter((path) => !/^(?:msas?|templates|processed|job_env)\//.test(path)).toReversed();
    for (const given of [[zipped('a.zip', paths)], [zipped('a.zip', each(paths, 'out/#'))], loose(direct)]) {
      const gathered = await gatherFiles([...given, ...loose(['c.dat'])]);
      const { notes, warnings } = remarksOf(gathered.remarks);
      const names = namesOf(gathered).map((name) => name.replace(/.*\//, ''));
      expect([names.sort(), gathered.faults, warnings]).toEqual([['c.dat', ...used].sort(), [], []]);
      expect(notes[0]).toMatch(/files are alternative models of one prediction/);
    }
  });

  it('has all its models ranked, and no template or copy', async () =>
    expect(await modelsAmong([zipped('a.zip', paths)])).toHaveLength(count));
});

describe('files that are named like the models of one prediction', () => {
  const names = ['a_model_1.pdb', 'a_model_2.pdb'];
  const TITLE = 'TITLE     ALPHAFOLD PREDICTION\n';

  it('are subunits if they are no predictions, or of other sequences', async () => {
    expect(namesOf(await gatherFiles(loose(names)))).toEqual(names);
    const contents = { [names[0]]: TITLE + MODEL, [names[1]]: TITLE + pdbText(peptide(7)) };
    expect(namesOf(await gatherFiles(loose(names, contents)))).toEqual(names);
    expect(namesOf(await gatherFiles(loose(names, { ...contents, [names[1]]: TITLE + MODEL })))).toEqual([names[0]]);
  });

  it('are doubted as copies where only their sequence connects them', async () => {
    const contents = { 'best.pdb': TITLE + MODEL, 'next.pdb': TITLE + pdbText(peptide(6, { at: [1, 0, 0] })) };
    const { files, remarks } = await gatherFiles(loose(Object.keys(contents), contents));
    expect([files.length, remarks.map(({ code }) => code)]).toEqual([2, ['models-as-copies']]);
  });

  it('are all subunits where a folder has one model of each job', async () => {
    const paths = ['a_model_0.cif', 'a_full_data_0.json', 'b_model_0.cif', 'b_full_data_0.json'];
    expect(namesOf(await gatherFiles([zipped('a.zip', paths)]))).toEqual(paths.toSorted());
  });

  it('stay apart if they come from two zips, and are refused in one', async () => {
    const [paths] = OUTPUTS.Chai;
    expect(namesOf(await gatherFiles([zipped('a.zip', paths), zipped('b.zip', paths)]))).toEqual(
      each(['a', 'b'], '#_pae.rank_0.npy', '#_pred.rank_0.cif'),
    );
    await expect(gatherFiles([zipped('all.zip', each(paths, 'a/#', 'b/#'))])).rejects.toThrow(
      'all.zip holds 2 predictions',
    );
  });
});

it('takes the structures and the curve of any zip, and names what it leaves', async () => {
  const gathered = await gatherFiles([
    zipped('a.zip', each(['a.pdb', 'b.pdb', 'c.dat', 'notes.txt', 'old/d.pdb'], 'mine/#')),
  ]);
  expect(namesOf(gathered)).toEqual(['a.pdb', 'b.pdb', 'c.dat']);
  expect(remarksOf(gathered.remarks).warnings.join()).toMatch(/notes.txt.*old\/d.pdb/);
});

describe("NumPy's errors", () => {
  it.each([
    ['single precision', npy([2, 2], [0.25, 1.5, 28, 3])],
    ['big-endian doubles in a batch of one', npy([1, 2, 2], [0.25, 1.5, 28, 3], { type: '>f8' })],
    [
      "half precision in Fortran's order",
      npy([2, 2], [0x3400, 0x4f00, 0x3e00, 0x4200], { type: '<f2', isFortran: true }),
    ],
  ])('are read in %s', (_, bytes) => expect([...readPae(bytes, 'a.npy').errors]).toEqual([0.25, 1.5, 28, 3]));

  it.each([
    ['a.npy', SQUARE.subarray(0, 200), /cut short/],
    ['a.npy', npy([4], [1, 2, 3, 4]), /no square/],
    ['a.npy', npy([3, 2, 2], new Array(12).fill(1)), /errors of 3 models/],
    ['pde.rank_0.npy', SQUARE, /not the predicted aligned errors/],
    ['a.npz', zipSync({ 'plddt.npy': SQUARE }), /NumPy arrays \(plddt\)/],
  ])('are refused in %s (%#)', (name, bytes, cause) => expect(() => readPae(bytes, name)).toThrow(cause));
});

describe('the rows of the errors', () => {
  const structureOf = async (...atoms) => (await readText(pdbText(atoms.flat()))).structure;
  const inChain = (chain, atoms) => atoms.map((atom) => ({ ...atom, chain }));

  it('skip the atoms of ligands, and of modified residues where those have a row each', async () => {
    const ions = [1, 2].map((k) => ({
      name: 'ZN',
      residue: 'ZN',
      element: 'ZN',
      hetero: true,
      number: k,
      xyz: [0, 9 * k, 9],
    }));
    const chain = peptide(3).map((atom) => (atom.number === 2 ? { ...atom, residue: 'SEP' } : atom));
    const { length } = chain.filter(({ number }) => number === 2);
    const structure = await structureOf(inChain('A', ions), inChain('B', chain));
    expect([3, 5, 4 + length, 40].map((size) => rowsIn({ size }, structure))).toEqual([
      [0, 1, 2],
      [2, 3, 4],
      [2, 3, 3 + length],
      undefined,
    ]);
  });

  it('follow chains that were renamed, reordered and renumbered, by their lengths', async () => {
    const tokens = [...'AABBB'].map((chain, i) => ({ chain, number: i < 2 ? i + 1 : i - 1 }));
    const structure = await structureOf(
      inChain('L', peptide(3, { from: 20 })),
      inChain('H', peptide(2, { at: [0, 20, 0] })),
    );
    expect(rowsIn({ size: 5, tokens }, structure)).toEqual([2, 3, 4, 0, 1]);
  });
});

describeWithShared('B factors without a title', () => {
  async function arePlddt(path) {
    const atoms = decodeText(readFileSync(path), path).replace(/^(?:TITLE|EXPDTA|CRYST1|_exptl).*\n/gm, '');
    return looksPredicted((await readStructure(bytesOf(atoms), path)).structure, atoms);
  }

  it('are a pLDDT in the predictions of AlphaFold 2 and 3, and in no crystal', async () => {
    for (const name of ['glnrs.pdb.gz', 'aurka-tpx2.cif.gz'])
      expect(await arePlddt(shared('samples/alphafold', name)), name).toBe(true);
    for (const folder of ['fits', 'samples/nup133-ends', 'samples/kina-sda', 'cases/lar'])
      for (const name of readdirSync(shared(folder)).filter((one) => one.endsWith('.pdb')))
        expect(await arePlddt(shared(folder, name)), name).toBe(false);
  });
});
