// Small problems that need no file: helices, and the curve of a sphere of their size. Between them they use every kernel.
import { formatStructure } from '../../formats/structure/write-mmcif';
import { neighbourSearch } from '../../maths/neighbours';
import { keyFor, randomStream } from '../../maths/random';
import { buildLink } from '../../model/flexible/build-link';
import { structureOfLink } from '../../model/flexible/conformation';
import { ANY_ANCHOR, POLYPEPTIDE } from '../../model/flexible/polypeptide';
import type { Inputs } from '../../model/inputs';
import { projectSchema } from '../../model/settings';
import type { Structure } from '../../model/structure/structure';
import { loadInputs } from '../load/load-inputs';

const SEQUENCE = 'SEELLKKAEELYKRWAEMLQKFNDAIRKLG';
/** In degrees: φ, ψ and ω. */
const HELIX = [-60, -45, 180];

export function helix(): Structure {
  const link = { residues: [...SEQUENCE].map((letter) => POLYPEPTIDE.names[letter]) };
  const torsions = [HELIX[1], 180, ...link.residues.flatMap(() => HELIX), HELIX[0]];
  const nothing = new Float64Array();
  const growth = { ...link, from: ANY_ANCHOR, obstacles: neighbourSearch(nothing, 1), isExact: true };
  const built = structureOfLink(link, buildLink({ ...growth, random: randomStream(keyFor(0)) }, nothing, torsions).xyz);
  return { ...built, atoms: built.atoms.map((atom) => ({ ...atom, occupancy: 1 })) };
}

/** In Å. */
const RADIUS = 22;

function sphereCurve(): string {
  const rows = Array.from({ length: 100 }, (_, i) => {
    const q = 0.01 + 0.002 * i;
    const intensity =
      0.002 + ((3 * (Math.sin(q * RADIUS) - q * RADIUS * Math.cos(q * RADIUS))) / (q * RADIUS) ** 3) ** 2;
    return `${q} ${intensity} ${0.02 * intensity}`;
  });
  return rows.join('\n');
}

const [TWO, CURVE] = [[{ file: 'helix.cif' }, { file: 'helix.cif', position: [12, 0, 0] }], { file: 'sphere.dat', unit: '1/A' }]; // prettier-ignore

/** By what each tries. */
export const SAMPLES = {
  'rigid bodies and docking scans': { subunits: TWO, symmetry: 'P2', curves: [CURVE] },
  mixtures: { subunits: TWO, curves: [{ ...CURVE, components: [{}, { subunits: [1] }] }] },
  'flexible chains': { subunits: TWO, links: [{ from: 1, to: 2, residues: 'GSGEKPAGSG' }], curves: [CURVE] },
};

export function loadSample(name: keyof typeof SAMPLES): Promise<Inputs> {
  const textOf = (path: string): string => (path === CURVE.file ? sphereCurve() : formatStructure(helix()));
  const project = projectSchema.parse({ ...SAMPLES[name], search: { seed: 1 } });
  return loadInputs(project, async (path) => new TextEncoder().encode(textOf(path)));
}
