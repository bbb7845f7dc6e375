import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { angleOf, torsionOf } from '../../../../core/maths/internal-coordinates';
import { mean } from '../../../../core/maths/numbers';
import { distance, pointAt } from '../../../../core/maths/vectors';
import { conformationOf, isStrained } from '../../../../core/model/flexible/conformation';
import { startOf } from '../../../../core/model/inputs';
import { faultsOf } from '../../../../core/model/stereochemistry/faults';
import { massOf } from '../../../../core/model/scatterers';
import { residuesOf } from '../../../../core/model/structure/residues';
import { scatterersOf } from '../../../../core/scattering/atomic-groups';
import { describeWithShared, shared } from '../../../support/requirements';
import { errorsOf, loadSample, modelText } from '../../../support/samples';
import { readText } from '../../../support/structures';

/** Each residue of a structure, with its atoms by name. */
const residuesIn = (structure) =>
  residuesOf(structure).map(({ first, end }) => ({
    ...structure.atoms[first],
    at: Object.fromEntries(
      structure.atoms.slice(first, end).map(({ name }, k) => [name, pointAt(structure.xyz, first + k)]),
    ),
  }));
async function built(inputs, draw = 0) {
  const conformation = conformationOf(inputs, startOf(inputs), draw);
  const { structure } = await readText(modelText(inputs, conformation));
  return { conformation, structure, residues: residuesIn(structure) };
}
const apart = (a, b) => Math.abs(((a - b + 540) % 360) - 180);
const torsionIn = ({ at }, names) => torsionOf(...names.split(' ').map((name) => at[name]));

/** Its bonds and angles, and the hand of each atom that has three neighbours, against the mean of real residues. */
function expectAlike(own, reals) {
  const names = Object.keys(own.at);
  const [{ at }] = reals;
  const expectNear = (measure, tolerance, what) =>
    expect(
      Math.abs(mean(reals.map((real) => ((measure(own) - measure(real) + 540) % 360) - 180))),
      `${own.residueName} ${what}`,
    ).toBeLessThan(tolerance);
  for (const a of names) {
    const bonded = names.filter((b) => b !== a && distance(at[a], at[b]) < 1.75);
    for (const b of bonded) {
      expectNear((one) => distance(one.at[a], one.at[b]), 0.1, `${a}-${b}`);
      for (const c of bonded.filter((other) => other < b))
        expectNear((one) => angleOf(one.at[b], one.at[a], one.at[c]), 12, `${b}-${a}-${c}`);
    }
    if (bonded.length > 2)
      expectNear((one) => torsionIn(one, [a, ...bonded].slice(0, 4).join(' ')), 20, `hand of ${a}`);
  }
}

describeWithShared('nucleotides that are built', () => {
  const files = () => ({
    'rna.cif': readFileSync(shared('structures', '1ehz.cif')),
    'dna.pdb': readFileSync(shared('structures', '1LCD.pdb')),
  });
  const anticodonArm = { subunits: [{ file: 'rna.cif', residues: 'A:27-31,A:39-43' }] };

  it.each([
    ['RNA', 'rna.cif', 'A:27-31,A:39-43', 'ACGU'],
    ['DNA', 'dna.pdb', 'B:2-8', 'ACGT'],
  ])('have the bonds, angles and hands of real %s', async (kind, file, range, letters) => {
    const inputs = await loadSample(
      { subunits: [{ file, residues: range }], links: [{ from: 1, residues: letters }] },
      files(),
    );
    const real = residuesIn((await readText(`${files()[file]}`)).structure).filter(({ at }) => at.P && at["O3'"]);
    const own = (await built(inputs)).residues.filter(({ occupancy }) => occupancy === 0);
    expect(own.map(({ residueName }) => residueName.at(-1)).join('')).toBe(letters);
    const delta = (one) => torsionIn(one, "C5' C4' C3' O3'");
    for (const residue of own) {
      expect(apart(delta(residue), kind === 'RNA' ? 82 : 140)).toBeLessThan(8);
      expectAlike(
        residue,
        real.filter(({ residueName }) => residueName === residue.residueName),
      );
    }
  });

  it.each([0, 1, 2, 3])('close a loop and lead into a 5′ end without a break or a clash, draw %i', async (draw) => {
    const links = [
      { from: 1, to: 1, residues: 'CUGAAGA' },
      { to: 1, residues: 'GGAUCCAG' },
      { from: 1, residues: 'AGGUCA' },
    ];
    const inputs = await loadSample({ ...anticodonArm, links }, files());
    const { conformation, residues } = await built(inputs, draw);
    const chain = residues.filter(({ at }) => at.P);
    expect(chain.map(({ residueNumber }) => residueNumber)).toEqual(Array.from({ length: 31 }, (_, k) => 19 + k));
    chain.slice(1).forEach(({ at }, k) => {
      expect(distance(chain[k].at["O3'"], at.P)).toBeCloseTo(1.6, 0.7);
      for (const oxygen of ['OP1', 'OP2', "O5'"])
        expect(Math.abs(angleOf(chain[k].at["O3'"], at.P, at[oxygen]) - 107)).toBeLessThan(12);
    });
    expect([isStrained(conformation), faultsOf(inputs, conformation).newClashes]).toEqual([false, 0]);
  });

  it('are refused with the way out', async () => {
    const errors = (links, subunits = anticodonArm.subunits) => errorsOf({ subunits, links }, files());
    expect(await errors([{ from: 1, residues: 'ACE' }])).toEqual([
      expect.stringMatching(/nucleic acid, and has "E" at place 3/),
    ]);
    expect(await errors([{ from: 1, to: 2, residues: 'AC' }], [...anticodonArm.subunits, { file: 'u.cif' }])).toEqual([
      expect.stringMatching(/a protein to a nucleic acid/),
    ]);
    const strand = [{ file: 'dna.pdb', residues: 'B' }];
    expect(await errors([{ to: 1, residues: 'GG' }], strand)).toEqual([
      expect.stringMatching(/no phosphate.*"before" to "B:2".*that nucleotide, A/),
    ]);
    const inputs = await loadSample({ subunits: strand, links: [{ to: 1, before: 'B:2', residues: 'GGA' }] }, files());
    expect(
      (await built(inputs)).residues
        .slice(0, 4)
        .map(({ residueName, residueNumber }) => `${residueName} ${residueNumber}`),
    ).toEqual(['DG -1', 'DG 0', 'DA 1', 'DA 2']);
  });
});

