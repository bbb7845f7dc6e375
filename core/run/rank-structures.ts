// Many finished models against one curve: each alone, and then their best mixture.
import { findingsOn, needsMixture, standingsOf, type Standing } from '../analysis/compare-structures';
import { diagnose } from '../analysis/diagnose-fit';
import { lowChi2Warnings } from '../analysis/model-warnings';
import { isUserError, UserError } from '../errors';
import { baseName } from '../formats/names';
import type { FitQuality } from '../formats/project/summary';
import { chainsOf } from '../formats/structure/model-layout';
import { readEachModel, readStructure } from '../formats/structure/read-structure';
import { gyrationRadius } from '../maths/points';
import type { Curve } from '../model/dataset';
import { distinct, naming, warningOf, type Diagnostic } from '../model/diagnostics';
import { LIMITS } from '../model/limits';
import { DEFAULT_PARAMETERS } from '../model/parameters';
import { massOf } from '../model/scatterers';
import type { CurveSettings, SolventSettings } from '../model/settings';
import { scatterersOf } from '../scattering/atomic-groups';
import type { QGrid } from '../scattering/q-grid';
import { reachOf } from '../target/discrepancy';
import {
  fitInSolvent,
  gridHolding,
  guinierRgOf,
  intensitiesOn,
  measurementOf,
  type CurveFit,
} from '../target/fit-curve';
import { fitMixture } from '../target/fit-mixture';
import { solventPrior } from '../target/fit-solvent';
import { quoted } from '../wording';
import { constructFacts, inHeavyWater, subjectOf, type Deuteration, type Particle } from './fit-structure';
import type { ReadFile } from './load/file-cache';
import { loadCurve, type ConstructFacts } from './load/load-curve';

export interface RankRequest {
  readonly files: readonly string[];
  readonly curve: CurveSettings;
  readonly solvent: SolventSettings;
  /** The MODELs of a file are one assembly. By default each is scored alone. */
  readonly allModels?: boolean;
  readonly deuteration?: Deuteration;
}

export interface RankedStructure extends FitQuality, Standing {
  readonly file: string;
  /** Counted from 1, where its file has several. */
  readonly model?: number;
  /** Short, and unlike the others'. */
  readonly name: string;
  readonly massKDa: number;
  /** In Å, of the atoms alone. `rg` is that of the fit, which has the hydration layer and depends on the data's Guinier range. */
  readonly atomsRg: number;
}

/** The models and the fractions are in the order given. */
export interface Ranking {
  readonly models: RankedStructure[];
  /** `needed`: it fits better than the best model, beyond chance. */
  readonly mixture: FitQuality & { fractions: number[]; needed: boolean };
  readonly findings: string[];
  readonly curve: Curve;
  /** At the curve's points: one for each model, and then the mixture's. */
  readonly fits: Float64Array[];
  readonly diagnostics: Diagnostic[];
}

/** It keeps no `structure`, which takes most of the memory. */
interface Candidate extends Omit<Particle, 'structure'>, Pick<RankedStructure, 'file' | 'model'> {
  readonly facts: ConstructFacts;
  readonly chains: readonly string[];
}

async function candidatesIn(
  file: string,
  { curve: { d2o }, solvent, allModels, deuteration }: RankRequest,
  read: ReadFile,
): Promise<Candidate[]> {
  const bytes = await read(file);
  const readings = allModels ? [await readStructure(bytes, file, { models: 'all' })] : await readEachModel(bytes, file);
  return readings.map(({ structure, diagnostics: ofFile }, i) => {
    const [{ scatterers, diagnostics }, chains] = [scatterersOf(structure, file), chainsOf(structure)];
    let particle: Particle = { structure, scatterers, diagnostics: [...ofFile, ...diagnostics] };
    // A part of a complex may lack the labelled chain.
    const own =
      typeof deuteration === 'object'
        ? Object.fromEntries(Object.entries(deuteration).filter(([chain]) => chains.includes(chain)))
        : deuteration;
    if (d2o !== undefined)
      particle = inHeavyWater(particle, file, { d2o, exchange: solvent.exchange, deuteration: own });
    const kept = { scatterers: particle.scatterers, neutrons: particle.neutrons, diagnostics: particle.diagnostics };
    return { ...kept, file, model: readings.length > 1 ? i + 1 : undefined, facts: constructFacts(particle), chains };
  });
}

async function loadCandidates(request: RankRequest, read: ReadFile): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  for (const file of request.files) {
    candidates.push(...(await candidatesIn(file, request, read)));
    if (candidates.length > LIMITS.rankedModels)
      throw new UserError(
        `With ${file} there are more than ${LIMITS.rankedModels} models, which is the limit. Rank them in parts.`,
      );
  }
  if (candidates.length === 0) throw new UserError('There are no models to rank. Give PDB or mmCIF files.');
  const named = typeof request.deuteration === 'object' ? Object.keys(request.deuteration) : [];
  const absent = named.find((chain) => !candidates.some(({ chains }) => chains.includes(chain)));
  if (absent !== undefined) throw new UserError(`No model has a chain ${quoted(absent)} to deuterate. Check its name.`);
  return candidates;
}

