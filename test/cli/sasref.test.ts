// The built command as SASREF's stand-in.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../main/support';
import { answers, echoed, readFit, stepsIn, textOf } from '../core/sasref/support';
import { describeWith, describeWithShared, hasProgram, shared } from '../support/requirements';
import { RIGIDSAS, start, tinyProject } from './search-support';

function sasref(cwd, lines, args = [], env = {}) {
  const running = start(process.execPath, [RIGIDSAS, 'sasref', ...args], { cwd, env: { ...process.env, ...env } });
  running.child.stdin.end(textOf(lines));
  return running;
}

const tiny = (schedule = {}) =>
  answers({ symmetry: 'P2', curves: [{ file: 'curve' }], subunits: [{ file: 'subunit' }], schedule });
const ENDLESS = { factor: 1, steps: 100_000 };

function linkedCase(name) {
  const folder = scratch();
  for (const file of readdirSync(shared('cases', name))) symlinkSync(shared('cases', name, file), join(folder, file));
  return folder;
}

describe('rigidsas sasref', () => {
  it('is the whole program when started through a link named sasref', () => {
    const cwd = tinyProject();
    symlinkSync(RIGIDSAS, join(cwd, 'sasref'));
    const call = (args, lines = []) => spawnSync('./sasref', args, { cwd, input: textOf(lines), encoding: 'utf8' });
    expect(call(['-v']).stdout).toMatch(/^RigidSAS \d/);
    expect(call(['-h']).stdout).toMatch(/^Usage: sasref .*--seed.*--model-format.*--saspy.*--legacy-contacts/s);
    expect(call(['--seed=x']).status).toBe(1);
    expect(call(['--seed=5', '--model-format=pdb'], tiny()).status).toBe(0);
    expect(readFileSync(join(cwd, 'out.pdb'), 'utf8')).toContain('Random seed: 5');
  });

  it('fails plainly on a bad answer, and takes options from the environment', async () => {
    const cwd = tinyProject();
    const lines = [...tiny().toSpliced(23, 0, '').toSpliced(3, 0, '9'), '1'];
    const failed = await sasref(cwd, lines).ended;
    expect(failed).toEqual({ code: 1, output: expect.stringMatching(/line 5, at the prompt.*--saspy\.\n/s) });
    await sasref(cwd, lines, [], { RIGIDSAS_SASPY: '1', RIGIDSAS_MODEL_FORMAT: 'pdb' }).ended;
    expect(readFileSync(join(cwd, 'out.pdb'), 'utf8')).toContain('Random seed: 9');
  });

  it('keeps the best model on Ctrl-C', async () => {
    const cwd = tinyProject();
    const { child, ended } = sasref(cwd, tiny(ENDLESS));
    child.stdout.on('data', (text) => !child.killed && text.includes('Suc:') && child.kill('SIGINT'));
    expect((await ended).code).toBe(130);
    const log = readFileSync(join(cwd, 'out.log'), 'utf8');
    expect(log).toContain('interrupted');
    expect(Math.sqrt(readFit(join(cwd, 'out-1.fit')).chi2)).toBeCloseTo(stepsIn(log).at(-1).chi[0], 4);
  });

  it('ends quietly when its output is closed', async () => {
    const { child, ended } = sasref(tinyProject(), tiny(ENDLESS));
    let errors = '';
    child.stderr.on('data', (text) => (errors += text));
    child.stdout.on('data', (text) => text.includes('Suc:') && child.stdout.destroy());
    expect([(await ended).code, errors]).toEqual([141, '']);
  });
});

describeWithShared("the manual's example", () => {
  const subunit = (name) => [name, '', '', '', '0', '0', '0', ''];
  const example = (contacts) => [
    ...['', 'nucpro', 'dimeric protein-RNA complex', '2', 'p2', '2', '1,1', 'trnadim', '', '', '', 'complex', '', ''],
    ...[...subunit('trna'), ...subunit('prot'), contacts, ''],
  ];

  it('runs to the end, echoes what the manual does, and gives the same model in either numbering', async () => {
    const folder = linkedCase('synthetase-trna');
    const { code, output } = await sasref(folder, example('contacts'), ['--seed=1']).ended;
    expect(code).toBe(0);
    expect(echoed(output, 'Number of experimental points found')).toBe(300);
    expect(echoed(output, 'Experimental radius of gyration')).toBeCloseTo(29.4, 0);
    const plain = output.replace(/ +/g, ' ');
    expect(plain).toContain('Current subunit: 1597 atoms read, center at 0.00 0.00 0.00');
    expect(plain).toContain('Current subunit: 3813 atoms read, center at 0.00 0.00 0.00');
    expect(plain).toContain('Condition # 1: Distance 5.000\nBetween subunit # 1, Residues from P U A 513 to P U A 513');
    expect(plain).toContain('and subunit # 2, Residues from CA GLY A 121 to CA GLY A 121');
    const penalty = 10 * (echoed(output, 'Cross value') + echoed(output, 'Contacts conditions penalty'));
    expect(echoed(output, 'Total penalty') / penalty).toBeCloseTo(1, 2);
    const [first, second] = /The best chi values:(.*)/.exec(plain)[1].trim().split(' ').map(Number);
    expect(echoed(output, 'Initial fVal') / ((first ** 2 + second ** 2) / 2 + penalty)).toBeCloseTo(1, 2);

    const steps = stepsIn(output);
    expect(steps.at(-1).successes).toBeLessThan(100);
    expect(steps.at(-1).F).toBeLessThan(echoed(output, 'Initial fVal') / 20);
    for (const { F, chi, penalty } of steps) expect((chi[0] ** 2 + chi[1] ** 2) / 2 + penalty).toBeCloseTo(F, 3);
    expect(readFileSync(join(folder, 'nucpro.log'), 'utf8')).toBe(output);

    const model = readFileSync(join(folder, 'nucpro.cif'), 'utf8');
    const refused = await sasref(folder, example('contacts-legacy')).ended;
    expect(refused.output).toMatch(/line 31, .*no residue 303.*start with the option --legacy-contacts/s);
    expect((await sasref(folder, example('contacts-legacy'), ['--seed=1', '--legacy-contacts']).ended).code).toBe(0);
    expect(readFileSync(join(folder, 'nucpro.cif'), 'utf8') === model).toBe(true);
  });
});

describeWith('gemmi', hasProgram('gemmi'), "the dialog's icosahedral model", () => {
  it.each(['cif', 'pdb'])('is read whole by gemmi as %s', async (format) => {
    const cwd = tinyProject();
    await sasref(cwd, tiny({ iterations: 5, steps: 1 }).with(4, 'Pico'), [`--model-format=${format}`]).ended;
    const { stdout } = spawnSync('gemmi', ['contents', `out.${format}`], { cwd, encoding: 'utf8' });
    expect(stdout).toMatch(/Heavy \(not H\) atom count: +2100\b/);
  });
});
