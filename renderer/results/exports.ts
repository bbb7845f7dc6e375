// Hands the files of a run to the user.
import { UserError } from '../../core/errors';
import { baseName } from '../../core/formats/names';
import { SUMMARY_FILE } from '../../core/formats/project/summary';
import { documentOf } from '../state/documents';
import { saveAs } from '../ui/files';
import { slowWork } from '../workers/inputs-client';
import { readCheckpointProject, readRunFile, type Result, type RunAddress } from './run-files';

export function exportName({ id, run }: RunAddress, ending: string): string {
  return `${documentOf(id).project.name.slice(0, 80)}-${run}-${ending}`;
}

export async function exportFile(result: Result, file: string): Promise<void> {
  await saveAs(exportName(result, baseName(file)), await readRunFile(result, file));
}

/** Of a run that ended without results. */
export async function exportBestSoFar(address: RunAddress): Promise<void> {
  const { modelFormat } = await readCheckpointProject(address);
  const model = await readRunFile(address, `best.${modelFormat}`).catch(() => {
    throw new UserError('This search ended before it had saved a model. Resume it to get one.');
  });
  await saveAs(exportName(address, `provisional.${modelFormat}`), model);
}

/** The scripts for ChimeraX and PyMOL with the models that they open. */
export async function exportForViewers(result: Result): Promise<void> {
  const { scripts, opens } = await slowWork((it) => it.viewerScripts(result));
  const files: Record<string, Uint8Array> = {};
  for (const { path, text } of scripts) files[path] = new TextEncoder().encode(text);
  for (const file of opens) files[file] = await readRunFile(result, file);
  await saveAs(exportName(result, 'view.zip'), await slowWork((service) => service.zip(files)));
}

export async function exportEverything(result: Result): Promise<void> {
  const { ensemble, distribution, log } = result.summary;
  const models = [...result.summary.models, ...(ensemble ? [ensemble, ...ensemble.states] : [])];
  const files: Record<string, Uint8Array> = {};
  for (const file of [
    SUMMARY_FILE,
    log,
    ...(distribution?.fits ?? []),
    ...models.flatMap((one) => [one.file, ...('fits' in one ? one.fits : [])]),
  ]) {
    files[file] = await readRunFile(result, file);
  }
  // A model that PDB format cannot hold in full was written as mmCIF too.
  for (const twin of models.flatMap(({ file }) => (file.endsWith('.pdb') ? [file.replace(/pdb$/, 'cif')] : []))) {
    await readRunFile(result, twin).then(
      (bytes) => (files[twin] = bytes),
      () => {},
    );
  }
  await saveAs(exportName(result, 'results.zip'), await slowWork((service) => service.zip(files)));
}

/** It has the project's present name and description, which are no settings of the search. */
export async function exportReport(result: Result): Promise<void> {
  const { name, description } = documentOf(result.id).project;
  const summary = { ...result.summary, project: { ...result.summary.project, name, description } };
  await saveAs(exportName(result, 'report.html'), await slowWork((service) => service.report({ ...result, summary })));
}
