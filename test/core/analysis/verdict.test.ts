// The rules of docs/method.md, on made-up scores.
import { expect, it } from 'vitest';
import { competes } from '../../../core/analysis/credibility';
import { verdictOn } from '../../../core/analysis/verdict';
import { planned } from '../../../core/model/plan';
import { makeCase } from '../../support/problems';

const made = await makeCase({ symmetry: 'P2' });

/** A model `apart` Å from the first, against a curve whose true model would have a χ² of `noise`. */
function model(
  chi2,
  {
    apart = 0,
    runs = 8,
    probability = 0.95,
    noise = 1,
    grade = chi2 > 20 * noise ? 'worse' : chi2 > 1.4 * noise ? 'usual' : 'noise',
    causes = [],
    score = -15,
    excess = 0,
    spike = 0,
    ...given
  } = {},
) {
  const penalties = { cross: 0, disconnectivity: 0, contacts: excess, anisometry: 0, shift: 0, ...given };
  const quality = { chi2: chi2 + spike, pValue: 0.5, longestRun: 8, worstResidual: 3, rg: 12 };
  const robustTarget = chi2 + 10 * (penalties.cross + penalties.disconnectivity + excess);
  const measured = { level: noise, chi2: noise, spread: 0.02 * noise, correlationLength: 1, outliers: [] };
  return {
    ...{ chi2: [chi2 + spike], penalties, target: robustTarget + spike, robustTarget },
    curves: [{ fit: new Float64Array(300), quality, robustChi2: chi2, noise: measured }],
    interface: { score },
    faults: { newClashes: 0 },
    diagnosis: {
      grade,
      level: grade,
      worst: 0,
      causes: causes.map((kind) => ({ kind, text: `${kind} is at fault`, action: 'mend it', amount: 1 })),
    },
    contacts: [{ limit: 8, distance: 8 + excess, met: excess === 0 }],
    ...{ poses: made.posesWithin(15, apart), cluster: apart, runs, probability, fromFirst: { rmsd: apart, apart } },
  };
}

function verdictOf(
  models,
  { runs = 8, evaluations = 1e6, ranking = {}, unfinished = undefined, weight = 1, ...search } = {},
) {
  const { project } = made.inputs;
  const settings = { ...project.search, strategy: 'auto', ...search };
  const inputs = planned({
    ...made.inputs,
    project: { ...project, search: settings, penalties: { ...project.penalties, interface: weight } },
  });
  const ranked = (model) =>
    settings.strategy === 'classic'
      ? { ...model, probability: undefined, competitive: competes(inputs, models[0], model) }
      : { ...model, competitive: model.probability >= models[0].probability / 10 };
  const { geometry } = made.problem;
  return verdictOn({
    inputs,
    geometry,
    ranking: { kind: inputs.choices.ranking.kind, models: models.map(ranked), bent: 0, unfound: 0, ...ranking },
    stop: { reason: 'converged' },
    runs,
    evaluations,
    unfinished,
    diagnose: ({ diagnosis }) => diagnosis,
  });
}
const kindOf = (...given) => verdictOf(...given).kind;
const rival = (chi2, probability, more) => model(chi2, { apart: 20, probability, ...more });

it.each([
  ['unique', 'an improbable rival', [model(1), rival(3, 0.01)]],
  ['unique', 'an improbable rival that fits better', [model(1.2), rival(1, 0.01)]],
  ['unique', 'errors that are stated too small', [model(9, { noise: 9 })]],
  ['unique', 'an outlier', [model(1, { spike: 3 })]],
  ['unique', 'a misfit that known structures have', [model(9), rival(3, 0.01)]],
  ['unique', 'a misfit that a fault of the sample explains', [model(9, { causes: ['oligomer'] })]],
  ['unique', 'a probable variant', [model(1, { probability: 0.6 }), model(1, { apart: 4, probability: 0.3 })]],
  [
    'ambiguous',
    'a probable variant farther off',
    [model(1, { probability: 0.6 }), model(1, { apart: 5, probability: 0.3 })],
  ],
  ['ambiguous', 'a probable rival', [model(1, { probability: 0.45 }), rival(1.3, 0.4)]],
  ['ambiguous', 'many improbable rivals', [model(1, { probability: 0.3 }), rival(1, 0.02)]],
  ['undecided', 'a mass that disagrees', [model(1, { causes: ['heavier'] })]],
  ['undecided', 'a misfit that few known structures have', [model(9, { causes: ['model'] })]],
  ['undecided', 'a best that has not recurred', [model(1, { runs: 2 })]],
  ['undecided', 'a misfit, where a less probable model fits', [model(26), rival(1, 0.01)]],
  ['no-fit', 'a misfit', [model(26)]],
  ['no-fit', 'a misfit, where only a model in pieces fits', [model(26), rival(1, 0.01, { disconnectivity: 0.7 })]],
  ['no-fit', 'a misfit, where a less probable model only misses by less', [model(26), rival(9, 0.01)]],
  ['no-fit', 'a broken contact', [model(1, { excess: 3.5 })]],
  ['no-fit', 'bad overlap', [model(1, { cross: 2 })]],
  ['no-fit', 'a model in pieces', [model(1, { disconnectivity: 0.7 })]],
])('says %s of %s', (kind, _, models) => {
  expect(kindOf(models)).toBe(kind);
});

