// A particle in solution scatters as A = atoms − density · G(s) · excluded + contrast · layer.
// The three terms are those of CRYSOL (Svergun, Barberato and Koch, 1995). The layer's shape is our own.
import { sum } from '../maths/numbers';
import { boundingRadius } from '../maths/points';
import { HOME, placeAll } from '../maths/pose';
import type { Vec3 } from '../maths/vectors';
import { combineAmplitudes, intensityOf, type Amplitudes } from '../model/amplitudes';
import type { Neutrons } from '../model/dataset';
import { MEAN_GROUP_VOLUME, type Scatterers } from '../model/scatterers';
import type { SolventSettings } from '../model/settings';
import { dummyFormFactor, groupFormFactor, groupRadius } from './form-factors';
import { hydrationLayer } from './hydration';
import { expand, orderFor, type FormFactor } from './partial-amplitudes';
import { groupLength, WATER_ELECTRONS, waterDensity } from './scattering-lengths';

export interface Solvent {
  /** Of the bulk, in e/Å³. */
  readonly density: number;
  /** Factors on the dummy atoms' volume and width. */
  readonly volume: number;
  readonly radius: number;
  /** Of the layer over the bulk, in e/Å³. */
  readonly contrast: number;
}

/** The atoms in electrons, or for neutrons in fm, then the excluded volume and the hydration layer in Å³. */
export type SolventTerms = readonly [atoms: Amplitudes, excluded: Amplitudes, layer: Amplitudes];

/** The values that the user fixed, and usual ones for those left to be fitted. The layer then weighs about as much as CRYSOL's. */
export function startingSolvent({ density, volume, radius, contrast }: SolventSettings): Solvent {
  const or = (value: number | 'fit', usual: number): number => (value === 'fit' ? usual : value);
  return { density, volume: or(volume, 1), radius: or(radius, 1), contrast: or(contrast, 0.015) };
}

/**
 * For neutrons, in fm/Å³. The bulk is water unless it is a vacuum, and the layer is water that is denser by as much as it is
 * for X-rays. So one set of parameters serves every contrast.
 */
export function seenBy(solvent: Solvent, neutrons: Neutrons | undefined): Solvent {
  if (!neutrons) return solvent;
  const water = waterDensity(neutrons.d2o);
  return { ...solvent, density: solvent.density && water, contrast: (solvent.contrast / WATER_ELECTRONS) * water };
}

/** In Å²: the dummy atoms' amplitude is multiplied by exp(−s² × this). */
export const wideningOf = ({ radius }: Solvent): number =>
  (MEAN_GROUP_VOLUME ** (2 / 3) * (radius * radius - 1)) / (4 * Math.PI);

/** What multiplies each of the three terms at s. */
export function termFactors(solvent: Solvent, s: number): Vec3 {
  return [1, -solvent.density * solvent.volume * Math.exp(-s * s * wideningOf(solvent)), solvent.contrast];
}

interface Expansion {
  /** Only the first atoms scatter. The others are neighbours: they displace and share the hydration layer. */
  readonly owned?: number;
  readonly lMax?: number;
}

/** The terms about `centre` for each beam: neutrons, or undefined for X-rays. All share one excluded volume and layer. */
export function seriesTerms(
  { xyz, kind, groups }: Scatterers,
  centre: Vec3,
  s: Float64Array,
  beams: readonly (Neutrons | undefined)[],
  options: Expansion = {},
): SolventTerms[] {
  const { owned = kind.length } = options;
  const centred = placeAll(HOME, xyz, centre);
  const radii = groups.map(groupRadius);
  const layer = hydrationLayer(
    centred,
    Float64Array.from(kind, (k) => radii[k]),
    owned,
  );
  const atoms = { xyz: centred.subarray(0, 3 * owned), kind };
  const lMax =
    options.lMax ?? orderFor(s[s.length - 1], Math.max(boundingRadius(atoms.xyz), boundingRadius(layer.xyz)));
  const formFactors = beams.map(
    (neutrons): FormFactor =>
      (k, at) =>
        neutrons ? groupLength(groups[k], neutrons, at) : groupFormFactor(groups[k], at),
  );
  const [excluded, ...inVacuum] = expand(atoms, [(k, at) => dummyFormFactor(groups[k], at), ...formFactors], s, lMax);
  const [water] = expand(
    { xyz: layer.xyz, weight: layer.volume },
    [(_, at) => Math.exp((-at * at * layer.variance) / 2)],
    s,
    lMax,
  );
  return inVacuum.map((vacuum) => [vacuum, excluded, water]);
}

/** For X-rays. */
export function solventTerms(scatterers: Scatterers, centre: Vec3, s: Float64Array, options?: Expansion): SolventTerms {
  return seriesTerms(scatterers, centre, s, [undefined], options)[0];
}

export function amplitudesIn(solvent: Solvent, terms: SolventTerms): Amplitudes {
  return combineAmplitudes(terms.map((term, k) => [term, (s: number) => termFactors(solvent, s)[k]]));
}

/** The orientational averages of the products of the terms, from which any solvent's intensity follows. */
export interface PartialIntensities {
  readonly s: Float64Array;
  /** products[a][b] for b ≤ a. */
  readonly products: readonly (readonly Float64Array[])[];
  readonly neutrons?: Neutrons;
}

export function partialIntensities(terms: SolventTerms, neutrons?: Neutrons): PartialIntensities {
  const products = terms.map((a, k) => terms.slice(0, k + 1).map((b) => intensityOf(a, b)));
  return { s: terms[0].s, products, neutrons };
}

/** At some of their own knots. */
export function partialsAt(partials: PartialIntensities, s: Float64Array): PartialIntensities {
  const pick = (values: Float64Array): Float64Array => s.map((at) => values[partials.s.indexOf(at)]);
  return { ...partials, s, products: partials.products.map((row) => row.map(pick)) };
}

/** Σ weight × partials, of several on the same knots. By default their mean. */
export function mixedPartials(
  all: readonly PartialIntensities[],
  weights: readonly number[] = all.map(() => 1 / all.length),
): PartialIntensities {
  const products = all[0].products.map((row, a) =>
    row.map((values, b) => values.map((_, k) => sum(all.map((one, i) => weights[i] * one.products[a][b][k])))),
  );
  return { ...all[0], products };
}

/** For an intensity that no solvent changes. */
export function fixedPartials(s: Float64Array, intensity: Float64Array): PartialIntensities {
  const none = s.map(() => 0);
  return { s, products: [[intensity], [none, none], [none, none, none]] };
}

/** The intensity as a function of the solvent. */
export const intensityOver =
  (partials: PartialIntensities) =>
  (solvent: Solvent): Float64Array =>
    intensityIn(solvent, partials);

export function intensityIn(
  solvent: Solvent,
  { s, products: [[aa], [ea, ee], [la, le, ll]], neutrons }: PartialIntensities,
): Float64Array {
  const seen = seenBy(solvent, neutrons);
  return s.map((at, k) => {
    const [, e, l] = termFactors(seen, at);
    return aa[k] + e * e * ee[k] + l * l * ll[k] + 2 * (e * ea[k] + l * la[k] + e * l * le[k]);
  });
}