/** The unit is judged by the model that is nearest in size, so that one odd model among them cannot change it. */
function curveFor(candidates: readonly Candidate[], settings: CurveSettings, read: ReadFile) {
  const { facts } = candidates.reduce((a, b) => (b.scatterers.kind.length > a.scatterers.kind.length ? b : a));
  return loadCurve(settings, read, { ...facts, possibleRgs: candidates.map((one) => one.facts.expectedRg!) });
}

/** Names a model that is too wide to be scored. */
function gridFor(candidates: readonly Candidate[], curve: Curve): QGrid {
  const grids = candidates.map(({ file, model, scatterers }) => {
    try {
      return gridHolding([scatterers], reachOf(curve));
    } catch (error) {
      throw isUserError(error) ? new UserError(`${file}${model ? `, model ${model}` : ''}: ${error.message}`) : error;
    }
  });
  return grids.reduce((a, b) => (b.diameter > a.diameter ? b : a));
}

/** A hundred predictions of one protein would give each warning a hundred times. */
function summarised(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const warnings = distinct(diagnostics.filter(({ severity }) => severity === 'warning'));
  return [...new Set(warnings.map(({ code }) => code))].map((code) => {
    const [first, ...others] = warnings.filter((warning) => warning.code === code);
    return others.length > 0 ? warningOf('and-others', { text: first.message, count: others.length }) : first;
  });
}

/** `onProgress` is told how many of the models have been scored. */
export async function rankStructures(
  request: RankRequest,
  read: ReadFile,
  onProgress?: (done: number, total: number) => void,
): Promise<Ranking> {
  const candidates = await loadCandidates(request, read);
  const curve = await curveFor(candidates, request.curve, read);
  const all = candidates.map(({ scatterers }) => scatterers);
  const measurement = measurementOf(curve, gridFor(candidates, curve));
  const shortNames = new Set(request.files.map(baseName)).size === new Set(request.files).size;
  const scored = candidates.map(({ file, model, scatterers, neutrons }, i) => {
    onProgress?.(i, candidates.length);
    const [partials] = intensitiesOn(measurement.qGrid, scatterers, [neutrons]);
    const observed = { ...measurement, components: [partials] };
    const [fit] = fitInSolvent([observed], solventPrior(request.solvent, [scatterers])).fits;
    const name = `${shortNames ? baseName(file) : file}${model ? ` model ${model}` : ''}`;
    return { file, model, name, partials, fit, mass: massOf(scatterers) };
  });
  const standings = standingsOf(
    curve,
    scored.map(({ fit }) => fit),
  );
  const first = standings.findIndex(({ rank }) => rank === 1);
  const best = scored[first].fit;
  const [partials, masses] = [scored.map((one) => one.partials), scored.map(({ mass }) => mass)];
  const [mixed] = fitMixture([measurement], [partials], masses, solventPrior(request.solvent, all)).fits;
  // The priors on the solvent can leave a mixture a little behind its best component.
  const mixture =
    mixed.robustChi2 < best.robustChi2 ? mixed : { ...best, fractions: scored.map((_, i) => Number(i === first)) };
  const subject = subjectOf(all[first], candidates[first].chains, request.solvent);
  const ofFit = [...best.diagnostics, ...lowChi2Warnings(curve, best.quality.chi2)].map((found) =>
    naming(curve.file, found),
  );
  // A model that fits badly needs a large constant, which is no part of its size.
  const qualityOf = ({ fit, quality }: CurveFit): FitQuality => ({
    ...quality,
    rg: guinierRgOf(curve, fit, quality.constant) ?? quality.rg,
  });
  return {
    models: scored.map(({ file, model, name, fit, mass }, i) => ({
      file,
      model,
      name,
      ...qualityOf(fit),
      massKDa: mass / 1000,
      atomsRg: gyrationRadius(all[i].xyz),
      ...standings[i],
    })),
    mixture: { ...qualityOf(mixture), fractions: mixture.fractions, needed: needsMixture(best, mixture) },
    findings: findingsOn(
      scored.map((one, i) => ({ ...one, ...standings[i] })),
      mixture,
      (fit) =>
        diagnose(
          measurement,
          fit,
          fit === best ? subject : { ...subject, mass: undefined, isRigid: false },
          DEFAULT_PARAMETERS,
        ),
    ),
    curve,
    fits: [...scored.map(({ fit }) => fit.fit), mixture.fit],
    diagnostics: [...curve.diagnostics, ...summarised(candidates.flatMap(({ diagnostics }) => diagnostics)), ...ofFit],
  };
}
