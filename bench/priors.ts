// Fits the priors of the likelihood to measured curves of known structures, and cross-validates them by protein:
//   npm run bench:priors
// It prints the figures for core/target/priors.ts, and what each part of the likelihood gains on proteins that it was not fitted to.
import { mean, sum } from '../core/maths/numbers';
import { projectSchema } from '../core/model/settings';
import { reachOf } from '../core/target/discrepancy';
import { errorModelOf, type ErrorModel } from '../core/target/error-model';
import { measurementOf, particleIntensities } from '../core/target/fit-curve';
import { layerFactor, solventPrior } from '../core/target/fit-solvent';
import { byFault, PRIORS, type Alternatives, type Priors } from '../core/target/priors';
import { evidenceInSolvent } from '../core/target/solvent-shapes';
import { casesAmong, geometricMean, printHeading, printRow } from './cases';
import { KNOWN_STRUCTURES, loadKnown, unboundComplexes, type KnownStructure } from './known-structures';

casesAmong([]);
const SETTINGS = projectSchema.shape.solvent.parse({});

async function prepared(known: KnownStructure) {
  const { particle, curve } = await loadKnown(known);
  const { qGrid, partials } = particleIntensities(particle.scatterers, reachOf(curve));
  const models = new Map<string, ErrorModel>();
  return { ...known, ...measurementOf(curve, qGrid), parts: [particle.scatterers], partials, models };
}

const samples = await Promise.all(KNOWN_STRUCTURES.map(prepared));
/** A search meets the error of unbound subunits too, so their simulated curves have a say in its form, and in nothing else. */
const unbound = await Promise.all(unboundComplexes().map(prepared));
type Sample = (typeof samples)[number];

function evidenceOn({ curve, qGrid, weights, parts, partials, models }: Sample, priors: Priors) {
  const form = `${priors.doubling} ${priors.length}`;
  if (!models.has(form)) models.set(form, errorModelOf({ curve, qGrid, weights }, 0, priors));
  const prior = solventPrior(SETTINGS, parts, priors);
  const { belief, ...evidence } = evidenceInSolvent(models.get(form)!, partials, prior, priors);
  // These points have the mean and the variance of the belief.
  const solvents = belief.axes
    .flatMap((axis) => [-1, 1].map((side) => belief.mean.map((z, k) => z + side * Math.sqrt(axis.length) * axis[k])))
    .map(prior.solventAt)
    .map((solvent) => ({ ...solvent, contrast: solvent.contrast / layerFactor(parts) }));
  return { ...evidence, solvents };
}

const withOdds = <T>({ values }: Alternatives<T>, probabilities: number[]): Alternatives<T> => ({
  values,
  probabilities,
});

/** What was believed before these curves. Most were collected because they miss, so it counts as so many further ones. */
const START: Priors = {
  ...PRIORS,
  solvent: { volume: [1, 0.03], radius: [1, 0.2], contrast: [0.0175, 0.008] },
  noise: withOdds(PRIORS.noise, [0.8, 0.15, 0.05]),
  faults: byFault((fault) => withOdds(PRIORS.faults[fault], [0.8, 0.15, 0.05])),
};
const START_COUNTS_AS = 8;
const ROUNDS = 2;

/** One round of expectation and maximisation. */
function improved(priors: Priors, start: Priors, some: readonly Sample[]): Priors {
  const all = some.map((sample) => evidenceOn(sample, priors));
  const pooled = (before: number, seen: readonly number[]): number =>
    (START_COUNTS_AS * before + sum(seen)) / (START_COUNTS_AS + seen.length);
  const odds = <T>(before: Alternatives<T>, name: keyof (typeof all)[number]['posterior']): Alternatives<T> =>
    withOdds(
      before,
      before.probabilities.map((p, k) =>
        pooled(
          p,
          all.map(({ posterior }) => posterior[name][k]),
        ),
      ),
    );
  function moments(name: keyof Priors['solvent']): [number, number] {
    const [centre, width] = start.solvent[name];
    const seen = (power: number): number[] =>
      all.map(({ solvents }) => mean(solvents.map((one) => one[name] ** power)));
    const middle = pooled(centre, seen(1));
    return [middle, Math.sqrt(pooled(centre ** 2 + width ** 2, seen(2)) - middle ** 2)];
  }
  return {
    ...priors,
    solvent: { volume: moments('volume'), radius: moments('radius'), contrast: moments('contrast') },
    noise: odds(start.noise, 'noise'),
    faults: byFault((fault) => odds(start.faults[fault], fault)),
  };
}

const FORMS = [0.025, 0.05, 0.1, 0.2].flatMap((doubling) => [1, 1.5, 2.5, 4].map((length) => ({ doubling, length })));

/** Gives the priors that are fitted without a protein. */
function fitterFrom(start: Priors): (without?: string) => Priors {
  const all = [...samples, ...unbound];
  const costs = FORMS.map((form) => all.map((sample) => evidenceOn(sample, { ...start, ...form }).cost));
  return (without) => {
    const totals = costs.map((row) => sum(row.filter((_, i) => all[i].protein !== without)));
    const some = samples.filter(({ protein }) => protein !== without);
    let priors = { ...start, ...FORMS[totals.indexOf(Math.min(...totals))] };
    for (let round = 0; round < ROUNDS; round++) priors = improved(priors, start, some);
    return priors;
  };
}

const onlyFirst = <T>({ values }: Alternatives<T>): Alternatives<T> => ({
  values: values.slice(0, 1),
  probabilities: [1],
});
const VARIANTS: Record<string, Priors> = {
  'The whole': START,
  "Without the sample's faults": { ...START, faults: byFault((fault) => onlyFirst(START.faults[fault])) },
  'Without the factor on the noise': { ...START, noise: onlyFirst(START.noise) },
};

const proteins = [...new Set(samples.map(({ protein }) => protein))];
console.log(`${samples.length} curves of ${proteins.length} molecules give:`);
const { solvent, doubling, length, noise, faults } = fitterFrom(START)();
const figures = {
  solvent,
  doubling,
  length,
  noise: noise.probabilities,
  ...byFault((fault) => faults[fault].probabilities),
};
console.log(JSON.stringify(figures, (_, value) => (typeof value === 'number' ? Number(value.toPrecision(3)) : value)));

printHeading('Likelihood', '−ln likelihood, cross-validated', "The model's error, geometric mean");
for (const [title, start] of Object.entries(VARIANTS)) {
  const fitted = fitterFrom(start);
  const all = proteins.flatMap((protein) => {
    const priors = fitted(protein);
    return samples.filter((sample) => sample.protein === protein).map((sample) => evidenceOn(sample, priors));
  });
  const errors = all.map(({ errorSize }) => errorSize);
  printRow(title, sum(all.map(({ cost }) => cost)).toFixed(0), geometricMean(errors).toFixed(2));
}
