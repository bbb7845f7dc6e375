// The plan of a search: each choice of method, made once from the inputs, with its reason. What follows reads the plan, and never
// asks the project what kind it is.
import { pointGroup } from '../maths/point-groups';
import { matesOf } from './assembly';
import { chainOwners } from './chains';
import { degreesOfFreedom, freedomOf, isFree, isHeld, isSettled, shiftsFreely } from './freedom';
import { onlyBends } from './flexible/groups';
import { hasOwnLayer, type Inputs } from './inputs';
import { linksAndJoints } from './molecules/molecules';
import { parametersWith, type MethodParameters, type Overrides } from './parameters';
import { isCoarse, isNucleic } from './scatterers';
import { hasFlexibleParts, type Project, type Weights } from './settings';

type Choice<Options> = Readonly<Options & { reason: string }>;

/** Without `runs`, a population is annealed until its best recurs, and the pool of `chains` is as large as the effort says. */
export type Sampler = Choice<
  | { kind: 'population'; effort: Exclude<Project['search']['effort'], 'refine'>; runs?: number }
  | { kind: 'chains'; runs?: number }
  | { kind: 'local'; runs?: number }
  | { kind: 'hinges' }
  | { kind: 'classic'; runs: number }
  | { kind: 'none' }
>;

/** "closest-fit" is the free energy with no allowance for the model's own error. The weights are the project's, as far as they apply.
 * `nucleicWeight` multiplies the score of any interface with a nucleic acid. */
export type Objective = Choice<{
  kind: 'free-energy' | 'closest-fit' | 'chi2';
  weights: Weights;
  nucleicWeight?: number;
}>;
export type Starts = Choice<{ kind: 'random' | 'random-and-given' | 'given' }>;
/** Whether runs also start from scans of pairs: every run grows an assembly, or a pair is docked for as long as that pays. */
export type Docking = Choice<{ kind: 'assembly' | 'pair' | 'none' }>;
/** Where the complex as a whole ends: moved to the origin afterwards, drawn there by a penalty, or where it was. */
export type Frame = Choice<{ kind: 'centred' | 'drawn' | 'given' }>;
/** Clusters by their probability, their free energy alone or their target, or every run by its target. */
export type RankingMethod = Choice<{ kind: 'probability' | 'free-energy' | 'fit' | 'runs' }>;
/** Separate molecules stay docked as in the first model. One chain has no docking, so every model is a start. */
export type States = Choice<{ kind: 'rigid' } | { kind: 'fitted'; count: number | 'auto'; from: 'first' | 'every' }>;

/** Whether side chains are turned, and bodies eased apart, until a model has no clash and all its bonds. */
export type Finish = Choice<{ kind: 'relieved' | 'rigid' }>;

/** As summary.json stores it. */
export interface Choices {
  readonly sampler: Sampler;
  readonly objective: Objective;
  readonly starts: Starts;
  readonly docking: Docking;
  readonly frame: Frame;
  readonly states: States;
  readonly ranking: RankingMethod;
  readonly finish: Finish;
}

export interface Plan {
  readonly choices: Choices;
  /** The degrees of freedom that change the particle, rather than only its frame, in sixes and at least 1. */
  readonly complexity: number;
  readonly parameters: MethodParameters;
}

/** What a search works on. */
export type Planned = Inputs & Plan;

/** The sampler that the settings ask for, whether or not anything can move. */
export function askedSampler({ search: { strategy, effort, runs } }: Pick<Project, 'search'>): Sampler {
  if (strategy === 'classic')
    return { kind: 'classic', runs: runs ?? 1, reason: 'The classic strategy was asked for.' };
  if (effort === 'refine') return { kind: 'local', runs, reason: 'A refinement was asked for.' };
  return { kind: 'population', effort, runs, reason: 'The auto strategy looks for every arrangement that could fit.' };
}

type Unless<T, Name extends keyof T> = Omit<T, Name> & Partial<Pick<T, Name>>;
type UsedSettings = Unless<Omit<Project, 'search' | 'penalties'>, 'annealing'> & {
  search: Unless<Project['search'], 'effort'>;
  penalties: Unless<Weights, 'interface'>;
};

