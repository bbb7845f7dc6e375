// The pool of a flexible sample, reweighted to fit the data. A few typical members are built, whose true curves correct the coarse ones.
import type { ChainSearch } from './chain-search';
import { corrected, type Local } from './fitter';
import { reweight, spectrumOf, type Reweighting } from './reweight';

function meanOf(curves: readonly Float32Array[], weights: Float64Array): Float64Array {
  const total = new Float64Array(curves[0].length);
  curves.forEach((curve, i) => {
    for (let k = 0; k < total.length; k++) total[k] += weights[i] * curve[k];
  });
  return total;
}

/** `before` is the fit of the pool as it was drawn. `onStep` is told of each weighting on the way. */
export async function reweightedPool(
  search: ChainSearch,
  onStep: (weights: Float64Array, locals: readonly Local[]) => void,
): Promise<Reweighting & Record<'locals' | 'before', Local[]>> {
  const { fitter, parameters } = search;
  const curves = search.results.map(fitter.coarseOf);
  const equal = new Float64Array(curves.length).fill(1 / curves.length);
  const fitOf = (weights: Float64Array): Local[] => fitter.fit(corrected(search.common, meanOf(curves, weights)));
  function shown(weights: Float64Array): Local[] {
    const locals = fitOf(weights);
    onStep(weights, locals);
    return locals;
  }
  const spectrum = spectrumOf(curves, parameters.components);
  await search.calibrate(equal, parameters.typical[0]);
  const rough = reweight(fitter, shown(equal), search.common, spectrum, parameters, false);
  await search.calibrate(rough.weights, parameters.typical[1]);
  const final = reweight(fitter, shown(rough.weights), search.common, spectrum, parameters, true);
  const locals = shown(final.weights);
  return { ...final, locals, before: final.theta < Infinity ? fitOf(equal) : locals };
}
