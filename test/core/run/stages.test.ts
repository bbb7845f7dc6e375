// Polishing, building and the fitting of states, each by itself, against curves that are Debye sums.
import { expect, it } from 'vitest';
import { conformationOf } from '../../../core/model/flexible/conformation';
import { startOf } from '../../../core/model/inputs';
import { buildModels } from '../../../core/run/stages/build';
import { polishSolutions } from '../../../core/run/stages/polish';
import { fitStates } from '../../../core/run/stages/states';
import { withContext } from '../../../core/run/workers/open-context';
import { debyeCurve, loadSample, measured, modelText } from '../../support/samples';
import { testPlatform } from '../../support/searches';

const task = {
  ...{ signal: new AbortController().signal, hasDeadline: false, update() {} },
  finishes: (work) => work().then(() => true),
  remember: (_, work) => work(),
};
const monitor = { offer() {}, showModel() {}, showFits() {}, fitsOf() {} };
const settingsAt = (apart, more = {}) => ({
  subunits: [
    { file: 'u.cif', start: 'origin' },
    { file: 'u.cif', position: [apart, 0, 0] },
  ],
  ...{
    solvent: { contrast: 0 },
    penalties: { interface: 0 },
    search: { seed: 1, backend: 'cpu', threads: 1 },
    ...more,
  },
});
async function curveAt(apart, more) {
  const inputs = await loadSample(settingsAt(apart, more));
  return debyeCurve(modelText(inputs, conformationOf(inputs, startOf(inputs), 0)));
}
async function onSample(settings, parts, work) {
  const given = await loadSample(settings, { 'any.dat': measured(parts) });
  return withContext(
    given,
    testPlatform(),
    () => {},
    (context) => work({ ...context, context, monitor, geometry: context.problem.geometry }),
  );
}
const shifted = ([first, second], by) => [
  first,
  { ...second, position: second.position.with(0, second.position[0] + by) },
];
const separation = ({ poses: [a, b] }) => Math.hypot(...a.position.map((x, axis) => x - b.position[axis]));

it('polishes near misses to the distance that the curve was made with, and passes over what has flown apart', async () => {
  await onSample(settingsAt(26), [[1, await curveAt(26)]], async (search) => {
    const truth = startOf(search.inputs);
    const solution = (by, target, unguided = false) => ({ poses: shifted(truth, by), target, found: 1, unguided });
    const runs = { 1: [solution(2.5, 0), solution(2.7, 0.5)], 2: [solution(2.6, 0.2)] };
    const candidates = await polishSolutions({ ...search, control: { checkpoint: { state: { runs } } } }, task);
    expect(candidates).toMatchObject({ listed: [{ found: 3, runs: 2, freeEnergy: 0 }], unlistedFrom: Infinity });
    expect(Math.abs(separation(candidates.listed[0]) - 26)).toBeLessThan(0.7);

    const apart = shifted(truth, 9000);
    const listed = [...candidates.listed, { ...candidates.listed[0], poses: apart }];
    const built = await buildModels(search, { ...candidates, listed, guided: { all: [], unguided: apart } }, task);
    expect(built).toMatchObject({
      models: { length: 1 },
      faults: [expect.stringMatching(/spans/)],
      bestFitting: undefined,
    });
    expect(built.models[0].chi2[0]).toBeLessThan(1.5);
  });
});

it.each([
  [1, [1, 0]],
  [2, [0.6, 0.4]],
])('finds that %i states are demanded by a curve with weights of %j', async (demanded, weights) => {
  const parts = await Promise.all([26, 52].map(async (apart, k) => [weights[k], await curveAt(apart)]));
  await onSample(
    settingsAt(28, {
      penalties: { interface: 0, disconnectivity: 0.1 },
      search: { seed: 1, backend: 'cpu', threads: 1, states: 'auto' },
    }),
    parts,
    async (search) => {
      const { parameters } = search.inputs;
      Object.assign(parameters.states, { builtMembers: 10, mostRounds: 5, poolSnapshots: 8, mostStates: 2 });
      const start = await search.pool.run((worker) => worker.score(startOf(search.inputs)));
      const { ensembles } = await fitStates(search, [start], task);
      const { bySize, chosen } = ensembles;
      expect([ensembles.demanded, bySize[0].curves[0].quality.chi2 < 1.5, chosen.curves[0].quality.chi2 < 1.5]).toEqual(
        [demanded, demanded === 1, true],
      );
      expect(
        Math.abs(
          chosen.states.reduce((mean, state, k) => mean + chosen.weights[k] * separation(state), 0) -
            (26 * weights[0] + 52 * weights[1]),
        ),
      ).toBeLessThan(3);
    },
  );
});