/** Without the settings that the plan will ignore, for the forms and reports. */
export function usedSettings({ annealing, search, penalties, ...rest }: Project): UsedSettings {
  return askedSampler({ search }).kind === 'classic'
    ? {
        ...rest,
        annealing,
        search: { ...search, effort: undefined },
        penalties: { ...penalties, interface: undefined },
      }
    : { ...rest, annealing: undefined, search, penalties };
}

export const samplerOf = (project: Project): Sampler =>
  project.subunits[0]?.bends
    ? { kind: 'hinges', reason: 'The structure may bend.' }
    : isSettled(project)
      ? { kind: 'none', reason: 'No move of a subunit could change the particle.' }
      : askedSampler(project);

function statesOf(project: Pick<Project, 'search' | 'links' | 'glycans' | 'curves'>, oneChain: boolean): States {
  const [{ search, curves }, isFlexible] = [project, hasFlexibleParts(project)];
  if (!isFlexible && curves.some(({ components = [] }) => components.length > 1))
    return { kind: 'rigid', reason: 'The shares of a mixture leave no room for those of states.' };
  const count = search.states ?? (isFlexible ? 'auto' : 1);
  if (count === 1 && !isFlexible) return { kind: 'rigid', reason: 'There are no links, and one state was asked for.' };
  const reason = isFlexible
    ? `The ${project.links?.length ? 'links' : 'glycans'} are flexible.`
    : 'Several states were asked for.';
  return { kind: 'fitted', count, from: oneChain ? 'every' : 'first', reason };
}

/** How many conformations are to be fitted together. The settings alone tell. */
export function stateCountOf(project: Parameters<typeof statesOf>[0]): number | 'auto' {
  const states = statesOf(project, false);
  return states.kind === 'fitted' ? states.count : 1;
}

const chainsAmong = (inputs: Inputs): number[] =>
  chainOwners(
    inputs.subunits.map(({ structure }) => structure),
    inputs.conditions,
    linksAndJoints(inputs),
  );

/** Whether the subunits are all domains of one chain, which has no mate. */
function isOneChain(inputs: Inputs): boolean {
  const { project, subunits } = inputs;
  return (
    subunits.length > 1 &&
    subunits.every((body) => matesOf(pointGroup(project.symmetry), body).length === 1) &&
    chainsAmong(inputs).every((owner) => owner === 0)
  );
}

/** By judgement: the interface score was fitted on proteins alone. */
const NUCLEIC_WEIGHT = 0.5;

function objectiveOf(inputs: Inputs, asked: Sampler, oneChain: boolean): Objective {
  const { penalties } = inputs.project;
  const weights = { ...penalties, interface: 0 };
  if (asked.kind === 'classic') return { kind: 'chi2', weights, reason: 'That is the target of SASREF.' };
  if (oneChain) {
    const reason = 'The subunits are domains of one chain. No interface holds them, so only the curves can place them.';
    return { kind: 'closest-fit', weights, reason };
  }
  if (inputs.subunits.some(({ scatterers }) => isCoarse(scatterers)))
    return { kind: 'free-energy', weights, reason: 'A subunit has too few atoms for the interface score.' };
  const reason =
    penalties.interface > 0
      ? 'The true arrangement seldom has the lowest χ², and scattering alone seldom decides.'
      : 'The interface score was given no weight.';
  const isUntested = penalties.interface > 0 && inputs.subunits.some(({ scatterers }) => isNucleic([scatterers]));
  return { kind: 'free-energy', weights: penalties, ...(isUntested && { nucleicWeight: NUCLEIC_WEIGHT }), reason };
}

function startsOf({ subunits }: Project, sampler: Sampler): Starts {
  if (sampler.kind === 'chains') return { kind: 'random', reason: 'Each link starts as a free chain.' };
  if (sampler.kind !== 'population')
    return { kind: 'given', reason: 'This sampler goes on from where the subunits are.' };
  return subunits.some(({ start, position }) => start !== 'origin' || position)
    ? { kind: 'random-and-given', reason: 'The given arrangement may be nearly right.' }
    : { kind: 'random', reason: 'No subunit was given a place.' };
}

