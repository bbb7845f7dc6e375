// What `import … from 'rigidsas'` gives. All of it is promised, and docs/api.md describes it.
import { rmdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { UserError } from '../core/errors';
import { settingFault } from '../core/formats/project/setting-faults';
import type { FitQuality, Summary } from '../core/formats/project/summary';
import { remarksOf } from '../core/model/diagnostics';
import { projectSchema, type AngularUnit, type Project, type SolventSettings } from '../core/model/settings';
import type { Progress } from '../core/run/events';
import { contrastFacts, fitToCurve, inHeavyWater, loadParticle, type FitVerdict } from '../core/run/fit-structure';
import { loadInputs } from '../core/run/load/load-inputs';
import { runProject as search } from '../core/run/run-project';
import { releaseRun } from '../main/store/run-claim';
import { openProject, readUserFile } from './files';
import { nodePlatform } from './platform';
import { freshRunFolder, writerIn } from './run-folder';

export { isUserError } from '../core/errors';
export type { Project, Summary };

export interface LoadedProject {
  /** The content of project.json, with its defaults filled in. Changes affect later runs, and never the file. */
  settings: Project;
  /** The project's folder, as an absolute path. */
  readonly folder: string;
  /** Gives the bytes of a file that the settings name. */
  readonly read: (path: string) => Promise<Uint8Array>;
}

export type RunProgress = Omit<Progress, 'leader' | 'growing'>;

export interface RunOptions {
  /** A folder that holds no results yet. By default, a new one in the project's results/. */
  out?: string;
  /** Ends the search early. The run still resolves, with the best so far. */
  signal?: AbortSignal;
  /** Called at most about ten times a second. */
  onProgress?: (progress: RunProgress) => void;
  /** Called with each line of run.log. */
  onLog?: (line: string) => void;
}

export interface RunResult {
  /** Where the results are, as an absolute path. The summary's paths are relative to it. */
  folder: string;
  summary: Summary;
}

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

/** Settings from a program are held to the same ranges as those from a file. */
function checked(settings: unknown): Project {
  const result = projectSchema.safeParse(settings);
  if (!result.success) throw new UserError(settingFault(result.error, settings).message);
  return result.data;
}

/** Opens a project by its JSON file, or by the folder that holds its project.json. */
export async function loadProject(path: string): Promise<LoadedProject> {
  const { project, folder, read } = await openProject(path);
  return { settings: project, folder, read };
}

/** Searches, and writes the files that `rigidsas run` writes. Earlier results are never overwritten. */
export async function runProject(project: LoadedProject, options?: RunOptions): Promise<RunResult> {
  const { out, signal, onProgress, onLog } = options ?? {};
  const inputs = await loadInputs(checked(project.settings), project.read);
  const folder = await freshRunFolder(project.folder, out && resolve(out));
  try {
    const summary = await search(inputs, nodePlatform(), { signal, onProgress, onLog, write: writerIn(folder) });
    return { folder, summary };
  } finally {
    await releaseRun(folder);
    // Only an empty folder can be removed in this way: that of a run that never began.
    if (out === undefined) await rmdir(folder).catch(() => undefined);
  }
}

/** Fits the scattering of a PDB or mmCIF file to a curve, as `rigidsas fit` does. */
export async function fitStructure(structure: string, curve: string, options?: FitOptions): Promise<StructureFit> {
  const { models, assembly, solvent, deuteration, ...measured } = options ?? {};
  const { d2o } = measured;
  const levels =
    typeof deuteration === 'object'
      ? Object.values(deuteration)
      : deuteration === undefined
        ? undefined
        : [deuteration];
  const settings = checked({
    subunits: [{ file: structure, models }],
    curves: [{ ...measured, file: curve, radiation: d2o === undefined ? 'xray' : 'neutron', deuteration: levels }],
    solvent,
  });
  if (d2o === undefined && (levels || measured.resolution || measured.wavelengthSpread))
    throw new UserError(
      'deuteration, resolution and wavelengthSpread are for neutrons. Give d2o too: 0 for H₂O, up to 1 for pure D₂O.',
    );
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
