// One structure's scattering curve, fitted to data if there are any.
import { adviceInWords, gradeInWords } from '../analysis/cause-words';
import { diagnose, type Subject } from '../analysis/diagnose-fit';
import { lowChi2Warnings } from '../analysis/model-warnings';
import type { Verdict } from '../formats/project/summary';
import { chainsOf } from '../formats/structure/model-layout';
import type { StructureChoice } from '../formats/structure/read-structure';
import { dotProduct } from '../maths/numbers';
import { gyrationRadius } from '../maths/points';
import type { Curve, Neutrons } from '../model/dataset';
import { errorOf, naming, Refusal, type Diagnostic } from '../model/diagnostics';
import { DEFAULT_PARAMETERS } from '../model/parameters';
import { inParts, massOf, type Scatterers } from '../model/scatterers';
import type { CurveSettings, SolventSettings } from '../model/settings';
import { runsOf } from '../model/structure/residues';
import type { Structure } from '../model/structure/structure';
import { contrastOf, matchPointOf, showsWhole } from '../scattering/contrast';
import { interpolationWeights } from '../scattering/q-grid';
import { intensityIn, startingSolvent } from '../scattering/solvent';
import { reachOf } from '../target/discrepancy';
import { fitInSolvent, limitingRg, measurementOf, particleIntensities, type CurveFit } from '../target/fit-curve';
import { solventPrior } from '../target/fit-solvent';
import type { ReadFile } from './load/file-cache';
import { loadCurve, type ConstructFacts } from './load/load-curve';
import { subunitFromStructure } from './load/load-subunit';

export interface Particle {
  readonly structure: Structure;
  readonly scatterers: Scatterers;
  readonly diagnostics: readonly Diagnostic[];
  /** Absent for X-rays. */
  readonly neutrons?: Neutrons;
}

/** As in a search's verdict. There is advice only where there is a cause. */
export type FitVerdict = Required<Pick<Verdict, 'fit' | 'explanation' | 'causes'>> & Pick<Verdict, 'advice'>;

/** Of the whole structure, or of the chains that are named. */
export type Deuteration = number | Readonly<Record<string, number>>;

export async function loadParticle(
  path: string,
  read: ReadFile,
  models: StructureChoice['models'],
  assembly?: string,
): Promise<Particle> {
  return subunitFromStructure(await read(path), path, { models, assembly });
}

/** The particle as neutrons see it. A chain's deuteration holds for its copies too: "A" stands for "A-2" and "A-3". */
export function inHeavyWater(
  particle: Particle,
  file: string,
  { d2o, exchange, deuteration = 0 }: Omit<Neutrons, 'deuteration'> & { deuteration?: Deuteration },
): Particle {
  if (typeof deuteration === 'number') return { ...particle, neutrons: { d2o, exchange, deuteration: [deuteration] } };
  const [given, chains] = [new Map(Object.entries(deuteration)), chainsOf(particle.structure)];
  const chain = [...given.keys()].find((name) => !chains.includes(name));
  if (chain !== undefined) throw new Refusal(errorOf('no-such-chain', { file, chain, chains: chains.slice(0, 30) }));
  const ofChain = new Map(chains.map((name) => [name, given.get(name) ?? given.get(name.replace(/-\d+$/, '')) ?? 0]));
  const levels = [...new Set(ofChain.values())];
  const heavy = particle.structure.atoms.filter(({ element }) => element !== 'H');
  const partOf = heavy.map((atom) => levels.indexOf(ofChain.get(atom.chain)!));
  return {
    ...particle,
    scatterers: inParts(particle.scatterers, partOf),
    neutrons: { d2o, exchange, deuteration: levels },
  };
}

/** In 10⁻⁶ Å⁻², and as a D2O fraction. Undefined for X-rays. */
export function contrastFacts({
  scatterers,
  neutrons,
}: Particle): { contrast: number; matchPoint: number } | undefined {
  return neutrons && { contrast: contrastOf([scatterers], neutrons), matchPoint: matchPointOf([scatterers], neutrons) };
}

/** What a particle says about its curve. Each chain has a contrast of its own, as protein and RNA have. */
export function constructFacts({ structure, scatterers, neutrons }: Particle): ConstructFacts {
  const expectedRg = gyrationRadius(scatterers.xyz);
  if (!neutrons) return { expectedRg };
  const heavy = structure.atoms.filter(({ element }) => element !== 'H');
  const chains = runsOf(heavy, (a, b) => a.chain === b.chain).map(({ first, end }) =>
    scatterers.kind.subarray(first, end),
  );
  // A chain of a few ions or sugars does not count.
  const longest = chains.reduce((most, { length }) => Math.max(most, length), 0);
  const large = chains.filter(({ length }) => length >= longest / 10);
  const contrasts = large.map((kind) => contrastOf([{ ...scatterers, kind }], neutrons));
  return { expectedRg, neutrons, nearMatch: !showsWhole(contrasts) };
}

export const subjectOf = (scatterers: Scatterers, chains: readonly string[], solvent: SolventSettings): Subject => ({
  parts: [scatterers],
  mass: massOf(scatterers),
  rg: gyrationRadius(scatterers.xyz),
  isComplex: chains.length > 1,
  isRigid: true,
  solvent,
});

export async function fitToCurve(
  particle: Particle,
  settings: CurveSettings,
  read: ReadFile,
  solvent: SolventSettings,
): Promise<CurveFit & { curve: Curve; verdict: FitVerdict }> {
  const { scatterers, structure } = particle;
  const curve = await loadCurve(settings, read, constructFacts(particle));
  const { qGrid, partials } = particleIntensities(scatterers, reachOf(curve), curve.neutrons);
  const measurement = measurementOf(curve, qGrid);
  const [fitted] = fitInSolvent([{ ...measurement, components: [partials] }], solventPrior(solvent, [scatterers])).fits;
  const doubts = lowChi2Warnings(curve, fitted.quality.chi2).map((found) => naming(curve.file, found));
  const diagnostics = [...particle.diagnostics, ...curve.diagnostics, ...fitted.diagnostics, ...doubts];
  const subject = subjectOf(scatterers, chainsOf(structure), solvent);
  const diagnosis = diagnose(measurement, fitted, subject, DEFAULT_PARAMETERS);
  const { grade, causes } = diagnosis;
  const explanation = `The model ${gradeInWords(diagnosis, fitted)}.`;
  const verdict = {
    fit: grade,
    explanation,
    causes: [...causes],
    ...(causes.length > 0 && { advice: adviceInWords(causes) }),
  };
  return { ...fitted, curve, diagnostics, verdict };
}

/** In electrons or fm squared, at evenly spaced q from 0 to `qMax`; parameters left to be fitted take their usual values. */
export function computedCurve(
  { scatterers, neutrons }: Particle,
  qMax: number,
  points: number,
  solvent: SolventSettings,
): { q: number[]; intensity: number[]; rg: number } {
  const { qGrid, partials } = particleIntensities(scatterers, qMax, neutrons);
  const atKnots = intensityIn(startingSolvent(solvent), partials);
  const q = Array.from({ length: points }, (_, i) => (i * qMax) / (points - 1));
  const intensity = interpolationWeights(
    qGrid,
    q.map((at) => [[at, 1]]),
  ).map((row) => dotProduct(row, atKnots));
  return { q, intensity, rg: limitingRg(qGrid, atKnots) };
}