function dockingOf(inputs: Inputs, sampler: Sampler, { weights }: Objective): Docking {
  const { project, subunits } = inputs;
  const none = (reason: string): Docking => ({ kind: 'none', reason });
  if (sampler.kind !== 'population') return none('This sampler looks for no other interface.');
  if (weights.interface === 0) return none('Docking needs the interface score.');
  const chains = new Set(chainsAmong(inputs));
  if (chains.size < 2 || !project.subunits.map(freedomOf).some(isFree))
    return none('No subunit is free to dock on another.');
  const held = project.subunits.filter(isHeld).length;
  const parts = subunits.length - held + Math.min(1, held);
  return parts > 2 || (project.symmetry !== 'P1' && held === 0)
    ? { kind: 'assembly', reason: 'A walker from a random start seldom finds several interfaces at once.' }
    : { kind: 'pair', reason: 'A scan reaches subunits that interlock, which walkers seldom do.' };
}

function frameOf({ subunits }: Project, asked: Sampler): Frame {
  if (asked.kind === 'local' || asked.kind === 'hinges')
    return { kind: 'given', reason: 'A refinement stays where it starts.' };
  if (!subunits.every(shiftsFreely)) return { kind: 'given', reason: 'A subunit cannot shift freely.' };
  return { kind: asked.kind === 'classic' ? 'drawn' : 'centred', reason: 'Nothing holds the complex in one place.' };
}

function rankingOf(project: Project, sampler: Sampler, objective: Objective, states: States): RankingMethod {
  if (sampler.kind === 'classic') return { kind: 'runs', reason: 'Classic runs do not look for rivals.' };
  if (sampler.kind === 'hinges')
    return { kind: 'fit', reason: 'Of those that fit alike, the most plausible comes first.' };
  if (sampler.kind === 'none') return { kind: 'fit', reason: 'There is only one arrangement.' };
  if (
    sampler.kind === 'chains' ||
    (objective.kind === 'closest-fit' && states.kind === 'fitted' && hasFlexibleParts(project))
  )
    return { kind: 'fit', reason: 'The fit of a flexible chain is known only once its links are built.' };
  if (sampler.kind === 'local') return { kind: 'free-energy', reason: 'A refinement looks at no other arrangement.' };
  return { kind: 'probability', reason: 'The search weighs each arrangement against its rivals.' };
}

function finishOf(inputs: Inputs, asked: Sampler, sampler: Sampler): Finish {
  const rigid = (reason: string): Finish => ({ kind: 'rigid', reason });
  if (asked.kind === 'classic') return rigid('SASREF moves no atom within a subunit.');
  if (sampler.kind === 'none' && inputs.links.length + inputs.bonds.length === 0)
    return rigid('The structure is only scored.');
  if (!inputs.curves.every((curve) => hasOwnLayer(inputs, curve)))
    return rigid('The fit is that of the subunits as they were given.');
  return { kind: 'relieved', reason: 'Rigid subunits cannot make room for each other as real ones do.' };
}

function choose(inputs: Inputs): Choices {
  const { project } = inputs;
  const asked = askedSampler(project);
  const oneChain = isOneChain(inputs);
  const sampler: Sampler =
    asked.kind === 'population' && onlyBends(inputs)
      ? {
          kind: 'chains',
          runs: asked.runs,
          reason: 'Nothing has to be docked: the links alone decide where the subunits lie.',
        }
      : samplerOf(project);
  const objective = objectiveOf(inputs, asked, oneChain || (sampler.kind === 'chains' && inputs.subunits.length > 1));
  const states = statesOf(project, oneChain);
  return {
    sampler,
    objective,
    starts: startsOf(project, sampler),
    docking: dockingOf(inputs, sampler, objective),
    frame: frameOf(project, sampler.kind === 'hinges' ? sampler : asked),
    states,
    ranking: rankingOf(project, sampler, objective, states),
    finish: finishOf(inputs, asked, sampler),
  };
}

/** Those of a search, or for inputs that are only being looked at, those that a search would make. */
export const choicesOf = (inputs: Inputs & Partial<Plan>): Choices => inputs.choices ?? choose(inputs);

function complexityOf({ symmetry, subunits }: Project, frame: Frame): number {
  const { kind, fold } = pointGroup(symmetry);
  const frameFreedom = kind === 'cyclic' && frame.kind !== 'given' ? (fold === 1 ? 6 : 2) : 0;
  return Math.max(1, (degreesOfFreedom(subunits) - frameFreedom) / 6);
}

export function planned(inputs: Inputs, overrides?: Overrides): Planned {
  const choices = choose(inputs);
  return {
    ...inputs,
    choices,
    complexity: complexityOf(inputs.project, choices.frame),
    parameters: parametersWith(overrides),
  };
}
