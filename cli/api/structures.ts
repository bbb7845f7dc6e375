// The API's work on finished structures: reading, fitting, ranking and refining them.
import { UserError } from '../../core/errors';
import type { FitQuality } from '../../core/formats/project/summary';
import { remarksOf } from '../../core/model/diagnostics';
import type { AngularUnit, Project, SolventSettings } from '../../core/model/settings';
import { contrastFacts, fitToCurve, inHeavyWater, loadParticle, type FitVerdict } from '../../core/run/fit-structure';
import { rankStructures, type RankedStructure } from '../../core/run/rank-structures';
import { modelsAmong, readerOf } from '../../core/setup/given-files';
import { filesAt, readUserFile } from '../files';
import { factsOf, inspect as inspectFile } from '../inspect';
import { makeRefinement } from '../refine';
import { checked, loadProject, runProject, type RunOptions, type RunResult } from './projects';

export interface FitOptions {
  /** In 1/Å, like `qMax`, whatever the file's unit. */
  qMin?: number;
  qMax?: number;
  unit?: AngularUnit | 'auto';
  /** Whether a constant is fitted. It is by default. */
  constant?: boolean;
  solvent?: Partial<Omit<SolventSettings, 'layer'>>;
  /** Of a file with several MODELs, read the first (the default) or all. */
  models?: 'first' | 'all';
  /** A biological assembly that the file describes, to be built from its first model. */
  assembly?: string;
  /** The fraction of D2O in the solvent. With it the curve is of neutrons, and the next three apply. */
  d2o?: number;
  /** A fraction for the whole structure, or for each chain that is named. */
  deuteration?: number | Record<string, number>;
  /** Whether a resolution in the file smears the model. It does by default. */
  resolution?: 'file' | 'none';
  /** Δλ/λ, as a full width at half maximum. */
  wavelengthSpread?: number;
}

export interface StructureFit extends FitQuality {
  /** In 1/Å: the points that were fitted. `intensity`, `sigma` and `fit` have a value for each. */
  q: number[];
  intensity: number[];
  sigma: number[];
  fit: number[];
  /** The unit in which the file was read. */
  unit: AngularUnit;
  /** For neutrons: the mean contrast in 10⁻⁶ Å⁻², and the D2O fraction at which it vanishes. */
  contrast?: number;
  matchPoint?: number;
  /** How well it fits, and what would explain the rest. */
  verdict: FitVerdict;
  notes: string[];
}

export interface RankResult {
  /** In the order of their files. Each has its `rank`. */
  models: RankedStructure[];
  /** `fractions` has one for each model. It is `needed` if it fits better than the best model, beyond chance. */
  mixture: FitQuality & { fractions: number[]; needed: boolean };
  findings: string[];
  notes: string[];
  warnings: string[];
}

export interface RefineOptions extends Omit<FitOptions, 'models' | 'assembly' | 'deuteration'>, RunOptions {
  /** For neutrons: one fraction for the whole structure. */
  deuteration?: number;
  search?: Pick<Partial<Project['search']>, 'seed' | 'threads' | 'maxSeconds'>;
  modelFormat?: Project['modelFormat'];
}

/** As `rigidsas inspect --json` prints it. The other fields depend on its `kind`. */
export interface Inspected {
  kind: string;
  notes: string[];
  warnings: string[];
  [fact: string]: unknown;
}

/** The curve and the solvent that the options stand for. */
function settingsFor(
  curve: string,
  { models, solvent, deuteration, ...measured }: Omit<FitOptions, 'assembly'>,
): Project {
  const { d2o, resolution, wavelengthSpread } = measured;
  const levels =
    typeof deuteration === 'object'
      ? Object.values(deuteration)
      : deuteration === undefined
        ? undefined
        : [deuteration];
  const settings = checked({
    subunits: [{ file: '-', models }],
    curves: [{ ...measured, file: curve, radiation: d2o === undefined ? 'xray' : 'neutron', deuteration: levels }],
    solvent,
  });
  if (d2o === undefined && (levels || resolution || wavelengthSpread))
    throw new UserError(
      'deuteration, resolution and wavelengthSpread are for neutrons. Give d2o too: 0 for H₂O, up to 1 for pure D₂O.',
    );
  return settings;
}

/** Shows how a file or a project is read, as `rigidsas inspect` does. */
export async function inspect(path: string, options?: { radiation?: 'xray' | 'neutron' }): Promise<Inspected> {
  checked({ curves: [{ file: path, radiation: options?.radiation }] });
  return JSON.parse(JSON.stringify(factsOf(await inspectFile(path, options?.radiation))));
}

/** Fits the scattering of a PDB or mmCIF file to a curve, as `rigidsas fit` does. */
export async function fitStructure(structure: string, curve: string, options?: FitOptions): Promise<StructureFit> {
  const { assembly, ...others } = options ?? {};
  const [{ deuteration, d2o }, settings] = [others, settingsFor(curve, others)];
  const read = await loadParticle(structure, readUserFile, settings.subunits[0].models, assembly?.toString());
  const particle =
    d2o === undefined ? read : inHeavyWater(read, structure, { d2o, deuteration, exchange: settings.solvent.exchange });
  const fitted = await fitToCurve(particle, settings.curves[0], readUserFile, settings.solvent);
  const { q, intensity, sigma, unit } = fitted.curve;
  const { quality, fit, diagnostics } = fitted;
  return {
    ...quality,
    q: [...q],
    intensity: [...intensity],
    sigma: [...sigma],
    fit: [...fit],
    unit,
    verdict: fitted.verdict,
    ...contrastFacts(particle),
    ...remarksOf(diagnostics),
  };
}

/** Scores finished models against a curve and fits their best mixture, as `rigidsas rank` does. Folders and zips stand for their models. */
export async function rank(
  curve: string,
  structures: string[],
  options?: Omit<FitOptions, 'assembly'>,
): Promise<RankResult> {
  const { curves, solvent } = settingsFor(curve, options ?? {});
  const files = await modelsAmong(await filesAt(structures));
  const request = { files: files.map(({ name }) => name), curve: { ...curves[0], deuteration: undefined }, solvent };
  const { models, mixture, findings, diagnostics } = await rankStructures(
    { ...request, allModels: options?.models === 'all', deuteration: options?.deuteration },
    readerOf(files, readUserFile),
  );
  return { models, mixture, findings, ...remarksOf(diagnostics) };
}

/** Ranks models of one sample and improves the best, as `rigidsas refine` does. `out` gets the project and its results. */
export async function refine(curve: string, structures: string[], options?: RefineOptions): Promise<RunResult> {
  const { search, modelFormat, out, signal, onProgress, onLog, ...others } = options ?? {};
  const [{ deuteration }, { curves, solvent }] = [others, settingsFor(curve, others)];
  const settings = checked({ curves: [{ ...curves[0], deuteration: undefined }], solvent, search, modelFormat });
  const folder = await makeRefinement(settings, structures, { out, deuteration });
  return runProject(await loadProject(folder), { signal, onProgress, onLog, out: folder });
}
