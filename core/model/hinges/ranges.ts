// Domains as a setting writes them, such as "A:1-29,A:60-121".
import type { Structure } from '../structure/structure';
import { countOf, type Blocks } from './domains';
import type { Network } from './network';

export function rangesOfBlocks({ atoms }: Structure, { chains, residues }: Network, blocks: Blocks): string[] {
  const ranges = Array.from({ length: countOf(blocks) }, (): string[] => []);
  for (const chain of chains)
    for (let start = 0, end = 1; end <= chain.length; end++) {
      if (end < chain.length && blocks[chain[end]] === blocks[chain[start]]) continue;
      const [first, last] = [chain[start], chain[end - 1]].map((k) => atoms[residues[k].first]);
      ranges[blocks[chain[start]]].push(
        `${first.chain && `${first.chain}:`}${first.residueNumber}-${last.residueNumber}`,
      );
      start = end;
    }
  return ranges.map((own) => own.join(','));
}
