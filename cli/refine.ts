// `rigidsas refine`: makes a project of alternative models, and runs it in the same folder.
import { existsSync } from 'node:fs';
import { UserError } from '../core/errors';
import { nameAfter, stemOf } from '../core/formats/names';
import { Refusal } from '../core/model/diagnostics';
import { projectSchema, type Project } from '../core/model/settings';
import { loadInputs } from '../core/run/load/load-inputs';
import { alternativesAmong } from '../core/setup/alternatives';
import { safeName } from '../main/store/names';
import { filesAt, readUserFile } from './files';
import { curveFrom, FLAG_TERMS, solventFrom, type FitFlags } from './fit-options';
import { checkHoldsNoProject, saveProject } from './new-project';
import { withSearchFlags, type SearchFlags } from './options';
import { run } from './run';
import { checkHoldsNoResults } from './run-folder';

function freeFolder(curve: string): string {
  const stem = safeName(`${stemOf(curve)}-refined`);
  for (let count = 1; ; count++) {
    const name = count > 1 ? `${stem}-${count}` : stem;
    if (!existsSync(name)) return name;
  }
}

/** Writes the project, with the one curve and the other settings of `given`. It gives its folder. */
export async function makeRefinement(
  given: Project,
  paths: readonly string[],
  { out, deuteration }: Pick<FitFlags, 'deuteration'> & { out?: string },
): Promise<string> {
  const [{ file: curve }] = given.curves;
  const folder = out ?? freeFolder(curve);
  if (typeof deuteration === 'object')
    throw new UserError(
      'A structure that bends has one deuteration. Give --deuteration one fraction, or run its chains as subunits.',
    );
  checkHoldsNoProject(folder);
  await checkHoldsNoResults(folder);
  const { settings, files, others } = await alternativesAmong(await filesAt(paths));
  const stray = others.find(({ name, source }) => !source && name !== curve);
  if (stray)
    throw new UserError(
      `${stray.name} is no structure. Give one curve, and then PDB or mmCIF files, or the folder or zip of a prediction.`,
    );
  const subunits = [{ ...settings, deuteration }];
  const project = projectSchema.parse({ ...given, name: nameAfter([settings.file]), subunits, chainNames: 'given' });
  const read = async (path: string): Promise<Uint8Array> =>
    files.find(({ name }) => name === path)?.bytes ?? readUserFile(path);
  // Nothing is written of a project that could not run.
  await loadInputs(project, read);
  await saveProject(folder, { project, read, notes: [], warnings: [] });
  return folder;
}

export async function refine(
  curve: string,
  paths: readonly string[],
  flags: FitFlags & SearchFlags & { out?: string },
): Promise<void> {
  const given = projectSchema.parse({ curves: [curveFrom(curve, flags)], solvent: solventFrom(flags) });
  const folder = await makeRefinement(withSearchFlags(given, flags), paths, flags).catch((error) =>
    Promise.reject(error instanceof Refusal ? new Refusal(error.diagnostic, FLAG_TERMS) : error),
  );
  await run(folder, { out: folder });
}
