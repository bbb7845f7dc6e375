// The interface score of a state in f64, in kT: of the whole particle without symmetry, and otherwise of two asymmetric units'
// share of it. A dimer thus counts its whole interface, as any other pair does, and it does not matter which mate of a subunit is
// called the first. Lower is better.
// Domains of one chain are not drawn together: between them an atom's mobility term counts alone, and only where it repels.
import { sum } from '../../maths/numbers';
import { boundingBox } from '../../maths/points';
import { compose, inversePose, matePose, placeAll, type Pose } from '../../maths/pose';
import { norm, pointAt, subtract } from '../../maths/vectors';
import type { State } from '../../model/assembly';
import type { Body } from '../../model/body';
import { INTERFACE_RANGE } from '../constants';
import type { Geometry } from '../geometry';
import { CELL_BYTES, interfaceField, readField, type InterfaceField } from './field';
import { partnersIn } from './partners';
import { FITTED_POTENTIAL, termAt, type Potential } from './potential';
import { sitesOf, type Sites } from './sites';

export interface InterfaceModel {
  readonly potential: Potential;
  /** For each body. */
  readonly sites: readonly Sites[];
}

/** The fields have 1 Å cells, or coarser ones if together they would pass this size. */
const MOST_FIELD_BYTES = 64 * 2 ** 20;

export const interfaceModel = (bodies: readonly Body[], potential: Potential = FITTED_POTENTIAL): InterfaceModel => ({
  potential,
  sites: bodies.map(sitesOf),
});

/** For each body that is the host of a pair. */
export function fieldsOf({ pairs }: Geometry, { potential, sites }: InterfaceModel): (InterfaceField | undefined)[] {
  const hosts = new Set(
    pairs.flatMap(({ host, meetings }) => (meetings.some(({ weight }) => weight > 0) ? [host] : [])),
  );
  const volumes = [...hosts].map((host) => {
    const { low, high } = boundingBox(sites[host].xyz, INTERFACE_RANGE + 1);
    return subtract(high, low).reduce((a, b) => a * b);
  });
  const spacing = Math.max(1, Math.cbrt((CELL_BYTES * sum(volumes)) / MOST_FIELD_BYTES));
  return sites.map((own, body) => (hosts.has(body) ? interfaceField(own, potential, spacing) : undefined));
}

export interface Encounter {
  readonly host: number;
  readonly guest: number;
  /** The guest's pose and its sites, in the host's frame. */
  readonly pose: Pose;
  readonly xyz: Float64Array;
  readonly weight: number;
  readonly oneChain: boolean;
}

/** The meetings that count, and are within range. */
export function encountersOf(
  { bodies, pairs, group }: Geometry,
  { sites }: InterfaceModel,
  poses: State,
  range = INTERFACE_RANGE,
): Encounter[] {
  return pairs.flatMap(({ host, guest, meetings, oneChain, trust = 1 }) =>
    meetings.flatMap(({ mate, weight }) => {
      const relative = compose(inversePose(poses[host]), matePose(group.operations[mate], poses[guest]));
      const reach = bodies[host].reach + bodies[guest].reach + range + 1;
      if (weight === 0 || norm(relative.position) > reach) return [];
      const xyz = placeAll(relative, sites[guest].xyz);
      const counted = trust * (group.operations.length === 1 ? weight / 2 : weight);
      return [{ host, guest, pose: relative, xyz, weight: counted, oneChain: oneChain && mate === 0 }];
    }),
  );
}

const siteScore = (oneChain: boolean, chemistry: number, mobility: number): number =>
  oneChain ? Math.max(0, mobility) : chemistry + mobility;

const knownFields = new WeakMap<InterfaceModel, ReturnType<typeof fieldsOf>>();

/** As the kernels compute it, with each of the guest's atoms at the nearest cell of the host's field. */
export function griddedScore(geometry: Geometry, model: InterfaceModel, poses: State): number {
  const fields = knownFields.get(model) ?? fieldsOf(geometry, model);
  knownFields.set(model, fields);
  let score = 0;
  for (const { host, guest, xyz, weight, oneChain } of encountersOf(geometry, model, poses)) {
    for (let i = 0; i < xyz.length / 3; i++) {
      const labels = model.sites[guest].labels.subarray(2 * i, 2 * i + 2);
      const [chemistry, mobility] = readField(fields[host]!, pointAt(xyz, i), labels);
      score += weight * siteScore(oneChain, chemistry, mobility);
    }
  }
  return score;
}

/** From the atoms' true distances. */
export function interfaceScore(geometry: Geometry, model: InterfaceModel, poses: State): number {
  const { potential, sites } = model;
  let score = 0;
  for (const { host, guest, xyz, weight, oneChain } of encountersOf(geometry, model, poses)) {
    const [own, other, partners] = [sites[host].labels, sites[guest].labels, partnersIn(sites[host])];
    for (let i = 0; i < xyz.length / 3; i++) {
      let chemistry = 0;
      let mobility = 0;
      partners(xyz, i, (j, distance) => {
        chemistry += termAt(potential, other[2 * i], own[2 * j], distance);
        mobility += termAt(potential, other[2 * i + 1], own[2 * j + 1], distance);
      });
      score += weight * siteScore(oneChain, chemistry, mobility);
    }
  }
  return score;
}
