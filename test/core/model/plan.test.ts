import { expect, it } from 'vitest';
import { planRows } from '../../../core/formats/project/plan-words';
import { DEFAULT_PARAMETERS, DEFINITIONS, parametersWith } from '../../../core/model/parameters';
import { planned } from '../../../core/model/plan';
import { loadSample } from '../../support/samples';

const atOrigin = { file: 'u.cif', start: 'origin' };
const pair = [atOrigin, atOrigin];
const linker = [{ from: 1, to: 2, residues: 8 }];
const halves = ['A:1-40', 'A:45-71'].map((residues) => ({ ...atOrigin, residues }));

it.each([
  ['two proteins', { subunits: pair }, 'population free-energy random pair centred rigid probability'],
  ['numbers that run on', { subunits: halves }, 'population free-energy random pair centred rigid probability'],
  [
    'a position',
    { subunits: [atOrigin, { ...atOrigin, position: [30, 0, 0] }] },
    'population free-energy random-and-given pair centred rigid probability',
  ],
  [
    'a fixed subunit',
    { subunits: [{ file: 'u.cif', movement: 'F' }, atOrigin] },
    'population free-energy random-and-given pair given rigid probability',
  ],
  [
    'three proteins',
    { subunits: [...pair, atOrigin] },
    'population free-energy random assembly centred rigid probability',
  ],
  [
    'two under a symmetry',
    { subunits: pair, symmetry: 'P2' },
    'population free-energy random assembly centred rigid probability',
  ],
  ['one chain', { subunits: pair, links: linker }, 'chains closest-fit random none centred fitted fit'],
  [
    'a dimer of such chains',
    { subunits: pair, links: linker, symmetry: 'P2' },
    'population free-energy random none centred fitted probability',
  ],
  [
    'a chain and a partner',
    { subunits: [...pair, atOrigin], links: linker },
    'population free-energy random assembly centred fitted probability',
  ],
  ['a tail alone', { links: [{ from: 1, residues: 5 }] }, 'chains free-energy random none centred fitted fit'],
  [
    'a refinement',
    { subunits: pair, search: { effort: 'refine' } },
    'local free-energy given none given rigid free-energy',
  ],
  [
    'the classic strategy',
    { subunits: pair, search: { strategy: 'classic', effort: 'refine' } },
    'classic chi2 given none drawn rigid runs',
  ],
])('plans for %s', async (_, settings, kinds) => {
  const { choices } = planned(await loadSample(settings));
  const { finish, ...others } = choices;
  expect(finish.kind).toBe(settings.search?.strategy === 'classic' ? 'rigid' : 'relieved');
  expect(
    Object.values(others)
      .map(({ kind }) => kind)
      .join(' '),
  ).toBe(kinds);
  expect(choices.objective.weights.interface).toBe(choices.objective.kind === 'free-energy' ? 1 : 0);
  for (const [, choice, reason] of planRows(choices)) expect(`${choice}. ${reason}`).toMatch(/^\S.*\. [A-Z].*\.$/);
});

it('has every parameter within its range, and says how it was set', () => {
  for (const { value, range, origin } of Object.values(DEFINITIONS).flatMap(Object.values)) {
    expect(origin).toMatch(/\w.*\.$/);
    if (typeof value === 'number') expect([value >= range[0], value <= range[1]]).toEqual([true, true]);
  }
});

it('lets a benchmark change a parameter, or one figure of a table, for its own search alone', () => {
  const { polish, sampling } = parametersWith({ 'polish.gainShare': 0.7, 'sampling.schedule.1.temperature': 3 });
  expect([polish.gainShare, sampling.schedule[1].temperature]).toEqual([0.7, 3]);
  expect(parametersWith()).toEqual(DEFAULT_PARAMETERS);
  expect(() => parametersWith({ 'polish.gain': 1 })).toThrow(/No number is called polish\.gain\./);
  expect(() => parametersWith({ 'polish.gainShare': 2 })).toThrow(/between 0 and 1/);
});
