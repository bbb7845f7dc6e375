import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { pointGroup } from '../../../core/maths/point-groups';
import { distance, pointAt, rotate } from '../../../core/maths/vectors';
import { letterOf, RESIDUE_NAMES } from '../../../core/model/flexible/amino-acids';
import { residueAt } from '../../../core/model/molecules/sites';
import { projectSchema } from '../../../core/model/settings';
import { checkInputs } from '../../../core/run/load/load-inputs';
import { applyEdit } from '../../../core/setup/edits';
import { describeWithShared, shared } from '../../support/requirements';
import { SEQUENCE, ubiquitinAt } from '../../support/samples';
import { pdbText } from '../../support/structures';

const OTHER = 'GSHWDEKCYAMRNQKTFPVLDEWKHGAYSRMCNTQKEDFLVPIAGWYHSRKDNETMQCFVLGAIPKSWEDRY';
const OURS = SEQUENCE.replace('KEGI', 'KECI');

/** Ubiquitin's backbone with another sequence. A cysteine's SG is only a place to name. */
const protein = (letters, { chain = 'A', offset = 0, has = Boolean } = {}) =>
  pdbText(
    ubiquitinAt([0, 0, 0], chain)
      .filter(({ name, number }) => has(number) && /^ (N|CA|C|O|CB)$/.test(name))
      .flatMap((atom) => {
        const own = { ...atom, residue: RESIDUE_NAMES[letters[atom.number - 1]], number: atom.number + offset };
        return own.residue === 'CYS' && own.name === ' O'
          ? [own, { ...own, name: ' SG', element: 'S', xyz: own.xyz.map((x) => x + 0.9) }]
          : own;
      }),
  );

/** Which protein each file has, and what it adds to the numbers. */
const SOURCES = { 'a.pdb': ['a', 0], 'a2.pdb': ['a', 100], 'b.pdb': ['b', 0], 'b2.pdb': ['b', -3] };
const FILES = {
  'a.pdb': protein(OURS),
  'a2.pdb': protein(OURS, { chain: 'Q', offset: 100, has: (number) => number > 4 }),
  'b.pdb': protein(OTHER),
  'b2.pdb': protein(OTHER, { offset: -3, has: (number) => number > 3 && (number < 40 || number > 44) }),
  'gapped.pdb': protein(OURS, { has: (number) => number < 36 || number > 39 }),
  'own.cnd': 'dist 11\n1 42 42 2 10 10\ndist 12\n1 2 2 2 41 43\ndist 13\n1 60 66 2 70 70\n1 5 5 2 20 20\n',
  'counted.csv': '1,6,2,7\n1,48,2,24\n1,63,2,36\n',
};

function open(settings) {
  const files = new Map(Object.entries(FILES).map(([name, text]) => [name, new TextEncoder().encode(text)]));
  const [read, cache] = [async (path) => files.get(path) ?? readFileSync(path), new Map()];
  const state = {
    project: projectSchema.parse(settings),
    check: () => checkInputs({ ...state.project, curves: [] }, read, cache),
    async edit(edit) {
      const edited = await applyEdit(state.project, edit, read, cache);
      for (const { name, bytes } of edited.files) files.set(name, bytes);
      const file = `contacts-${files.size}.cnd`;
      if (edited.contacts) files.set(file, new TextEncoder().encode(edited.contacts));
      const contacts = edited.contacts === undefined ? edited.project.contacts : edited.contacts ? { file } : undefined;
      state.project = projectSchema.parse({ ...edited.project, contacts });
      return edited;
    },
  };
  return state;
}

const domains = (...ranges) => ({ kind: 'domains', file: 'a.pdb', ranges });
const of = (...names) => names.map((name) => ({ file: `${name}.pdb` }));
const stretch = (first, last) => OURS.slice(first - 1, last);

