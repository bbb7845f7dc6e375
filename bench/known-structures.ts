// Measured X-ray curves in ../shared of rigid samples whose structure is known.
import { readdirSync } from 'node:fs';
import { readUserFile } from '../cli/files';
import type { Curve } from '../core/model/dataset';
import { curveSchema } from '../core/model/settings';
import { constructFacts, loadParticle, type Particle } from '../core/run/fit-structure';
import { loadCurve } from '../core/run/load/load-curve';
import { sharedFile } from './cases';

export interface KnownStructure {
  readonly name: string;
  /** Cross-validation leaves out all the curves of one protein together. */
  readonly protein: string;
  readonly structure: string;
  readonly curve: string;
  readonly assembly?: string;
  /** FoXS's χ², as ../shared/misfits gives it. */
  readonly foxs?: number;
}

const misfit = (name: string, foxs: number): KnownStructure => ({
  name,
  protein: name,
  structure: `misfits/${name}.pdb.gz`,
  curve: `misfits/${name}.dat`,
  foxs,
});

const inFolder = (folder: string): KnownStructure => {
  const name = folder.split('/').at(-1)!;
  return { name, protein: name, structure: `${folder}/reference.pdb.gz`, curve: `${folder}/complex.dat` };
};

const another = (protein: string, structure: string, curve: string): KnownStructure => ({
  name: `${protein}, ${curve}`,
  protein,
  structure,
  curve,
});

export const KNOWN_STRUCTURES: readonly KnownStructure[] = [
  ...Object.entries({ xylanase: 8.7, lysozyme: 11.5, bsa: 7.9, plastocyanin: 3.5, anhydrase: 42.5 })
    .concat(Object.entries({ ribonuclease: 114.1, lair1: 14.7, conalbumin: 1186, p4p6: 17.3 }))
    .map(([name, foxs]) => misfit(name, foxs)),
  { ...misfit('apoferritin', 73.2), structure: 'samples/neutron-fits/2w0o.pdb.gz', assembly: '1' },
  ...['aldolase', 'lactoglobulin', 'nup145', 'paaz'].map((name) => inFolder(`oligomers/${name}`)),
  ...['glucose-isomerase', 'beta-clamp', 'main-protease'].map((name) => inFolder(`cases/${name}`)),
  another('glucose-isomerase', 'cases/glucose-isomerase/reference.pdb.gz', 'curves/gnom5.out'),
  another('lysozyme', 'fits/6lyz.pdb', 'fits/lysozyme.dat'),
  another('lysozyme', 'fits/6lyz.pdb', 'curves/aarhus_flag_column.dat'),
  another('xylanase', 'fits/xylanase.pdb', 'fits/xylanase.dat'),
  another('bsa', 'misfits/bsa.pdb.gz', 'curves/scatter_remark265.dat'),
  another('bsa', 'misfits/bsa.pdb.gz', 'curves/atsas_old_header_footer.dat'),
  another('nup133', 'samples/nup133-ends/3kfo.pdb', 'samples/nup133-ends/nup133.dat'),
];

/** The true complexes of the docking benchmark, made of unbound subunits. Their curves are simulated, and of faultless samples. */
export const unboundComplexes = (): KnownStructure[] =>
  readdirSync(sharedFile('docking/cases')).map((name) => inFolder(`docking/cases/${name}`));

export async function loadKnown(
  { structure, curve, assembly }: Pick<KnownStructure, 'structure' | 'curve' | 'assembly'>,
  qMax?: number,
): Promise<{ particle: Particle; curve: Curve }> {
  const particle = await loadParticle(sharedFile(structure), readUserFile, 'first', assembly);
  const settings = curveSchema.parse({ file: sharedFile(curve), qMax });
  return { particle, curve: await loadCurve(settings, readUserFile, constructFacts(particle)) };
}
