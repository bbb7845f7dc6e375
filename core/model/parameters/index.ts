// The tuned figures of a search, which reach it through its plan. They are no settings: only a benchmark changes them.
import { UserError } from '../../errors';
import { BENDING } from './bending';
import { DOCKING } from './docking';
import { CHAINS, CLUSTERS, LINKS, POLISH, STATES } from './models';
import type { Parameter } from './parameter';
import { EFFORTS, SAMPLING } from './sampling';
import { CAUSES, PROBABILITIES, VERDICT } from './verdict';

export const DEFINITIONS = {
  efforts: EFFORTS,
  sampling: SAMPLING,
  docking: DOCKING,
  clusters: CLUSTERS,
  polish: POLISH,
  links: LINKS,
  chains: CHAINS,
  states: STATES,
  bending: BENDING,
  probabilities: PROBABILITIES,
  verdict: VERDICT,
  causes: CAUSES,
};

type ValuesOf<Group> = { readonly [Name in keyof Group]: Group[Name] extends Parameter<infer Value> ? Value : never };
export type MethodParameters = { readonly [Group in keyof typeof DEFINITIONS]: ValuesOf<(typeof DEFINITIONS)[Group]> };

/** By dotted names, such as `polish.gainShare`, or within a table `sampling.schedule.1.temperature`. */
export type Overrides = Readonly<Record<string, number>>;

type Tree = { [key: string]: Tree | number };

export function parametersWith(overrides: Overrides = {}): MethodParameters {
  const definitions: Record<string, Record<string, Parameter<unknown>>> = DEFINITIONS;
  const mapped = <From, To>(all: Record<string, From>, change: (one: From) => To): Record<string, To> =>
    Object.fromEntries(Object.entries(all).map(([key, one]) => [key, change(one)]));
  const values = mapped(definitions, (group) => mapped(group, ({ value }) => structuredClone(value)));
  for (const [name, value] of Object.entries(overrides)) {
    const path = name.split('.');
    const owner = path.slice(0, -1).reduce((tree, key) => tree?.[key] as Tree, values as Tree);
    if (typeof owner?.[path.at(-1)!] !== 'number')
      throw new UserError(`No number is called ${name}. The parameters are listed in core/model/parameters.`);
    const [least, most] = definitions[path[0]][path[1]].range ?? [-Infinity, Infinity];
    if (!(value >= least && value <= most)) throw new UserError(`${name} must lie between ${least} and ${most}.`);
    owner[path.at(-1)!] = value;
  }
  return values as MethodParameters;
}

export const DEFAULT_PARAMETERS = parametersWith();