it.each([
  ['undecided', 'a far worse rival', [model(1), rival(3)]],
  ['undecided', 'a variant that fits as well', [model(1), model(1, { apart: 5 })]],
  ['ambiguous', 'a rival within the margin', [model(1), rival(1.08)]],
  ['ambiguous', 'a rival with a tight interface', [model(1), rival(1, 0, { cross: 0.08 })]],
  ['ambiguous', 'a rival within what the first leaves unexplained', [model(2), rival(2.9)]],
])('says %s of classic runs with %s', (kind, _, models) => {
  expect(kindOf(models, { strategy: 'classic' })).toBe(kind);
});

it('claims nothing after a short search or a refinement', () => {
  expect(kindOf([model(99, { runs: 2 })], { runs: 2 })).toBe('undecided');
  expect(kindOf([model(1, { runs: 2 })], { runs: 2 })).toBe('undecided');
  expect(kindOf([model(9)], { evaluations: 0 })).toBe('undecided');
  expect(kindOf([model(1)], { effort: 'refine' })).toBe('undecided');
});

it('does not say that none fits when the scattering alone found one that does', () => {
  expect(kindOf([model(26)], { ranking: { bestFitting: model(1.1) } })).toBe('undecided');
  expect(kindOf([model(26)], { ranking: { bestFitting: model(2.55) } })).toBe('no-fit');
});

it('does not offer a choice among models of which none fits', () => {
  const poor = [model(100, { probability: 0.5 }), rival(47, 0.4)];
  const [forced, fitting] = [1.9, 1.1].map((chi2) => verdictOf(poor, { ranking: { bestFitting: model(chi2) } }));
  expect([forced.kind, fitting.kind]).toEqual(['no-fit', 'undecided']);
  expect(forced.details.join(' ')).toMatch(/interface score rejects reaches χ² = 1\.90/);
  expect(fitting.headline).toMatch(/^None of these models fits/);
});

it('says whether the scattering or the interface score decides', () => {
  const words = (scatteringRivals, weight) =>
    verdictOf([model(1)], { ranking: { scatteringRivals }, weight }).details.join(' ');
  expect(words([])).toMatch(/alone would put the same arrangement first/);
  expect(words([12, 31])).toMatch(/would not single it out.* 2 different arrangements, up to 31 Å.*docking prediction/);
  expect(words(undefined, 0)).not.toMatch(/interface/);
});

it('concludes neither that one stands out nor that none fits from work that was cut short', () => {
  const [fitting, poor] = [1, 99].map((chi2) =>
    verdictOf([model(chi2)], { unfinished: ['It was stopped.', 'Resume it.'] }),
  );
  expect([fitting.kind, poor.kind]).toEqual(['undecided', 'undecided']);
  expect([fitting.headline, poor.headline].join()).not.toMatch(/stands out|No arrangement/);
  expect(poor.details).toContain('It was stopped.');
});

it('does not say that a conformation stands out where only its docking does', () => {
  const { kind, details } = verdictOf([model(1)], { ranking: { bent: 9 } });
  expect([kind, details.join(' ')]).toEqual(['undecided', expect.stringMatching(/probabilities are of the docking/)]);
});

it('says that a search has not converged, and what would help, only where much is left for the unfound', () => {
  const detailsOf = (unfound) =>
    verdictOf([model(1, { probability: 0.9 - unfound })], { ranking: { unfound } }).details.join(' ');
  expect(detailsOf(0.6)).toMatch(/has not converged.* 60% is left.* thorough effort, or add a restraint/);
  expect(detailsOf(0.05)).not.toMatch(/converged/);
});

it('answers apart which arrangement and how well it fits, in three sentences', () => {
  const { headline, explanation, advice, fit, causes } = verdictOf([model(4.1, { causes: ['oligomer'] })]);
  expect([headline, explanation, advice, fit, causes.length]).toEqual([
    'One arrangement stands out.',
    'The first model fits the data as well as known structures usually do: χ² is 4.1, where the noise alone would give 1.00.',
    'Oligomer is at fault: mend it.',
    'usual',
    1,
  ]);
});

it('names only what the curve shows by itself while the work is unfinished', () => {
  const { causes, advice } = verdictOf([model(9, { causes: ['repulsion', 'heavier'] })], {
    unfinished: ['It was stopped.', 'Resume it.'],
  });
  expect([causes.map(({ kind }) => kind), advice]).toEqual([['heavier'], 'Resume it.']);
});
