// Where a structure would bend first, to show before its refinement.
import { noteOf, type Diagnostic } from '../model/diagnostics';
import { domainsOf } from '../model/hinges/domains';
import { networkOf } from '../model/hinges/network';
import { rangesOfBlocks } from '../model/hinges/ranges';
import type { Inputs } from '../model/inputs';
import { DEFAULT_PARAMETERS } from '../model/parameters';

/** Nothing where the project names its domains. */
export function proposedHinges({ subunits: [{ structure }], bending }: Inputs): Diagnostic[] {
  if (!bending || bending.domains) return [];
  const [{ file, confidence }] = bending.alternatives;
  const network = networkOf(structure, confidence);
  const [cut] = domainsOf(network, DEFAULT_PARAMETERS.bending.mostDomains);
  return [noteOf('hinges-found', { file, ranges: cut ? rangesOfBlocks(structure, network, cut) : [] })];
}
