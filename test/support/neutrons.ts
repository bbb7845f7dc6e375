// Neutron scattering lengths in fm, written out apart from the product's own, and a contrast series made with them.
import { subunitFromStructure } from '../../core/run/load/load-subunit';
import { bytesOf, curveText, gaussians } from './curves';
import { debyeSum } from './debye';
import { lump } from './problems';

const [H, D] = [-3.739, 6.671];
const HEAVY = { C: 6.646, N: 9.36, O: 5.803, S: 2.847, P: 5.13 };
/** To hydrogen, in Å. */
const BONDS = { C: 1.04, N: 1.02, O: 0.97, S: 1.36, P: 1.38 };

export const waterLengthDensity = (d2o) => 0.0334 * (HEAVY.O + 2 * (d2o * D + (1 - d2o) * H));

export function scatteringLength({ element, hydrogens, amide }, d2o, deuteration, s) {
  const heavy = element === 'C' ? deuteration : amide ? 0.9 * d2o : d2o;
  const phase = s * BONDS[element];
  return HEAVY[element] + hydrogens * (heavy * D + (1 - heavy) * H) * (phase ? Math.sin(phase) / phase : 1);
}

const [DEUTERATION, APART] = [0.75, 17];

/**
 * A light lump beside a deuterated one, as files. Their curves are Debye sums with no hydration layer, on one scale, over an
 * incoherent background. The whole is matched near 66% D2O.
 */
export async function labelledPair(fractions, { volume = 1, background = 0.02, settings = {} } = {}) {
  const texts = [lump(40), lump(25)];
  const bodies = await Promise.all(texts.map((text) => subunitFromStructure(bytesOf(text), 'lump.pdb', {})));
  const groups = bodies.flatMap(({ scatterers }, i) =>
    scatterers.groups.map((group) => ({ ...group, deuteration: i * DEUTERATION })),
  );
  const kind = bodies.flatMap(({ scatterers }, i) =>
    [...scatterers.kind].map((k) => k + i * bodies[0].scatterers.groups.length),
  );
  const xyz = bodies.flatMap(({ scatterers, centre }, i) =>
    [...scatterers.xyz].map((x, k) => x - centre[k % 3] + (k % 3 === 2 ? i * APART : 0)),
  );
  const q = Array.from({ length: 50 }, (_, i) => 0.012 + 0.006 * i);
  const intensityAt = (d2o) => {
    const dummy = (group, s) => group.volume * Math.exp((-s * s * group.volume ** (2 / 3)) / (4 * Math.PI));
    const excess = (k, s) =>
      scatteringLength(groups[k], d2o, groups[k].deuteration, s) -
      volume * waterLengthDensity(d2o) * dummy(groups[k], s);
    return debyeSum(xyz, kind, excess, q).map((value) => value / 1e6);
  };
  const curves = fractions.map((d2o, i) => {
    const [deviate, exact] = [gaussians(i + 1), intensityAt(d2o)];
    const sigma = exact.map((value) => 0.01 * value + 2e-4);
    return curveText({ q, sigma, intensity: exact.map((value, k) => value + background + sigma[k] * deviate()) });
  });
  const project = {
    subunits: [
      { file: 'light.pdb', start: 'origin', movement: 'F' },
      { file: 'heavy.pdb', position: [0, 0, APART], deuteration: DEUTERATION },
    ],
    curves: fractions.map((d2o, i) => ({ file: `${i + 1}.dat`, radiation: 'neutron', d2o })),
    solvent: { contrast: 0 },
    penalties: { interface: 0, cross: 0, disconnectivity: 0 },
    ...settings,
  };
  const files = Object.fromEntries(curves.map((text, i) => [`${i + 1}.dat`, text]));
  return { project, files: { ...files, 'light.pdb': texts[0], 'heavy.pdb': texts[1] } };
}

/** SASREFCV's answers and lists for the pair at three contrasts. */
export const SASREFCV_LISTS = {
  'cv.ans': 'U\npair\nA labelled pair\nP1\ncurves.con\n\nsubunits.con\ntable.con\n\nU\n',
  'curves.con': '3\n1.dat 0.0 P1 1 1.00 0 1.00 y\n2.dat 0.42 P1 1 1.00 0 2.00 y\n3.dat 1.0 P1 1 0.8 0 1.00 y\n',
  'subunits.con': '2\nlight.pdb y y P1\nheavy.pdb y n P1\n',
  'table.con': '0 0.75\n0 0.75\n0 0.75\n',
};
