import fc from 'fast-check';
import { expect, it } from 'vitest';
import { shortNames } from '../../../core/formats/short-names';

const colabFold = (job, rank) =>
  `${job}_a1b2c_unrelaxed_rank_00${rank}_alphafold2_multimer_v3_model_${6 - rank}_seed_000.pdb`;

it('keeps the words in which predictions differ, whatever else is ranked with them', () => {
  expect(shortNames([colabFold('kinase', 1), colabFold('kinase', 2), '6lyz.pdb'])).toEqual([
    'kinase_a1b2c…rank_001…',
    'kinase_a1b2c…rank_002…',
    '6lyz.pdb',
  ]);
  expect(shortNames([1, 12].map((model) => `trajectory_of_the_long_simulation.pdb model ${model}`))).toEqual([
    'trajectory_of_the…model 1',
    'trajectory_of_the…model 12',
  ]);
});

it('never gives two names one short form', () => {
  const name = fc.array(fc.constantFrom('unrelaxed', 'rank', '1', '2', 'alphafold2'), { minLength: 1, maxLength: 9 });
  const names = fc.uniqueArray(name.map((words) => words.join('_')));
  fc.assert(
    fc.property(names, (given) => new Set(shortNames(given)).size === given.length),
    { seed: 1 },
  );
});