describe('glycans that are added', () => {
  const glycosylated = (tree, residue = 'A:60') => loadSample({ glycans: [{ residue, tree }] });

  // As residues, without the water of the reducing end: C68H112N4O49 and C70H116N2O55.
  it.each([
    ['complex', 1769.6],
    ['mannose', 1865.6],
  ])('have the mass of a %s tree', async (tree, mass) => {
    const inputs = await glycosylated(tree);
    const { structure } = await built(inputs);
    const added = massOf(scatterersOf(structure, '').scatterers) - massOf(inputs.subunits[0].scatterers);
    expect(Math.abs(added - mass)).toBeLessThan(2);
  });

  it('have the torsions that crystals show for their linkages, and no clash', async () => {
    // Means of Petrescu et al. (1999): φ is O5–C1–O–Cx, and ψ is C1–O–Cx–C(x−1).
    const linkages = [
      [2, 1, 4, -76, 119],
      [3, 2, 4, -87, 111],
      [4, 3, 3, 72, -121],
      [5, 4, 2, -80, -98],
      [6, 5, 4, -71, 132],
    ];
    const inputs = await glycosylated('complex');
    const models = await Promise.all(Array.from({ length: 12 }, (_, draw) => built(inputs, draw)));
    for (const [child, parent, x, phi, psi] of linkages) {
      const torsions = models.map(({ residues }) => {
        const [own, other] = [child, parent].map((k) => residues[70 + k].at);
        const path = [own.O5, own.C1, other[`O${x}`], other[`C${x}`], other[`C${x - 1}`]];
        return [torsionOf(...path), torsionOf(...path.slice(1))];
      });
      expect(apart(mean(torsions.map(([one]) => one)), phi)).toBeLessThan(22);
      expect(apart(mean(torsions.map(([, one]) => one)), psi)).toBeLessThan(28);
    }
    for (const { conformation, residues } of models) {
      expect(distance(residues[59].at.ND2, residues[71].at.C1)).toBeCloseTo(1.44, 1);
      expect(faultsOf(inputs, conformation)).toMatchObject({ newClashes: 0, brokenBonds: 0 });
    }
  });

  it('go with a flexible asparagine', async () => {
    const inputs = await loadSample({
      links: [{ from: 1, residues: 'RLGNGSGG' }],
      glycans: [{ residue: 'A:75', tree: 'mannose' }],
    });
    const { conformation, residues } = await built(inputs);
    expect(distance(residues[74].at.ND2, residues[79].at.C1)).toBeCloseTo(1.44, 1);
    expect(distance(residues[74].at.CB, residues[74].at.CG)).toBeCloseTo(1.52, 1);
    expect(faultsOf(inputs, conformation)).toMatchObject({ newClashes: 0, brokenBonds: 0 });
  });

  it.each([
    [[{ residue: 'A:61', tree: 'complex' }], /ILE A 61, but needs an asparagine/],
    [[{ residue: 'A:600', tree: 'complex' }], /"A:600", which is no residue/],
    [[{ residue: 'A:60', tree: 'given' }], /has none on the side chain of ASN A 60/],
    [
      [
        { residue: 'A:60', tree: 'complex' },
        { residue: '1/A:60', tree: 'mannose' },
      ],
      /Glycan 2 is on ASN A 60, which another/,
    ],
  ])('are refused where they cannot be: %j', async (glycans, message) =>
    expect(await errorsOf({ glycans })).toEqual([expect.stringMatching(message)]),
  );

  describeWithShared('beside real ones', () => {
    it('have the rings and hands of an antibody’s', async () => {
      const real = residuesIn(
        (await readText(`${gunzipSync(readFileSync(shared('chains', 'igg4', 'igg4.pdb.gz')))}`)).structure,
      );
      const sugarAt = (chain, number) => real.find((one) => one.chain === chain && one.residueNumber === number);
      const own = (await built(await glycosylated('complex'))).residues.slice(71);
      const alike = [
        [1, 'C', 1],
        [3, 'C', 3],
        [4, 'C', 4],
        [5, 'C', 5],
        [6, 'C', 7],
        [10, 'D', 8],
      ];
      for (const [k, chain, number] of alike) {
        const like = sugarAt(chain, number);
        const at = Object.fromEntries(Object.entries(own[k - 1].at).filter(([name]) => like.at[name]));
        expectAlike({ ...own[k - 1], at }, [like]);
      }
    });
  });
});
