// Flexible samples on the kernel of chains, on this thread.
import { resultWords, rowOf } from '../../core/backends/chains/chain-backend';
import { prepareChains } from '../../core/backends/chains/chain-problem';
import { loadChainKernel } from '../../core/backends/chains/cpu-chains';
import { packChains } from '../../core/backends/chains/pack-chains';
import { formatStructure } from '../../core/formats/structure/write-mmcif';
import { neighbourSearch } from '../../core/maths/neighbours';
import { keyFor, randomStream } from '../../core/maths/random';
import { buildLink } from '../../core/model/flexible/build-link';
import { conformationOf, structureOfLink } from '../../core/model/flexible/conformation';
import { POLYMERS } from '../../core/model/flexible/links';
import { bentBy } from '../../core/model/flexible/skeleton';
import { planned } from '../../core/model/plan';
import { undocked } from '../../core/run/workers/open-chains';
import { particleOf } from '../../core/scattering/assemble';
import { dummyFormFactor, groupFormFactor } from '../../core/scattering/form-factors';
import { groupLength, waterDensity } from '../../core/scattering/scattering-lengths';
import { drawRuns } from '../../core/search/chains/pool';
import { bareChain } from '../../core/setup/bare-sequence';
import { bytesOf } from './curves';
import { debyeSum } from './debye';
import { loadSample } from './samples';

export const FREE = { mutations: 300, successes: 300, sizes: [0.6, 1], stiffness: [1, 1], scatters: true };
/** As a plain Debye sum has it. */
export const DRY = { volume: 1, radius: 1, contrast: 0 };
/** Human α-synuclein, UniProt P37840. */
export const SYNUCLEIN =
  'MDVFMKGLSKAKEGVVAAAEKTKQGVAEAAGKTKEGVLYVGSKTKEGVVHGVATVAEKTKEQVTNVGGAVVTGVTAVAQKTVEGAGSIAAATGFVKKDQLGKNEEGAPQEGILEDMPVDPDNEAYEMPSEEGYQDYEPEA';

const TWO = [{ file: 'u.cif' }, { file: 'u.cif' }];
export const LINKED = { subunits: TWO, links: [{ from: 1, to: 2, residues: 'RLRGGSGSEKPAGS' }], solvent: DRY };
const ANY = { file: 'any.dat', unit: '1/A' };

export function bareSample(letters, settings = {}, files = {}) {
  const { file, links } = bareChain([{ name: 'chain.fasta', bytes: bytesOf(`>chain\n${letters}\n`) }]);
  return loadSample(
    { subunits: [{ file: file.name }], links, solvent: DRY, ...settings },
    { [file.name]: file.bytes, ...files },
  );
}

/** A file with a short strand that is built with nothing in its way. */
export function strandText(polymer, letters) {
  const anchor = {
    name: '',
    polymer: POLYMERS[polymer],
    atoms: { "C4'": [0, 0, 0], "C3'": [1.52, 0, 0], "O3'": [2.04, 1.32, 0] },
  };
  const [link, nothing] = [
    { polymer, residues: [...letters].map((one) => POLYMERS[polymer].names[one]) },
    new Float64Array(),
  ];
  const growth = { ...link, from: anchor, obstacles: neighbourSearch(nothing, 1), random: randomStream(keyFor(1)) };
  const built = structureOfLink(link, buildLink(growth, nothing).xyz);
  return formatStructure({ ...built, atoms: built.atoms.map((atom) => ({ ...atom, occupancy: 1 })) });
}

const strands = (polymer, settings = {}) =>
  loadSample(
    {
      subunits: [{ file: 's.cif' }, { file: 's.cif' }],
      links: [
        { from: 1, to: 2, residues: 'AGUCAGAU' },
        { to: 1, residues: 'GGACU' },
        { from: 2, residues: 'CAUG' },
      ],
      ...{ solvent: DRY, ...settings },
    },
    { 's.cif': strandText(polymer, 'GCAUGC') },
  );
