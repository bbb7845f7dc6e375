// Makes alternative models of one sample the one subunit of a project.
import { nameAfter } from '../../core/formats/names';
import { withPaths } from '../../core/formats/project/named-files';
import { projectSchema } from '../../core/model/settings';
import { edit } from '../state/documents';
import { host } from '../state/host';
import { droppedFolders } from '../ui/files';
import { slowWork } from '../workers/inputs-client';

/** `untitled` is the name that a project has until its first structure gives it one. */
export async function addAlternatives(id: string, given: readonly File[], untitled: string): Promise<void> {
  const { settings, files } = await slowWork((service) =>
    service.modelsDropped(given.map((file) => ({ file, folder: droppedFolders.get(file) }))),
  );
  const paths = await host.addInputs({ id, files });
  const { subunits } = withPaths(
    projectSchema.parse({ subunits: [settings] }),
    (path) => paths[files.findIndex(({ name }) => name === path)],
  );
  edit(id, (project) => {
    if (project.name === untitled) project.name = nameAfter([settings.file]);
    project.subunits = subunits;
  });
}
