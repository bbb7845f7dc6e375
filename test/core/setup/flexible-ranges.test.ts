import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { recogniseFile } from '../../../core/formats/recognise-file';
import { parseRigidParts } from '../../../core/formats/rigid-parts';
import { checkInputs } from '../../../core/run/load/load-inputs';
import { newProject } from '../../../core/setup/new-project';
import { readerOf } from '../../support/curves';
import { SEQUENCE, UBIQUITIN, ubiquitinAt } from '../../support/samples';
import { pdbText } from '../../support/structures';

/** Two ubiquitins in one chain, 60 Å apart. */
const TANDEM = pdbText(
  ubiquitinAt(),
  ubiquitinAt([60, 0, 0]).map((atom) => ({ ...atom, number: atom.number + 71 })),
);
const CONSTRAINTS = `* a title
define fixed1 sele ( resid 3:66 .and. segid PROA ) end
cons fix sele fixed1 end
cons harm force 5 sele all end
define rigid1 sele ( resid 75:100 .and. segid PROA ) end ! the second domain
define rigid2 sele ( segid PROA .and. -
   resid 101:142 ) end
shape desc dock1 rigid sele rigid1 .or. rigid2 end
return
`;

async function made(files, options = {}) {
  const { project, read } = await newProject(Object.keys(files), readerOf(files), undefined, options);
  const errors = (await checkInputs(project, read)).problems.filter(
    ({ severity, code }) => severity === 'error' && code !== 'no-curves',
  );
  expect(errors).toEqual([]);
  return { ranges: project.subunits.map(({ residues }) => residues), links: project.links };
}

const CUT = {
  ranges: ['A:3-66', 'A:75-142'],
  links: [
    { to: 1, residues: 'MQ' },
    { from: 1, to: 2, residues: 'LHLVLMQI' },
  ],
};

describe('a structure is cut', () => {
  it('by --flexible, with the sequences taken from it', async () => {
    expect(await made({ 'two.pdb': TANDEM }, { flexible: 'A:1-2,A:67-74' })).toEqual(CUT);
  });

  it.each(['', ' A'])('by MultiFoXS’s list, with "%s" for a chain', async (chain) => {
    const list = [1, 2, 67, 68, 69, 70, 71, 72, 73, 74].map((number) => `${number}${chain} \r\n`).join('');
    expect(await made({ 'two.pdb': TANDEM, 'linkers.txt': list })).toEqual(CUT);
  });

  it('by BilboMD’s const.inp', async () => {
    expect(await made({ 'two.pdb': TANDEM, 'const.inp': CONSTRAINTS })).toEqual(CUT);
  });

  it('so that a loop stays within its domain, and no residue is lost', async () => {
    const property = fc.asyncProperty(fc.integer({ min: 8, max: 55 }), fc.nat(4), async (first, more) => {
      const { ranges, links } = await made({ 'u.cif': UBIQUITIN }, { flexible: `${first}-${first + more}` });
      expect(ranges).toEqual([`A:1-${first - 1},A:${first + more + 1}-71`]);
      expect(links).toMatchObject([{ from: 1, to: 1, residues: SEQUENCE.slice(first - 1, first + more) }]);
    });
    await fc.assert(property, { seed: 1, numRuns: 8 });
  });
});

it.each([
  ['B:1-5', /no structure has a residue in B:1-5.*two.pdb has A:1-142/],
  ['A:5-9', /is in two.pdb and u.cif.*"1\/A:5-9"/],
  ['2/1-71', /all of chain A of u.cif would be flexible/],
  ['five', /cannot read "five"/],
])('refuses --flexible %s', async (flexible, message) => {
  await expect(made({ 'two.pdb': TANDEM, 'u.cif': UBIQUITIN }, { flexible })).rejects.toThrow(message);
});

it('names the line of a selection that it cannot read', () => {
  expect(() => parseRigidParts(CONSTRAINTS.replace('sele fixed1 end', 'sele fixed9 end'), 'const.inp')).toThrow(
    /const.inp, line 3: "fixed9" is not defined/,
  );
});

it('does not take a column of counts for residues', () => {
  expect(() => recogniseFile('counts.txt', new TextEncoder().encode('812\n640\n513\n377\n201\n'))).toThrow(
    /counts.txt/,
  );
});