it('keeps each restraint on its residues through any edits, or says for good that it is gone', async () => {
  /** What each restraint names, by the protein's own numbers. */
  async function meaningOf({ project, check }) {
    const checked = await check();
    expect(
      checked.problems.filter(
        ({ severity, code }) => severity === 'error' && !/^(no-curves|disulfide-within)/.test(code),
      ),
    ).toEqual([]);
    const identity = (site) => {
      const [[name, offset], id] = [SOURCES[project.subunits[site.subunit].file], residueAt(checked, site)];
      expect(letterOf(id.residueName)).toBe({ a: OURS, b: OTHER }[name][id.residueNumber - offset - 1]);
      return `${name}${id.residueNumber - offset}`;
    };
    const named = (sites) => [...new Set(sites.map(identity))].sort().join();
    const sitesIn = (range) =>
      Array.from({ length: range.last - range.first + 1 }, (_, k) => ({ ...range, residue: range.first + k }));
    return new Map([
      ...checked.conditions.map(({ limit, alternatives }) => [limit, named(alternatives.flat().flatMap(sitesIn))]),
      ...(checked.crossLinks?.rows ?? []).flatMap(({ link, sites }) =>
        sites.some(({ length }) => length === 0)
          ? []
          : [[`line ${link.line}`, named(sites.flat().map(({ site }) => site))]],
      ),
      ...checked.bonds.filter(({ stated }) => stated).map(({ sites }) => ['disulfide', named(sites)]),
    ]);
  }
  const boundaries = fc.tuple(
    fc.integer({ min: 1, max: 9 }),
    fc.integer({ min: 25, max: 44 }),
    fc.nat(8),
    fc.integer({ min: 60, max: 71 }),
  );
  const steps = fc.array(
    fc.tuple(
      fc.constantFrom('swap', 'remove', 'copy', 'replace', 'domains', 'domains', 'split'),
      fc.nat(11),
      boundaries,
    ),
    { minLength: 2, maxLength: 5 },
  );
  let kept = 0;
  const property = fc.asyncProperty(steps, async (all) => {
    const state = open({
      subunits: of('a', 'b'),
      contacts: { file: 'own.cnd' },
      crossLinks: { file: 'counted.csv' },
      disulfides: [{ between: ['1/A:35', '2/A:8'] }],
    });
    let before = await meaningOf(state);
    expect(before.size).toBe(7);
    for (const [kind, pick, [first, middle, gap, last]] of all) {
      const { subunits, editWarnings = [] } = state.project;
      const subunit = pick % subunits.length;
      const { file, residues } = subunits[subunit];
      const [name, offset] = SOURCES[file];
      const ranges = [
        [first + 4, middle],
        [middle + gap + 1, last],
      ].map((ends) => ends.map((end) => end + offset).join('-'));
      if (
        (kind === 'remove' && subunits.length === 1) ||
        (kind === 'split' && subunits.some((one) => one.file === file && one.residues))
      )
        continue;
      const other = (subunit + 1) % subunits.length;
      const replacement = `${name}${file.includes('2') ? '' : '2'}.pdb`;
      if (kind === 'replace' && residues && subunits.some((one) => one.file === replacement)) continue;
      await state.edit({ kind, subunit, other, ranges, parts: ranges, file: kind === 'replace' ? replacement : file });
      const after = await meaningOf(state);
      const altered = [...before].filter(([key, residues]) => after.get(key) !== residues);
      const told = (state.project.editWarnings ?? []).slice(editWarnings.length).join(' ');
      for (const [key] of altered)
        expect(told).toContain(typeof key === 'number' ? 'contact' : key === 'disulfide' ? key : 'cross-link');
      // Nothing is lost where the model loses no residue.
      if (['swap', 'copy', 'domains'].includes(kind))
        expect(altered.filter(([key]) => !told.includes('a linker now') || typeof key !== 'number')).toEqual([]);
      kept += before.size - altered.length;
      before = after;
    }
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 30) });
  expect(kept).toBeGreaterThan(200);
});

describe('new domains', () => {
  const curves = [
    { file: 'all' },
    { file: 'first', subunits: [1] },
    { file: 'second', subunits: [2], deuteration: [0, 0.7] },
  ];
  const subunits = [
    { file: 'a.pdb', residues: '1-30', name: 'head', movement: 'F' },
    { file: 'a.pdb', residues: '36-71', name: 'foot', deuteration: 0.5 },
  ];
  const links = [
    { from: 1, to: 2, residues: stretch(31, 35) },
    { from: 2, residues: 'HHHHHH' },
  ];

  it('keep their settings, their curves and a tag when a boundary moves', async () => {
    const state = open({ subunits, links, curves });
    const { curves: before } = state.project;
    const { lost } = await state.edit(domains('A:1-27', 'A:34-69'));
    expect(state.project).toMatchObject({
      subunits: [
        { ...subunits[0], residues: 'A:1-27' },
        { ...subunits[1], residues: 'A:34-69' },
      ],
      links: [
        { from: 1, to: 2, residues: stretch(28, 33) },
        { from: 2, residues: `${stretch(70, 71)}HHHHHH` },
      ],
    });
    expect([state.project.curves, lost]).toEqual([before, []]);
  });

  it('lose the curve of one that is merged with another, and say so', async () => {
    const state = open({ subunits, links, curves });
    await state.edit(domains('A:1-71'));
    expect(state.project.curves.map(({ file }) => file)).toEqual(['all']);
    expect(state.project.editWarnings).toEqual([expect.stringContaining('first and second were removed')]);
  });

  it('leave out one that was removed, until it is asked for', async () => {
    const state = open({ subunits, links: [links[0]] });
    expect((await state.edit({ kind: 'remove', subunit: 1 })).notes).toEqual([
      expect.stringContaining('stays as a tail'),
    ]);
    await state.edit(domains('A:1-28'));
    expect(state.project.links).toEqual([{ from: 1, residues: stretch(29, 35) }]);
    await state.edit(domains('A:1-28', 'A:40-71'));
    expect(state.project.links).toEqual([{ from: 1, to: 2, residues: stretch(29, 39) }]);
  });

  it('are copied with their linker, and the copy is cut alike', async () => {
    const state = open({ subunits, links: [links[0]] });
    await state.edit({ kind: 'copy', subunit: 0 });
    await state.edit(domains('A:1-32', 'A:36-71'));
    expect(state.project.links).toEqual([1, 3].map((from) => ({ from, to: from + 1, residues: stretch(33, 35) })));
  });

  it('keep a linker to another subunit, and count residues that the file lacks', async () => {
    const state = open({ subunits: of('gapped', 'b'), links: [{ from: 1, to: 2, residues: 'GS' }] });
    await state.edit({ ...domains('1-33', '41-70'), file: 'gapped.pdb' });
    expect(state.project.links).toEqual([
      { from: 2, to: 3, residues: `${stretch(71, 71)}GS` },
      { from: 1, to: 2, residues: `${stretch(34, 35)}XXXX${stretch(40, 40)}` },
    ]);
  });
});

