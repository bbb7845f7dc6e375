// What the written models call the residues that a search's results name.
import type { Ranking } from '../../analysis/rank-models';
import type { ChainOrigin, TellingPair } from '../../formats/project/summary';
import { chainOrigins, labelInModel } from '../../formats/structure/chain-origins';
import type { Inputs } from '../../model/inputs';
import { residueAt } from '../../model/molecules/sites';
import { modelOf } from '../model-files';

export const chainsIn = (inputs: Inputs, { models: [first] }: Ranking): ChainOrigin[] =>
  chainOrigins(modelOf(inputs, first, first));

export function located<T extends Pick<TellingPair, 'residues'>>(
  inputs: Inputs,
  chains: readonly ChainOrigin[],
  pairs: readonly T[],
): T[] {
  return pairs.map((pair) => ({
    ...pair,
    residues: pair.residues.map((one) => {
      const site = { subunit: one.subunit - 1, link: one.link && one.link - 1, residue: one.ordinal - 1 };
      return { ...one, inModel: labelInModel(chains, one, residueAt(inputs, site)) };
    }),
  }));
}

export function withWrittenNames<T extends Ranking>(inputs: Inputs, ranking: T): T {
  const chains = chainsIn(inputs, ranking);
  return {
    ...ranking,
    models: ranking.models.map((model) => ({ ...model, contacts: located(inputs, chains, model.contacts) })),
  };
}