const GLYCOSYLATED = {
  ...{ subunits: TWO, links: [{ from: 1, to: 2, residues: 'RLNGSGSEKNATS' }], solvent: DRY },
  glycans: ['1/A:60', '2/A:25', '1/A:74', '1/A:81'].map((residue, k) => ({
    residue,
    tree: k % 2 ? 'mannose' : 'complex',
  })),
};
const HEAVY_WATER = { curves: [{ ...ANY, radiation: 'neutron', d2o: 1 }] };

export const SAMPLES = {
  rna: () => strands('RNA'),
  dna: () => strands('DNA', HEAVY_WATER),
  glycans: () => loadSample(GLYCOSYLATED),
  'glycans in D2O': () => loadSample({ ...GLYCOSYLATED, ...HEAVY_WATER }),
  linker: () => loadSample(LINKED),
  tail: () => loadSample({ links: [{ to: 1, residues: SYNUCLEIN.slice(0, 40) }], solvent: DRY }),
  dimer: () =>
    loadSample({
      ...LINKED,
      symmetry: 'P2',
      subunits: [{ file: 'u.cif', movement: 'F', position: [15, 0, 0] }, TWO[1]],
    }),
  neutrons: () => loadSample({ ...LINKED, ...HEAVY_WATER }),
  mixture: () =>
    loadSample({
      ...{ ...LINKED, symmetry: 'P3', subunits: [{ file: 'u.cif', movement: 'F', position: [20, 0, 0] }, TWO[1]] },
      curves: [{ ...ANY, components: [{}, { symmetry: 'P1' }] }, ANY],
    }),
  ring: () =>
    loadSample(
      {
        subunits: [{ file: 'u.cif', residues: '1-17,35-71' }],
        links: [
          { from: 1, to: 1, residues: 'EPSDTIENVKAKIQDKE' },
          { from: 1, residues: 'RLRGGKSGK' },
        ],
        crossLinks: { file: 'x.csv', limit: 8 },
      },
      { 'x.csv': 'Protein1,Residue1,Protein2,Residue2\nu,6,u,80\n' },
    ),
};

export async function chainCase(given, overrides = {}) {
  const inputs = planned(given, overrides);
  const problem = prepareChains(inputs, undocked(inputs));
  const packed = packChains(problem);
  const kernel = await loadChainKernel(packed);
  const cpu = { bend: async (batch, leg) => kernel(batch, leg) };
  const [words, torsions, [{ neutrons, assembly }]] = [
    resultWords(packed),
    problem.skeleton.torsions.length,
    inputs.curves,
  ];
  const lengthOf = (group, s) =>
    neutrons
      ? groupLength(group, neutrons, s) - waterDensity(neutrons.d2o) * dummyFormFactor(group, s)
      : groupFormFactor(group, s) - 0.334 * dummyFormFactor(group, s);
  return {
    ...{ inputs, problem, packed, cpu },
    /** Independent members of a pool. */
    async drawn(count) {
      const own = planned(given, { ...overrides, 'chains.walkers': Math.max(8, count), 'chains.snapshots': 2 });
      const [run] = await drawRuns({ inputs: own, problem, packed, backend: cpu }, [1], undefined, () => {});
      return Array.from({ length: count }, (_, i) => run.kept - 1 - i).map((i) => ({
        angles: rowOf(run.angles, i, torsions),
        result: rowOf(run.results, i, words),
      }));
    },
    atomsAt(angles) {
      const { poses, templates } = bentBy(problem.skeleton, inputs.links, angles);
      return particleOf(
        inputs,
        assembly,
        conformationOf(inputs, poses, 0, templates, () => true),
        !!neutrons,
      );
    },
    debyeAt: ({ xyz, kind, groups }, q) => debyeSum(xyz, kind, (k, s) => lengthOf(groups[k], s), q),
  };
}
