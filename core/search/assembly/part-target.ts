// What the data can say of an assembly that is not yet whole: only the curves and restraints that lie within it.
import type { SamplingSettings } from '../../backends/backend';
import { sum } from '../../maths/numbers';
import type { Assembly, State } from '../../model/assembly';
import type { Condition } from '../../model/conditions';
import { componentsOf } from '../../model/dataset';
import { closestApproach, contactsPenalty } from '../../target/contacts';
import { withWeight } from '../../target/discrepancy';
import type { Annealing } from '../anneal';
import { posteriorWeights, upTo } from '../calibrate';
import type { Part } from './parts';

type Setting = Pick<Annealing, 'inputs' | 'problem' | 'likelihoods'>;

/** Of the subunits and mates that a curve or a restraint names: whether `grown` places them all, and `before` did not. */
function isNewIn(grown: Part, before: readonly Part[], subunits: readonly number[], hasMates: boolean): boolean {
  const holds = ({ members, hold }: Part): boolean =>
    subunits.every((subunit) => members.includes(subunit)) && (hold === 'placed' || !hasMates);
  return holds(grown) && !before.some(holds);
}

export interface PartTarget extends Omit<SamplingSettings, 'moves'> {
  /** How many curves count in it. */
  readonly curves: number;
  /** In kT. The kernels would be drawn to the parts that are away, so restraints are weighed on the host. Absent if none applies. */
  readonly restraints?: (poses: State) => number;
}

/** A restraint that is met gains, so that restrained parts are joined first. One that could be met elsewhere can only gain. */
function restraintsOn({ inputs, problem: { geometry } }: Setting, grown: Part, before: readonly Part[]) {
  const { restraintGain } = inputs.parameters.docking;
  const weight = inputs.choices.objective.weights.contacts;
  const firm = geometry.conditions.filter(({ doubtful }) => !doubtful).length;
  const terms = geometry.conditions.flatMap((condition) => {
    const alternatives = condition.alternatives.filter(([a, b]) =>
      isNewIn(grown, before, [a.subunit, b.subunit], a.mate !== b.mate),
    );
    const within: Condition = { ...condition, alternatives };
    const most = alternatives.length < condition.alternatives.length ? 0 : Infinity;
    const share = condition.doubtful ? weight : weight / Math.sqrt(firm);
    const cost = (poses: State): number => {
      const excess = Math.max(0, closestApproach(geometry, within, poses).distance - within.limit);
      return Math.min(most, share * contactsPenalty([excess], [within]) - restraintGain);
    };
    return alternatives.length > 0 && weight > 0 ? [cost] : [];
  });
  return terms.length > 0 ? (poses: State): number => sum(terms.map((cost) => cost(poses))) : undefined;
}

/** For the step in which the parts `before` become `grown`. Without `grown`, it is the interface score alone. */
export function partTarget(setting: Setting, grown?: Part, before: readonly Part[] = []): PartTarget {
  const { inputs, problem, likelihoods } = setting;
  const hasMates = (assembly: Assembly): boolean => assembly.some(({ operators }) => operators.length > 1);
  const counts = inputs.curves.map(componentsOf).map((components) => {
    const subunits = components.flat().map(({ subunit }) => subunit);
    return !!grown && isNewIn(grown, before, subunits, components.some(hasMates));
  });
  const [used, fewest] = [upTo(problem, likelihoods, inputs.parameters.docking.qMax, 3), upTo(problem, likelihoods, 0)];
  return {
    weights: { ...posteriorWeights(inputs), contacts: 0, disconnectivity: 0, anisometry: 0 },
    // A curve may be blended from others, which must then have as many bands.
    discrepancies: counts.map((own, i) => (own ? used[i] : withWeight((counts.includes(true) ? used : fewest)[i], 0))),
    curves: counts.filter(Boolean).length,
    restraints: grown && restraintsOn(setting, grown, before),
  };
}

export function wholeTarget({ inputs, problem, likelihoods }: Setting): PartTarget {
  return {
    weights: posteriorWeights(inputs),
    discrepancies: upTo(problem, likelihoods, inputs.parameters.docking.qMax, 3),
    curves: inputs.curves.length,
  };
}
