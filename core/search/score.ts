// Scores an arrangement as it will be reported: by the same route as `rigidsas fit` takes with the written model.
import { spanOf } from '../backends/extent';
import { prepareProblem, type Construct } from '../backends/problem';
import { constructIntensity } from '../backends/reference/intensity';
import type { ContactResult, InterfaceResult, ResidueLabel } from '../formats/project/summary';
import type { State } from '../model/assembly';
import { massIn } from '../model/assembly-mass';
import { hasFlexibleEnd, type ResidueRange } from '../model/conditions';
import { componentsOf, mapSeries, weighted, type Dataset } from '../model/dataset';
import { bodiesOf, tracesOf, type Conformation } from '../model/flexible/conformation';
import { hasOwnLayer, type Inputs } from '../model/inputs';
import { residueAt } from '../model/molecules/sites';
import { choicesOf } from '../model/plan';
import type { Penalties } from '../model/settings';
import { faultsOf, type Faults } from '../model/stereochemistry/faults';
import { labelOfAtom } from '../model/structure/residues';
import { particleOf } from '../scattering/assemble';
import { closestApproach, contactsPenalty } from '../target/contacts';
import { balanceOf, fitScale, mixedBy, separated } from '../target/discrepancy';
import { fitIntensity, fitSeries, type CurveFit } from '../target/fit-curve';
import { fitComponents, fitEnsemble, judgeFractions, perMass } from '../target/fit-mixture';
import type { Geometry } from '../target/geometry';
import { buriedArea } from '../target/interface/buried-area';
import { finerScore } from '../target/interface/finer-terms';
import { interfaceModel, interfaceScore } from '../target/interface/score';
import { penaltiesOf, targetOf } from '../target/penalties';

export interface Score extends Partial<Pick<Conformation, 'chains' | 'turned'>> {
  readonly curves: readonly CurveFit[];
  readonly chi2: number[];
  readonly penalties: Penalties;
  readonly target: number;
  /** With the curves' outliers discounted. */
  readonly robustTarget: number;
  readonly contacts: ContactResult[];
  readonly interface: InterfaceResult;
  readonly faults: Faults;
}

export type ScoredModel = Score & { readonly poses: State };

/** The penalty is kinked at the limit, so a search ends on either side of it. In Å. */
const CONTACT_TOLERANCE = 0.1;

function labelResidue(inputs: Inputs, { subunit, link, mate, first }: ResidueRange): ResidueLabel {
  const label = labelOfAtom(residueAt(inputs, { subunit, link, residue: first }));
  return {
    subunit: subunit + 1,
    mate: mate + 1,
    ...(link !== undefined && { link: link + 1 }),
    ordinal: first + 1,
    label,
  };
}

/** With each subunit's own amplitudes, in f64. */
export function fitRigid({ subunits }: Inputs, curve: Dataset, construct: Construct, poses: State): CurveFit {
  const { components, qGrid, pointWeights: weights, discrepancy } = construct;
  const intensities = separated(constructIntensity(construct, poses), components.length).map((own, c) =>
    own.map((value) => value * components[c].unit),
  );
  if (!curve.components) return fitIntensity(curve, qGrid, intensities[0], [...weights]);
  const masses = curve.components.map((assembly) => massIn({ subunits, links: [] }, assembly));
  const [values, balance] = [perMass(intensities, masses), balanceOf(curve, masses, discrepancy.balance?.release ?? 0)];
  const { shares: fractions, released: excess } = fitScale({ ...discrepancy, balance }, values);
  const { fractionErrors } = judgeFractions(
    { curve, qGrid, weights: [...weights] },
    values,
    fractions,
    [],
    excess ? undefined : balance?.ratios,
  );
  return { ...fitIntensity(curve, qGrid, mixedBy(fractions, values), [...weights]), fractions, fractionErrors, excess };
}

