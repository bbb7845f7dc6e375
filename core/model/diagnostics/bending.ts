// The sentences about a structure that bends, and about its alternative models.
import { counted } from '../../wording';
import type { OfFile, Sentences, Terms } from './terms';

export const BENDING = {
  'bends-with-more': ({ file, other }: OfFile<{ other: string }>, terms: Terms) =>
    `${file} is to bend about its hinges, which cannot be combined with ${other}. Take that out, or ${terms.choose('bends', 'false')} and cut the structure into domains and linkers.`,
  'needs-bends': ({ file, setting }: OfFile<{ setting: string }>, terms: Terms) =>
    `${file} has ${setting}, which only a subunit that bends can use. Remove them, or ${terms.choose('bends', 'true')}.`,
  'alternative-differs': ({ file, first, count, example }: OfFile<{ first: string; count: number; example: string }>) =>
    `${file} is no other model of ${first}: they differ in ${counted(count, 'atom')}, such as those of ${example}. Models of different molecules can be ranked, but each must be refined by itself.`,
  'alternatives-trimmed': ({ count }: { count: number }) =>
    `Some of the models lack ${counted(count, 'heavy atom')} that the first has, so those are left out of all.`,
  'too-many-alternatives': ({ file, limit }: OfFile<{ limit: number }>) =>
    `With ${file} there are more than ${limit} models, which is the limit. Refine them in parts.`,
  'domain-empty': ({ file, range }: OfFile<{ range: string }>) =>
    `No residue of ${file} is in the domain "${range}" and in no earlier one. Correct its range, or remove it.`,
  'hinges-found': ({ file, ranges }: OfFile<{ ranges: string[] }>) =>
    ranges.length > 0
      ? `The softest hinge of ${file} lies between ${ranges.join(' and ')}. The search also tries finer cuts, and the curve chooses.`
      : `${file} is too small to have two domains, so it can only change its shape slightly.`,
} satisfies Sentences;