it('keeps links on their residues when a subunit is split, in whatever order', async () => {
  const links = [
    { to: 1, residues: 2 },
    { from: 1, to: 1, residues: 4 },
    { from: 1, residues: 5 },
  ];
  let state = open({ subunits: of('gapped'), links });
  await state.edit({ kind: 'split', subunit: 0, parts: ['5-71', '1-4'] });
  expect(state.project.links).toEqual([
    { to: 2, residues: 2 },
    { ...links[1], after: 'A:35', before: 'A:40' },
    links[2],
  ]);
  expect((await state.check()).bonds.map(({ kind, labels }) => [kind, ...labels])).toEqual([
    ['backbone', 'PHE A 4', 'VAL A 5'],
  ]);

  state = open({ subunits: of('gapped'), links });
  const { notes } = await state.edit({ kind: 'split', subunit: 0, parts: ['1-35', '40-60'] });
  expect([state.project.links, notes]).toEqual([
    [links[0], { from: 1, to: 2, residues: 4 }],
    ['That also removed 1 link.'],
  ]);
});

it('gives a copy the tails of its original, and leaves a free subunit free', async () => {
  const components = [{ subunits: [1, 2] }, { subunits: [1] }];
  const state = open({
    subunits: of('a', 'b'),
    links: [{ to: 1, residues: 2 }],
    curves: [{ file: 'any', components, deuteration: [0.5, 0] }],
  });
  await state.edit({ kind: 'copy', subunit: 0 });
  expect(state.project.links).toEqual([1, 3].map((to) => ({ to, residues: 2 })));
  expect(state.project.curves[0]).toMatchObject({
    components: [{ subunits: [1, 2, 3] }, { subunits: [1] }],
    deuteration: [0.5, 0, 0.5],
  });
});

it('lets a new linker take the place of the contact that stood for it', async () => {
  const other = open({ subunits: of('a', 'b'), contacts: { file: 'own.cnd' } });
  await other.edit({ kind: 'split', subunit: 0, parts: ['1-30', '36-71'] });
  expect((await other.check()).conditions.map(({ limit }) => limit)).toEqual([11, 12, 13, 24]);
  await other.edit({ kind: 'links', links: [{ from: 1, to: 2, residues: 20 }] });
  expect((await other.check()).conditions.map(({ limit }) => limit)).toEqual([11, 12, 13]);
  expect(other.project.editWarnings).toEqual([expect.stringContaining('a linker now joins')]);
});

it('takes the file of another protein for what it is', async () => {
  const state = open({ subunits: of('a', 'b'), links: [{ from: 1, residues: 3 }], contacts: { file: 'own.cnd' } });
  const { lost } = await state.edit({ kind: 'replace', subunit: 0, file: 'b2.pdb' });
  expect([state.project.contacts, state.project.links, lost.length]).toEqual([
    undefined,
    [{ from: 1, residues: 3 }],
    3,
  ]);
  expect(lost[0]).toBe(
    'The contact from ARG A 42 of a to ALA A 10 of b was removed, since the model no longer has one of its ends.',
  );
});

describeWithShared('an oligomer that becomes its asymmetric unit', () => {
  it('keeps the distances of its contacts', async () => {
    FILES['ring.cnd'] = 'dist 9\n1 6 6 1 301 301\ndist 9\n1 251 251 1 701 701\n';
    const state = open({
      subunits: [{ file: shared('cases/achbp/reference.pdb.gz') }],
      contacts: { file: 'ring.cnd' },
    });
    async function distances() {
      const { subunits, conditions } = await state.check();
      const { xyz, trace } = subunits[0].structure;
      const pointOf = ({ mate, first }) =>
        rotate(pointGroup(state.project.symmetry).operations[mate], pointAt(xyz, trace[first]));
      return conditions.map(({ alternatives: [[a, b]] }) => distance(pointOf(a), pointOf(b)));
    }
    const before = await distances();
    await state.edit({ kind: 'asymmetric-unit', subunit: 0 });
    expect(state.project.symmetry).toBe('P5');
    // The chains of the crystal differ a little from one another.
    expect(await distances()).toEqual(before.map((value) => expect.closeTo(value, -0.3)));
  });
});
