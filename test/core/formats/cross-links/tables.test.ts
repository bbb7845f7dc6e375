import fc from 'fast-check';
import { expect, it } from 'vitest';
import { looksLikeCrossLinks, parseCrossLinks } from '../../../../core/formats/cross-links';
import { curveText, particle, simulate } from '../../../support/curves';

const rowsIn = (text) =>
  parseCrossLinks(text, 'links.csv').links.map(({ ends }) =>
    ends.flat().flatMap(({ protein, residue }) => [protein, residue]),
  );

const HEADING = 'Protein1,Residue1,Protein2,Residue2\n';
const ROWS = 'head,45,tail,12\ntail,5,tail,90\n';

it.each([
  ['no heading', ROWS],
  ['a heading of its own', `from,at,to,at\n${ROWS}`],
  ['blanks, and residues with their names', 'head K45 tail LYS12\ntail K5 tail K90\n'],
  ['numbers as a spreadsheet formats them', `${HEADING}head,4.50E+01,tail,12.0\ntail,5E+00,tail,90.00\n`],
  ['titles', `Supplementary Table 2\nDSS, two replicates\n\n${HEADING}${ROWS}`],
  [
    "a spreadsheet's separator line, empty column and total",
    `sep=;\n;${HEADING}${ROWS}Total,50,,102\n`.replace(/,/g, ';').replace(/\n(?=[hTt])/g, '\n;'),
  ],
  [
    'bars',
    '| Protein 1 | Site 1 | Protein 2 | Site 2 |\n|---|---|---|---|\n| head | 45 | tail | 12 |\n| tail | 5 | tail | 90 |\n',
  ],
  [
    "xiVIEW's columns, with a decoy, a link with one end, and a repeat",
    'Protein1,Protein2,AbsPos1,AbsPos2,Decoy1\nhead,tail,45,12,false\nhead,tail,7,8,true\nhead,,9,,false\ntail,,5,90,false\ntail,head,12,45,false\n',
  ],
  [
    'a chain beside each protein',
    'Chain1,Protein1,Residue1,Chain2,Protein2,Residue2\nA,head,45,B,tail,12\nB,tail,5,B,tail,90\n',
  ],
  [
    "each residue's kind before its position",
    'Protein A,Residue A,Position A,Protein B,Residue B,Position B\nhead,K,45,tail,K,12\ntail,K,5,tail,S,90\n',
  ],
  [
    "xiVIEW's peptides, with the link's place in each",
    'Protein1,PepPos1,Protein2,PepPos2,LinkPos1,LinkPos2\nhead,41,tail,12,5,1\ntail,2,tail,83,4,8\n',
  ],
  [
    'a note with another separator, or a line break',
    `${HEADING.trim()},Note\nhead,45,tail,12,good; twice\ntail,5,tail,90,"seen\nonce, weakly"\n`,
  ],
])('reads a table with %s', (_, text) => {
  expect(looksLikeCrossLinks(text)).toBe(true);
  expect(rowsIn(text)).toEqual([
    ['head', 45, 'tail', 12],
    ['tail', 5, 'tail', 90],
  ]);
});

it('reads back any table, whatever its separator and the order of its columns', () => {
  const protein = fc.constantFrom('A', 'Sda', 'sp|P02769|ALBU_BOVIN', 'kinase; long form', 'alpha, beta');
  const links = fc.uniqueArray(
    fc.tuple(protein, fc.integer({ min: -9, max: 999 }), protein, fc.integer({ min: 1000, max: 9999 })),
    { minLength: 1, selector: String },
  );
  const order = fc.constantFrom([0, 1, 2, 3], [0, 2, 1, 3], [1, 0, 3, 2], [2, 1, 0, 3]);
  fc.assert(
    fc.property(links, fc.constantFrom(',', ';', '\t'), order, (rows, separator, columns) => {
      const cell = (value) => (`${value}`.includes(separator) ? `"${value}"` : value);
      const lines = [HEADING.trim().split(','), ...rows].map((row) => columns.map((k) => cell(row[k])).join(separator));
      expect(rowsIn(lines.join('\n'))).toEqual(rows);
    }),
    { seed: 1 },
  );
});

it('names the line of a row that is no cross-link, and takes no curve for a table', () => {
  const text = `${HEADING.trim()},Note\nhead,1,tail,2,"two\nlines"\nhead,about 45,tail,12,\n`;
  expect(() => rowsIn(text)).toThrow(/^links.csv, line 4: .* is not a cross-link/);
  expect(() => rowsIn(HEADING)).toThrow('holds no cross-links');
  expect(looksLikeCrossLinks(curveText(simulate(particle(20))))).toBe(false);
});
