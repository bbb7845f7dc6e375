import { describe, expect, it } from 'vitest';
import { chainOwners, joinsByNumberAlone, missingLinks } from '../../../core/model/chains';
import { traceOf } from '../../support/traces';

const piece = (chain, first, last) =>
  traceOf(Array.from({ length: last - first + 1 }, (_, i) => `GLY ${chain} ${first + i}`));
const residue = (subunit, at) => ({ subunit, mate: 0, first: at, last: at });

it('joins pieces in any order, with 4 Å for each step in the numbering', () => {
  const structures = [piece('A', 104, 200), piece('A', 1, 50), piece('A', 51, 100)];
  const links = missingLinks(structures, []);
  expect(links).toEqual([
    { limit: 4, alternatives: [[residue(1, 49), residue(2, 0)]] },
    { limit: 16, alternatives: [[residue(2, 49), residue(0, 0)]] },
  ]);
  expect(missingLinks(structures, links)).toEqual([]);
  expect(missingLinks(structures, [{ limit: 9, alternatives: [[residue(2, 1), residue(1, 48)]] }])).toEqual([links[1]]);
});

it.each([
  ['other chains', [piece('A', 1, 50), piece('B', 51, 100)]],
  ['overlapping numbers', [piece('A', 1, 50), piece('A', 50, 100)]],
  ['distant numbers', [piece('A', 1, 50), piece('A', 151, 200)]],
  ['two copies of a piece', [piece('A', 1, 50), piece('A', 51, 100), piece('A', 51, 100)]],
])('does not join %s', (_, structures) => expect(missingLinks(structures, [])).toEqual([]));

describe('the chain that owns a subunit', () => {
  const separate = ['A', 'B', 'C'].map((chain) => piece(chain, 1, 50));
  const contact = (...alternatives) => ({ limit: 8, alternatives });

  it('does not follow the numbering, until the pieces are tied as it suggests', () => {
    const structures = [piece('B', 1, 50), piece('A', 104, 200), piece('A', 1, 50), piece('A', 51, 100)];
    const ties = missingLinks(structures, []);
    expect([chainOwners(structures, []), chainOwners(structures, ties)]).toEqual([
      [0, 1, 2, 3],
      [0, 1, 1, 1],
    ]);
    expect([joinsByNumberAlone(structures, [], []), joinsByNumberAlone(structures, ties, [])]).toEqual([
      [
        [2, 3],
        [3, 1],
      ],
      [],
    ]);
  });

  it('follows contacts from the end of one piece to the start of the next', () => {
    const [first, second] = [contact([residue(2, 49), residue(1, 0)]), contact([residue(0, 2), residue(1, 47)])];
    expect(chainOwners(separate, [first])).toEqual([0, 1, 1]);
    expect(chainOwners(separate, [first, second])).toEqual([0, 0, 0]);
  });

  it.each([
    ['no contact', []],
    ['a cross-link in mid-chain', [contact([residue(0, 49), residue(1, 20)])]],
    ['a contact of two starts', [contact([residue(0, 0), residue(1, 0)])]],
    ['a contact with a mate', [contact([residue(0, 49), { ...residue(1, 0), mate: 1 }])]],
    ['a contact of whole chains', [contact([0, 1].map((subunit) => ({ ...residue(subunit, 0), last: 49 })))]],
    ['one of two alternatives', [contact([residue(0, 49), residue(1, 0)], [residue(0, 49), residue(2, 0)])]],
  ])('is its own with %s', (_, conditions) => expect(chainOwners(separate, conditions)).toEqual([0, 1, 2]));
});
