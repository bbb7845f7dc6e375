// Terms of the interface score that a grid of pair potentials cannot hold, and that rescore the arrangements a search has found:
// charges at long range, the direction of hydrogen bonds, and what kind of surface is buried. They were chosen from about 150
// candidates by cross-validation. Their weights are our own, fitted by scripts/fit-finer-terms.ts.
import { dotProduct } from '../../maths/numbers';
import { pointAt, rotate, subtract } from '../../maths/vectors';
import type { State } from '../../model/assembly';
import type { Geometry } from '../geometry';
import { chemistryTable } from './atom-types';
import weights from './finer-weights.json';
import { partnersIn } from './partners';
import { encountersOf, type Encounter, type InterfaceModel } from './score';
import type { Sites } from './sites';
import { CHARGES, fade, nearness, PROPERTIES, surfaceOf } from './surface';

export const FINER_TERMS = ['charge', 'hydrogenBond', ...PROPERTIES] as const;

/** In Å: Coulomb's law is flat below the first, since side chains move, and is screened away between the other two. */
const [CLOSEST, SCREENED, CHARGE_RANGE] = [4, 8, 12];
/** With this many of its partner's atoms near, a site is buried but for 1 / e. */
const BURYING = 3;
/** A donor and an acceptor multiply to −1. Only those whose direction is fixed count. */
const BONDING = chemistryTable({ amideN: 1, carbonylO: -1 });

/** In units of a pair of like charges in contact. */
function coulomb(host: Sites, guest: Sites, xyz: Float64Array): number {
  let energy = 0;
  for (const i of surfaceOf(guest).charged) {
    const [x, y, z] = pointAt(xyz, i);
    for (const j of surfaceOf(host).charged) {
      const square = (host.xyz[3 * j] - x) ** 2 + (host.xyz[3 * j + 1] - y) ** 2 + (host.xyz[3 * j + 2] - z) ** 2;
      if (square > CHARGE_RANGE ** 2) continue;
      const distance = Math.max(CLOSEST, Math.sqrt(square));
      const product = CHARGES[guest.labels[2 * i]] * CHARGES[host.labels[2 * j]];
      energy += (product * CLOSEST * fade(distance, SCREENED, CHARGE_RANGE)) / distance;
    }
  }
  return energy;
}

/** 1 for a length of 2.5 to 3.4 Å with each atom within 45° of the other's direction. The edges are soft, as the subunits are. */
function bondQuality(length: number, cosines: readonly number[]): number {
  const aligned = cosines.reduce((product, cosine) => product * (1 - fade(cosine, 0.1, 0.7)), 1);
  return aligned * (1 - fade(length, 1.8, 2.5)) * fade(length, 3.4, 4.6);
}

function termsOfEncounter(host: Sites, guest: Sites, { xyz, pose }: Encounter): number[] {
  const [surfaces, partners] = [[host, guest].map(surfaceOf), partnersIn(host)];
  const covers = [host, guest].map(({ glycine }) => new Float64Array(glycine.length));
  let bonds = 0;
  for (let i = 0; i < covers[1].length; i++) {
    partners(xyz, i, (j, distance) => {
      covers[0][j] += nearness(distance);
      covers[1][i] += nearness(distance);
      if (BONDING[guest.labels[2 * i]] * BONDING[host.labels[2 * j]] >= 0 || bondQuality(distance, []) === 0) return;
      const line = subtract(pointAt(xyz, i), pointAt(host.xyz, j));
      const [own, other] = [surfaces[0].directionOf(j), rotate(pose.rotation, surfaces[1].directionOf(i))];
      bonds += bondQuality(distance, [dotProduct(line, own) / distance, -dotProduct(line, other) / distance]);
    });
  }
  const buried = PROPERTIES.map(() => 0);
  covers.forEach((cover, side) => {
    for (let site = 0; site < cover.length; site++) {
      if (cover[site] === 0) continue;
      const share = 1 - Math.exp(-cover[site] / BURYING);
      surfaces[side].propertiesOf(site).forEach((value, k) => (buried[k] += share * value));
    }
  });
  return [coulomb(host, guest, xyz), bonds, ...buried];
}

/** Before weighting, in the order of FINER_TERMS, counted as the score is. Domains of one chain have none. */
export function finerTerms(geometry: Geometry, model: InterfaceModel, poses: State): number[] {
  const totals = FINER_TERMS.map(() => 0);
  for (const encounter of encountersOf(geometry, model, poses, CHARGE_RANGE)) {
    if (encounter.oneChain) continue;
    const terms = termsOfEncounter(model.sites[encounter.host], model.sites[encounter.guest], encounter);
    terms.forEach((value, k) => (totals[k] += encounter.weight * value));
  }
  return totals;
}

const WEIGHTS = FINER_TERMS.map((term) => weights[term]);

/** In kT, to be added to `interfaceScore`. */
export const finerScore = (geometry: Geometry, model: InterfaceModel, poses: State): number =>
  dotProduct(WEIGHTS, finerTerms(geometry, model, poses));
