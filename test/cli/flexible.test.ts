// Two ubiquitins on a linker, from a Debye sum over two conformers to the report and the viewer.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { readEachModel } from '../../core/formats/structure/read-structure';
import { conformationOf } from '../../core/model/flexible/conformation';
import { startOf } from '../../core/model/inputs';
import { subunitColour } from '../../core/report/colours';
import { put, scratch } from '../main/support';
import { describeWith, hasProgram } from '../support/requirements';
import { debyeCurve, loadSample, measured, modelText, UBIQUITIN } from '../support/samples';
import { readJson, succeeds } from './search-support';

const links = [{ from: 1, to: 2, residues: 'RLRGGSGSGSGSGS' }];

/** The second body is `apart` Å from the first, along the direction of the first one's C terminus. */
async function conformer(apart) {
  const {
    subunits: [{ structure, centre }],
  } = await loadSample({});
  const end = centre.map((at, axis) => structure.xyz[3 * structure.trace.at(-1) + axis] - at);
  const position = end.map((x) => (apart * x) / Math.hypot(...end));
  const inputs = await loadSample({
    subunits: [
      { file: 'u.cif', start: 'origin' },
      { file: 'u.cif', position },
    ],
    links,
  });
  return debyeCurve(modelText(inputs, conformationOf(inputs, startOf(inputs), 0)));
}

let project, run, summary;
beforeAll(async () => {
  const [compact, extended] = await Promise.all([32, 62].map(conformer));
  project = put(scratch(), {
    'u.cif': UBIQUITIN,
    'curve.dat': measured([
      [0.7, compact],
      [0.3, extended],
    ]),
    'project.json': {
      ...{ subunits: [{ file: 'u.cif' }, { file: 'u.cif' }], links, curves: [{ file: 'curve.dat' }] },
      ...{ solvent: { contrast: 0 }, search: { seed: 1, backend: 'cpu', effort: 'quick', runs: 1 } },
    },
  });
  await succeeds('run', project);
  run = join(project, 'results/run-001');
  summary = readJson(run, 'summary.json');
});

it('finds that one conformation is not enough, and the weights within 0.1', async () => {
  const { ensemble, flexibility, verdict } = summary;
  const [compact, extended] = ensemble.states.toSorted((a, b) => a.rg - b.rg);
  expect([flexibility.states, ensemble.chi2[0] < 1.3, flexibility.chi2[0][0] > 2]).toEqual([2, true, true]);
  expect(Math.abs(compact.weight - 0.7)).toBeLessThan(0.1);
  expect(compact.weight + extended.weight).toBeCloseTo(1, 9);
  expect([verdict.headline, ...verdict.details].join(' ')).toMatch(/^One conformation is not enough.*examples/);
  expect(await readEachModel(readFileSync(join(run, ensemble.file)), '')).toHaveLength(2);
});

it('writes coordinates that give the written χ², of the first model and of the ensemble', async () => {
  const {
    models: [first],
    ensemble,
  } = summary;
  const [curve, flags] = [join(project, 'curve.dat'), ['--contrast', '0', '--json']];
  const { chi2 } = JSON.parse(await succeeds('fit', join(run, first.file), curve, ...flags));
  expect(Math.abs(chi2 / first.chi2[0] - 1)).toBeLessThan(0.02);
  const { mixture } = JSON.parse(await succeeds('rank', curve, join(run, ensemble.file), ...flags));
  expect(mixture.chi2 / ensemble.chi2[0]).toBeCloseTo(1, 1);
  expect(mixture.fractions[0]).toBeCloseTo(ensemble.states[0].weight, 1);
});

it('lists no arrangement twice', () => {
  for (const { rmsd } of summary.models.slice(1)) expect(rmsd).toBeGreaterThan(0.5);
});

it('orders the models of one chain by their fit, and gives them no probability', () => {
  const targets = summary.models.map(({ target }) => target);
  expect(targets).toEqual(targets.toSorted((a, b) => a - b));
  expect(summary.models.filter(({ probability }) => probability !== undefined)).toEqual([]);
});

it('reports the states', async () => {
  await succeeds('report', run);
  const html = readFileSync(join(run, 'report.html'), 'utf8');
  expect(html).not.toMatch(/NaN|undefined|Infinity|cannot be drawn/);
  for (const text of [
    'Distribution',
    'maximum entropy',
    'Conformations',
    'state-2.cif',
    '14 flexible residues',
    'Table for publication',
  ])
    expect(html).toContain(text);
});

describeWith('PyMOL', hasProgram('pymol'), 'view.pml', () => {
  it('shows the first state in PyMOL, with a colour for each subunit and another for built residues', async () => {
    expect(await succeeds('view', project)).toMatch(/view\.cxc\n.*view\.pml/);
    put(run, {
      'check.py': `
import json
from pymol import cmd
colours = []
cmd.iterate("state_1 and name CA", "colours.append(color)", space={"colours": colours})
colours = ["#%02x%02x%02x" % tuple(round(255 * part) for part in cmd.get_color_tuple(one)) for one in colours]
print("FOUND", json.dumps({"all": cmd.get_names(), "shown": cmd.get_names(enabled_only=1), "colours": colours}))`,
    });
    // Debian's command takes the first python3 on the path, and works only with its own.
    const env = { ...process.env, PATH: `/usr/bin:${process.env.PATH}` };
    const output = execFileSync('pymol', ['-cq', 'view.pml', 'check.py'], { cwd: run, env, encoding: 'utf8' });
    expect(output).not.toMatch(/error/i);
    const { all, shown, colours } = JSON.parse(/^FOUND (.*)/m.exec(output)[1]);
    expect([all, shown]).toEqual([['state_1', 'state_2'], ['state_1']]);
    const stretches = [
      [71, 0],
      [14, -1],
      [71, 1],
    ];
    expect(colours).toEqual(stretches.flatMap(([count, subunit]) => new Array(count).fill(subunitColour(subunit))));
  });
});
