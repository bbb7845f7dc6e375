// The tables of cross-links, and the wrapped frame, of ../shared/inputs and ../shared/searches.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openProject } from '../../cli/files';
import { residueAt } from '../../core/model/molecules/sites';
import { loadInputs } from '../../core/run/load/load-inputs';
import { scratch } from '../main/support';
import { describeWithShared, ROOT, shared } from '../support/requirements';

function rigidsas(...words) {
  const options = { encoding: 'utf8', cwd: shared('inputs') };
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [join(ROOT, 'dist/cli/rigidsas.js'), ...words],
    options,
  );
  expect(status, stderr).toBe(0);
  return stdout + stderr;
}

/** Each condition as its reach and its pairs of subunit and residue number. */
async function restraintsOf(folder) {
  const { project, read } = await openProject(folder);
  const inputs = await loadInputs(project, read);
  const { conditions, diagnostics } = inputs;
  const label = (range) =>
    `${range.subunit + 1}:${residueAt(inputs, { ...range, residue: range.first }).residueNumber}`;
  return {
    pairs: conditions.map(({ alternatives }) => alternatives.map((pair) => pair.map(label).join('-')).join(' or ')),
    limits: conditions.map(({ limit }) => limit),
    said: diagnostics.map(({ message }) => message).join('\n'),
  };
}

function made(...files) {
  const job = join(scratch(), 'job');
  rigidsas('new', job, ...files, 'curve.dat');
  return restraintsOf(job);
}
const withBoth = (table) => made('alpha.pdb', 'beta.pdb', table);

describeWithShared('tables that once misled', () => {
  it.each([
    ['peptide-positions.tsv', ['1:6-2:8', '1:48-2:20', '1:63-2:8', '1:48-2:8']],
    ['named-decoys.csv', ['1:6-2:8', '1:11-2:20']],
    ['residue-first.txt', ['1:6-2:8', '1:11-2:20', '1:33-2:53', '1:48-2:32', '1:63-2:49']],
    ['ambiguous-site.tsv', ['1:6-2:8', '1:11-2:20 or 1:48-2:20', '1:63-2:49']],
    ['long-row.csv', ['1:6-2:8', '1:48-2:20', '1:63-2:8', '1:48-2:8']],
  ])('%s restrains the right residues', async (table, pairs) => {
    expect((await withBoth(table)).pairs).toEqual(pairs);
  });

  it('reagent.csv gives each row its own reach', async () => {
    expect((await withBoth('reagent.csv')).limits).toEqual([30, 22, 18]);
  });

  it('plink-sites.csv holds twelve links', () => {
    const { kind, crossLinks } = JSON.parse(rigidsas('inspect', 'plink-sites.csv', '--json'));
    expect([kind, crossLinks.length]).toEqual(['cross-links', 12]);
    expect(crossLinks[0]).toEqual([
      { protein: 'alpha', residue: 6 },
      { protein: 'beta', residue: 8 },
    ]);
  });

  it('two-columns.txt holds twelve links within the one protein', async () => {
    expect((await made('alpha.pdb', 'two-columns.txt')).said).toMatch(/0 of 12 cross-links .* 12 more are met within/);
  });

  it('linker-site.csv has a link from a flexible residue, which restrains the chain', async () => {
    const { pairs, said } = await made('model.cif', 'pae.json', 'linker-site.csv');
    expect(pairs[0]).toMatch(/1:48-2:139/);
    expect(pairs[1]).toMatch(/1:76-/);
    expect(said).not.toMatch(/left out/);
  });

  it('xl-in-linker restrains the chain by its lysines 188 and 189', async () => {
    const { pairs, said } = await restraintsOf(shared('searches/xl-in-linker'));
    expect(pairs.join()).toMatch(/:188.*:189/);
    expect(said).not.toMatch(/left out/);
  });

  it('linked-mixture is refused, since its components part one chain', async () => {
    await expect(restraintsOf(shared('searches/linked-mixture'))).rejects.toThrow(/component 2 parts subunits 1 and 2/);
  });

  it("xl-same-file follows the user's names", async () => {
    const { pairs, said } = await restraintsOf(shared('searches/xl-same-file'));
    expect(pairs).toEqual(['1:48-2:6', '1:63-2:11', '1:6-2:74']);
    expect(said).not.toMatch(/left out/);
  });

  it('wrapped-frame.pdb draws a warning, alone and when it is ranked', () => {
    const warning = /wrapped-frame.pdb: .*one edge of the periodic box \(45 Å\) apart/;
    expect(rigidsas('inspect', 'wrapped-frame.pdb')).toMatch(warning);
    expect(rigidsas('rank', 'curve.dat', 'wrapped-frame.pdb', 'alpha.pdb')).toMatch(warning);
  });
});