/** `curves` are one series. */
function fitConstruct(
  inputs: Inputs,
  geometry: Geometry,
  curves: readonly Dataset[],
  conformation: Conformation,
): CurveFit[] {
  const [first] = curves;
  const { solvent } = inputs.project;
  if (hasOwnLayer(inputs, first)) {
    const particles = componentsOf(first).map((assembly) =>
      particleOf(inputs, assembly, conformation, !!first.neutrons),
    );
    return first.components
      ? fitComponents(
          particles.map((one) => [one]),
          [1],
          curves,
          solvent,
        )
      : fitSeries(particles[0], curves, solvent);
  }
  const roomy = curves.map(
    () => 1.15 * Math.max(...componentsOf(first).map((assembly) => spanOf(geometry, assembly, conformation.poses))),
  );
  const { constructs } = prepareProblem({ ...inputs, curves }, geometry, roomy);
  return curves.map((curve, i) => fitRigid(inputs, curve, constructs[i], conformation.poses));
}

/** Each curve against Σ weight × state. */
export const fitStates = (inputs: Inputs, states: readonly Conformation[], weights: readonly number[]): CurveFit[] =>
  mapSeries(inputs.curves, (series) => {
    const curves = series.map((i) => inputs.curves[i]);
    const particles = componentsOf(curves[0]).map((assembly) =>
      states.map((state) => particleOf(inputs, assembly, state, !!curves[0].neutrons)),
    );
    const { solvent } = inputs.project;
    return curves[0].components
      ? fitComponents(particles, weights, curves, solvent)
      : fitEnsemble(particles[0], weights, curves, solvent);
  });

/** By the data and the restraints alone. */
export function scoreFit(
  inputs: Inputs,
  geometry: Geometry,
  conformation: Conformation,
): Omit<Score, 'interface' | 'faults'> {
  const { poses, chains, turned } = conformation;
  const curves = mapSeries(inputs.curves, (series) =>
    fitConstruct(
      inputs,
      geometry,
      series.map((i) => inputs.curves[i]),
      conformation,
    ),
  );
  const chi2 = curves.map(({ quality }) => quality.chi2);
  const traces = inputs.conditions.some(hasFlexibleEnd) ? tracesOf(inputs.links, conformation) : [];
  const contacts = inputs.conditions.map((condition): ContactResult => {
    const { distance, ends } = closestApproach(geometry, condition, poses, traces);
    const { limit, doubtful, linker } = condition;
    return {
      limit,
      ...(doubtful && { crossLink: true }),
      ...(linker && { linker }),
      distance,
      met: distance <= limit + CONTACT_TOLERANCE,
      residues: [labelResidue(inputs, ends[0]), labelResidue(inputs, ends[1])],
    };
  });
  const isBent = choicesOf(inputs).sampler.kind === 'chains';
  const ofBodies = penaltiesOf(geometry, poses);
  const excesses = contacts.map(({ distance, limit }) => Math.max(0, distance - limit));
  const ofChains = traces.length > 0 || isBent ? contactsPenalty(excesses, inputs.conditions) : 0;
  // Where the links themselves have placed the bodies, the usual reach of a linker is no restraint.
  const penalties = {
    ...ofBodies,
    ...(isBent && { shift: 0 }),
    contacts: Math.max(isBent ? 0 : ofBodies.contacts, ofChains),
  };
  const [target, robustTarget] = [chi2, curves.map(({ robustChi2 }) => robustChi2)].map((values) =>
    targetOf(weighted(inputs.curves, values), inputs.project.penalties, penalties),
  );
  return { curves, chi2, penalties, target, robustTarget, contacts, chains, turned };
}

export function scoreModel(inputs: Inputs, geometry: Geometry, conformation: Conformation): ScoredModel {
  const { poses } = conformation;
  const model = interfaceModel(inputs.subunits);
  return {
    poses,
    ...scoreFit(inputs, geometry, conformation),
    faults: faultsOf(inputs, conformation),
    interface: {
      score: interfaceScore(geometry, model, poses) + finerScore(geometry, model, poses),
      buriedArea: buriedArea(bodiesOf(inputs.subunits, conformation), geometry.group, poses),
    },
  };
}
