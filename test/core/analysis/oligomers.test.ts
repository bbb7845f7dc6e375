import { expect, it } from 'vitest';
import { readUserFile } from '../../../cli/files';
import { candidatesFor, oligomerFinding, rankOligomers } from '../../../core/analysis/oligomers';
import { projectSchema } from '../../../core/model/settings';
import { loadInputs } from '../../../core/run/load/load-inputs';
import { describeWithShared, shared } from '../../support/requirements';
import { debyeCurve, loadSample, measured, ubiquitins } from '../../support/samples';

const result = (copies, subunits, chi2) =>
  ({ symmetry: `P${copies}`, copies, subunits, chi2, verdict: 'undecided' }) as const;

it('does not call a heterodimer a monomer', () =>
  expect(oligomerFinding(rankOligomers([result(1, 2, 1), result(2, 2, 9)]))).toBe(
    'Of these, the complex with 1 of each subunit in P1 fits best.',
  ));

it('claims no comparison of one symmetry', () =>
  expect(oligomerFinding(rankOligomers([result(1, 1, 1)]))).toBe('Only the monomer in P1 was tried.'));

it('compares the present symmetry, however far it is from the mass', async () => {
  const files = { 'dimer.dat': measured([[1, await debyeCurve(ubiquitins([0, 0, 0], [24, 0, 0]))]]) };
  const settings = { symmetry: 'P6', curves: [{ file: 'dimer.dat', unit: '1/A' }] };
  const { symmetries, compared } = candidatesFor(await loadSample(settings, files));
  expect([symmetries.includes('P2'), symmetries.includes('P6'), compared]).toEqual([
    true,
    false,
    [...symmetries, 'P6'],
  ]);
});

describeWithShared('the beta clamp, whose mass allows only P2', () => {
  it.each([
    ['P1', ['P1', 'P2']],
    ['P2', ['P2', 'P3']],
  ])('has two symmetries to compare from %s', async (symmetry, compared) => {
    const [subunits, curves] = ['subunit.pdb', 'complex.dat'].map((file) => [
      { file: shared('cases/beta-clamp', file) },
    ]);
    const inputs = await loadInputs(projectSchema.parse({ symmetry, subunits, curves }), readUserFile);
    expect(candidatesFor(inputs)).toMatchObject({ symmetries: ['P2'], compared });
  });
});
