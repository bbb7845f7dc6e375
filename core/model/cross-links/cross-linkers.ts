// The reagents of cross-linking, and their names in tables.
import type { CrossLinkSettings } from '../settings';

export type CrossLinker = CrossLinkSettings['linker'];

/**
 * The most between the two CA atoms in Å, and the residues that react, if not all do. For DSS and BS3 it is the upper limit of
 * Merkley and others (2014). The others differ from that by the lengths of their spacers and side chains, rounded.
 */
// prettier-ignore
export const CROSS_LINKERS: Record<CrossLinker, { reach: number; reacts: string }> = {
  DSS: { reach: 30, reacts: 'K' }, BS3: { reach: 30, reacts: 'K' }, DSSO: { reach: 30, reacts: 'K' }, DSBU: { reach: 31, reacts: 'K' },
  DSG: { reach: 26, reacts: 'K' }, BS2G: { reach: 26, reacts: 'K' }, EDC: { reach: 18, reacts: 'KDE' }, DMTMM: { reach: 18, reacts: 'KDE' },
  ADH: { reach: 25, reacts: 'DE' }, PDH: { reach: 26, reacts: 'DE' }, SDA: { reach: 22, reacts: '' },
};

/** Such as "sulfo-SDA", "DSS-d0/d12" or pLink's "EDC-DE". A prefix such as that of "LC-SDA" makes another reagent. */
export function crossLinkerNamed(name: string): CrossLinker | undefined {
  const words = name
    .normalize('NFKC')
    .toUpperCase()
    .replace(/^SULFO[\s_-]*/, '')
    .replace('BUURBU', 'DSBU')
    .split(/[^A-Z\d]+/);
  const [first, ...rest] = words.filter(Boolean);
  const linker = first?.replace(/[DH]\d+$/, '');
  const isVariant = (word: string): boolean => /^(?:[DH]\d+|LIGHT|HEAVY|DE|KSTY|S?NHS|SULFO|DSS|BS3)$/.test(word);
  return linker && Object.hasOwn(CROSS_LINKERS, linker) && rest.every(isVariant) ? (linker as CrossLinker) : undefined;
}
