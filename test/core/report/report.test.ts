import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cross } from '../../../core/maths/vectors';
import { renderReport } from '../../../core/report';
import { methodsParagraph } from '../../../core/report/methods';
import { camerasFor } from '../../../core/report/model-picture';
import { readTraces } from '../../../core/report/model-trace';
import { plot } from '../../../core/report/plot';
import { sampleRun } from './sample-run';

const render = ({ summary, readText }) => renderReport(summary, readText);
const tagsOf = (html) => html.match(/<[^>]*>/g);
const pointsOf = (path) => [...path.matchAll(/[ML]([\d.]+) ([\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);

describe('the report', () => {
  it('puts the verdict first, and needs no script and no other file', async () => {
    const html = await render(sampleRun());
    const headings = [...html.matchAll(/<h2>(.*?)<\/h2>/g)].map((match) => match[1]);
    expect(headings).toEqual([
      'sample',
      'Details',
      'Warnings',
      'Models',
      'Distances that would tell the models apart',
      'Fit to the data',
      'Contacts',
      'The search',
      'Settings',
      'Table for publication',
      'Methods',
    ]);
    expect(html).not.toMatch(/<script|\b(src|href)=|url\(|NaN|undefined|Infinity|cannot be drawn/);
    expect(html.match(/<svg/g)).toHaveLength(2 * 2 + 2 + 3);
  });

  it('gives probability and interface only where the result has them', async () => {
    const run = sampleRun();
    expect(await render(run)).not.toMatch(/Probability|Buried|docking score/);
    Object.assign(run.summary.models[0], { probability: 0.999, interface: { score: -12.34, buriedArea: 2468 } });
    const html = await render(run);
    for (const text of ['99%', '−12.3 kT', '2,470 Å²', 'docking score, not a measurement'])
      expect(html).toContain(text);
    expect(html).not.toMatch(/undefined|NaN/);
  });

  it('has the same tags whatever anything is called', async () => {
    const plain = tagsOf(await render(sampleRun()));
    const examples = [['<img src=x onerror=alert(1)>'], ['"><b a=\'&amp;'], ['</title><!--']];
    const check = async (name) => void expect(tagsOf(await render(sampleRun({ name })))).toEqual(plain);
    await fc.assert(fc.asyncProperty(fc.string({ minLength: 1 }), check), { seed: 1, numRuns: 30, examples });
  });

  it('draws residuals of −2 and +1 at those places about the zero line', async () => {
    const svg = /aria-label="The residuals.*?<\/svg>/s.exec(await render(sampleRun()))[0];
    const [dots, [[, zero]]] = ['dots', 'line'].map((kind) =>
      pointsOf(new RegExp(`class="${kind}".*? d="(.*?)"`).exec(svg)[1]),
    );
    expect(dots).toHaveLength(50);
    expect(dots[0][1]).toBeGreaterThan(zero);
    expect((dots[0][1] - zero) / (dots[1][1] - zero)).toBeCloseTo(-2, 1);
  });

  it('heads telling distances with the best model of each cluster', async () => {
    const run = sampleRun();
    run.summary.models.splice(1, 0, { ...run.summary.models[0] });
    expect((await render(run)).match(/Model \d(?=<\/th>)/g)).toEqual(['Model 1', 'Model 3']);
  });

  it('states the background that was taken off a neutron curve, and a Dmax that is in doubt', async () => {
    const run = sampleRun({ settings: { curves: [{ file: 'a.dat', radiation: 'neutron', d2o: 0 }] } });
    Object.assign(run.summary.curves[0], { background: 500, i0: 1000, dMax: 90, dMaxLeast: 60 });
    expect(await render(run)).toMatch(/Background taken off\D*500<.*file’s unit\D*1000<.*Dmax\D*60 to 90</s);
  });

  it('says so where a file is missing, and copes with a run that has no model', async () => {
    const run = sampleRun();
    run.files['model-1-1.fit'] = 'header\n1 2 x 4';
    delete run.files['model-1.cif'];
    expect(await render(run)).toMatch(/model-1.cif is missing.*model-1-1.fit is no longer/s);
    expect(await render(sampleRun({ changes: { models: [], history: [] } }))).toContain('<h2>Settings');
  });
});

describe('plots', () => {
  it('put each label at its value, on any scale', () => {
    const range = fc.tuple(
      fc.integer({ min: -12, max: 12 }),
      fc.double({ min: 1.05, max: 1e6, noNaN: true }),
      fc.boolean(),
    );
    const check = ([power, ratio, log]) => {
      const values = [10 ** power, ratio * 10 ** power];
      const layers = [{ kind: 'line', colour: 'red', points: values.map((value, i) => [i, value]) }];
      const { text } = plot({
        label: '',
        size: [700, 300],
        x: { title: '', values: [0, 1] },
        y: { title: '', values, log },
        layers,
      });
      const [[, low], [, high]] = pointsOf(/class="line".*? d="(.*?)"/.exec(text)[1]);
      const labels = [...text.replaceAll('−', '-').matchAll(/class="end" x="\d+" y="(.*?)">(.*?)<\/text>/g)];
      expect(labels.length).toBeGreaterThan(1);
      const scale = log ? Math.log : Number;
      for (const [, y, label] of labels) {
        const value = Number(
          label.replace(/10<tspan.*?>(.*)<.*/, '1e$1').replace(/[KMB]/, (letter) => `e${3 * ' KMB'.indexOf(letter)}`),
        );
        const fraction = (scale(value) - scale(values[0])) / (scale(values[1]) - scale(values[0]));
        expect(Math.abs(low + fraction * (high - low) - (y - 4)), label).toBeLessThan(0.3);
      }
    };
    fc.assert(fc.property(range, check), { seed: 1, numRuns: 300 });
  });
});

describe('pictures', () => {
  it.each(['cif', 'pdb'])('find each copy of a model in %s, without its calcium', (format) => {
    const copies = readTraces(sampleRun({ format, name: 'a "b" 1.0, c' }).files[`model-1.${format}`], 'model');
    expect(copies.map(({ subunit, mate, points }) => [subunit, mate, points.length, points[0][0]])).toEqual([
      [0, 0, 20, 12.3],
      [0, 1, 20, -12.3],
      [1, 0, 12, 27.3],
      [1, 1, 12, -27.3],
    ]);
  });

  it('never show a mirror image', () => {
    for (const { axes } of camerasFor([readTraces(sampleRun().files['model-1.cif'], 'model')])) {
      cross(axes[0], axes[1]).forEach((value, i) => expect(value).toBeCloseTo(axes[2][i]));
    }
  });
});

describe('the methods paragraph', () => {
  const CLASSIC = { search: { strategy: 'classic' } };
  const methods = (settings, changes) => methodsParagraph(sampleRun({ settings, changes }).summary);

  it('states what the run did and found', () => {
    for (const fact of [
      'RigidSAS 9.9',
      'P2 symmetry (2 copies',
      '0.01 to 0.255',
      '2 distance restraints (weight 10)',
      '4 independent runs',
      'random seed 42',
      'χ² = 1.04 and met 1 of 2',
      '5 of the 8 solutions',
      'at least 2 arrangements',
    ]) {
      expect(methods()).toContain(fact);
    }
  });

  it('speaks of the final descent only where a classic run had it', () => {
    expect(methods(CLASSIC)).toContain('descent');
    expect(methods({ ...CLASSIC, annealing: { quench: false } })).not.toContain('descent');
    expect(methods()).not.toContain('descent');
  });

  it('says what was in each sample, with the copies that each subunit has', () => {
    const subunits = [{ file: 'a.pdb' }, { file: 'b.pdb', symmetry: 'P1' }];
    const curves = [
      { file: 'mixed.dat', components: [{}, { subunits: [1] }, { subunits: [2] }] },
      { file: 'half.dat', components: [{ symmetry: 'P1' }] },
    ];
    const text = methods({ subunits, curves }, { curves: curves.map(({ file }) => ({ file, qFirst: 0, qLast: 1 })) });
    expect(text).toContain('sample of mixed.dat was modelled as a mixture (complex, dimer of a and free b)');
    expect(text).toMatch(/half.dat \([^)]*holding only the monomer/);
  });

  it('counts the residues of a sequence that is written in blocks', () =>
    expect(methods({ links: [{ from: 1, residues: 'GSGSG SGSGS' }] })).toContain('10 flexible residues'));

  it('speaks of polymer restraints only where a link joins two bodies', () => {
    expect(methods({ links: [{ from: 1, to: 2, residues: 5 }] })).toContain('polymer restraints');
    expect(methods({ links: [{ from: 1, residues: 5 }] })).not.toContain('polymer restraints');
  });

  it('gives the weights that ranked the models, which are not always those of the project', () => {
    const { summary } = sampleRun();
    summary.models[0].freeEnergy = 0;
    summary.objective = { weights: { ...summary.project.penalties, cross: 0.5, interface: 0 }, closestFit: true };
    expect(methodsParagraph(summary)).toContain(
      "no allowance for the model's own error, plus penalties for overlap (weight 0.5)",
    );
  });

  it('gives the reach of each cross-linker', () => {
    const { summary } = sampleRun({ settings: { crossLinks: { file: 'links.csv' } } });
    const link = { ...summary.models[0].contacts[0], crossLink: true, limit: 30 };
    summary.models[0].contacts = [link, { ...link, linker: 'EDC', limit: 18 }, link];
    expect(methodsParagraph(summary)).toContain(
      '2 DSS cross-links restrained CA atoms to 30 Å and 1 EDC cross-link to 18 Å',
    );
  });

  it('speaks of .alm files only where a subunit is one', () => {
    expect(methods({ solvent: { layer: 'subunits' } })).not.toContain('.alm');
    expect(methods({ subunits: [{ file: 'a.alm' }, { file: 'b.pdb' }] })).toContain('of a were read from .alm');
  });

  it.each([
    ['overlap', { penalties: { cross: 0 } }],
    ['hydration layer', { solvent: { contrast: 0 } }],
    ['the excluded volume', { solvent: { volume: 1 } }],
    ['dummy-atom radius', { solvent: { layer: 'subunits' } }],
    ['dummy-atom radius', { solvent: { density: 0 } }],
    ['a constant', { curves: [{ file: 'a.dat', constant: false }] }],
    ['annealing', { search: { effort: 'refine' } }],
    ['local refinement', CLASSIC],
    ['annealing', {}, { evaluations: 0 }],
    ['recurred', {}, { stop: { reason: 'interrupted' } }],
  ])('speaks of %s only where the run had it', (words, settings, changes) => {
    expect(methods()).toContain(words);
    expect(methods(settings, changes)).not.toContain(words);
  });
});
