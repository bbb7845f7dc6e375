// Where the chains of a written model come from, and what it calls a residue of the inputs.
import { labelOfAtom } from '../../model/structure/residues';
import type { ResidueId } from '../../model/structure/structure';
import type { ChainOrigin, ResidueLabel } from '../project/summary';
import { layOutMolecules, type Model, type Molecule } from './model-layout';
import { extentOf } from './thread-links';

function originsIn({ structure, chains, stretches, copies: [{ subunit, mate }] }: Molecule): ChainOrigin[] {
  const unthreaded = Array.from(chains, ([given, chain]) => ({
    ...{ chain, ...extentOf(structure.atoms.filter((atom) => atom.chain === given)) },
    ...{ source: { subunit, chain: given, shift: 0 }, link: undefined },
  }));
  return (stretches.length > 0 ? stretches : unthreaded).map(({ chain, first, last, source, link }) => ({
    ...{ chain, first, last, mate: mate + 1 },
    ...(source ? { subunit: source.subunit + 1, givenChain: source.chain, shift: source.shift } : { link: link! + 1 }),
  }));
}

export const chainOrigins = (model: Model): ChainOrigin[] => layOutMolecules(model).flatMap(originsIn);

/** `given` is that residue in the inputs. */
export function labelInModel(
  origins: readonly ChainOrigin[],
  { subunit, mate, link, ordinal }: ResidueLabel,
  given: ResidueId,
): string | undefined {
  const holds = ({ givenChain, shift = 0, first, last }: ChainOrigin): boolean =>
    givenChain === given.chain && first <= given.residueNumber + shift && given.residueNumber + shift <= last;
  const origin = origins.find(
    (one) => one.mate === mate && (link ? one.link === link : one.subunit === subunit && holds(one)),
  );
  if (!origin) return undefined;
  const place = link
    ? { residueNumber: origin.first + ordinal - 1, insertionCode: '' }
    : { residueNumber: given.residueNumber + origin.shift! };
  return labelOfAtom({ ...given, ...place, chain: origin.chain });
}
