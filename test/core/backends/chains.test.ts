// The kernels of chains against their reference, and the reference against a Debye sum over the atoms.
import { expect, it } from 'vitest';
import { nodeGpu } from '../../../cli/gpu';
import { curvesAt, partOf, resultWords, rowOf, STANDING } from '../../../core/backends/chains/chain-backend';
import { chainAgreement, unbent } from '../../../core/backends/chains/chain-engine';
import { gpuChains } from '../../../core/backends/chains/gpu-chains';
import * as L from '../../../core/backends/chains/layout';
import { findAdapter } from '../../../core/backends/gpu/adapter';
import { referenceChains } from '../../../core/backends/reference/reference-chains';
import { gyrationRadius } from '../../../core/maths/points';
import { rgOf } from '../../../core/search/chains/context';
import { chainCase, FREE, SAMPLES } from '../../support/chains';
import { describeWithGpu } from '../../support/gpu';

const cases = Object.fromEntries(
  await Promise.all(Object.entries(SAMPLES).map(async ([name, make]) => [name, await chainCase(await make())])),
);
const names = Object.keys(cases);

/** All that is reported of a conformer but its curves. */
async function expectSameFacts(backend, { problem, packed, cpu }) {
  const batch = unbent(packed, 3);
  const { angles } = await cpu.bend(batch, { ...FREE, mutations: 30 });
  const [own, right] = await Promise.all(
    [backend, referenceChains(problem)].map((one) => one.bend({ ...batch, angles }, STANDING)),
  );
  right.results.forEach((value, k) => {
    const field = k % resultWords(packed);
    // A probe on the edge of a cell may fall on either side, and so may a distance on that of a bin.
    const slack =
      field === L.RESULT_CLASHES ? 1 + 0.03 * value : field === L.RESULT_FARTHEST ? 0.5 : 0.02 + 1e-3 * Math.abs(value);
    if (field < curvesAt(packed)) expect(Math.abs(own.results[k] - value), `field ${field}`).toBeLessThanOrEqual(slack);
  });
}

it.each(names)('the CPU mutates and scatters as the reference does: %s', async (name) => {
  const { problem, packed, cpu } = cases[name];
  expect((await chainAgreement(cpu, referenceChains(problem), packed)).disagreement).toBeUndefined();
  await expectSameFacts(cpu, cases[name]);
});

it('ends a conformer the same in any batch', async () => {
  const { packed, cpu } = cases.linker;
  const batch = unbent(packed, 5);
  const [all, one] = [await cpu.bend(batch, FREE), await cpu.bend(partOf(batch, 3, 4), FREE)];
  expect(one.results).toEqual(rowOf(all.results, 3, resultWords(packed)));
});

/** For each of some conformers, the rms error of its coarse curve against the Debye sum of its atoms, after one common correction. */
async function coarseErrors(name, count) {
  const { problem, packed, drawn, atomsAt, debyeAt } = cases[name];
  const within = [...problem.qGrid.s.keys()].filter((k) => problem.qGrid.s[k] <= 0.25);
  const ratios = (await drawn(count)).map(({ angles, result }) => {
    const atoms = atomsAt(angles);
    expect(Math.abs(rgOf(problem, result) / gyrationRadius(atoms.xyz) - 1)).toBeLessThan(0.02);
    const exact = debyeAt(atoms, problem.qGrid.s);
    return within.map((k) => exact[k] / result[curvesAt(packed) + k]);
  });
  // The common correction is itself slight.
  expect(Math.abs(ratios[0][within.length >> 1] / ratios[0][0] - 1)).toBeLessThan(0.1);
  return ratios.map((own) =>
    rms(own.map((ratio, k) => (ratio * count) / ratios.reduce((total, other) => total + other[k], 0) - 1)),
  );
}
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

it.each(['linker', 'dimer', 'neutrons', 'tail', 'rna', 'dna', 'glycans in D2O'])(
  'gives the Rg and the Debye sum of the atoms within 2 per cent rms for each conformer: %s',
  async (name) => expect(Math.max(...(await coarseErrors(name, 4)))).toBeLessThan(0.02),
);

// A glycan gives way to side chains when its atoms are built, so a single conformer can err by more.
it('gives them within 2 per cent rms over the conformers of a protein that is a third glycans', async () =>
  expect(rms(await coarseErrors('glycans', 12))).toBeLessThan(0.02));

describeWithGpu('the shader of chains', () => {
  it.each([
    ['mixture', 4],
    ['ring', 32],
    ['dimer', 64],
    ['rna', 32],
    ['glycans', 32],
  ])('mutates and scatters as the reference does: %s, with %i threads', async (name, threads) => {
    const { problem, packed } = cases[name];
    const adapter = await findAdapter({ gpu: nodeGpu });
    const gpu = await gpuChains({ ...adapter, workgroup: { threads } }, packed);
    try {
      expect((await chainAgreement(gpu, referenceChains(problem), packed)).disagreement).toBeUndefined();
      await expectSameFacts(gpu, cases[name]);
    } finally {
      gpu.dispose();
    }
  });
});
