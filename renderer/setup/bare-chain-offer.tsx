// Offers to model a sequence that has come without a structure as one disordered chain.
import { baseName } from '../../core/formats/names';
import { subunitSchema } from '../../core/model/settings';
import { listed } from '../../core/wording';
import { documentOf, edit, nameFolder, useDocument } from '../state/documents';
import { host } from '../state/host';
import { attempt } from '../state/toasts';
import { Button } from '../ui/button';
import { Notice } from '../ui/feedback';
import { quickWork, sourceOf } from '../workers/inputs-client';
import { UNTITLED } from './add-files';

async function modelAsChain(id: string, sequences: readonly string[]): Promise<void> {
  const { file, name, links } = await quickWork((service) => service.bareChain(sourceOf(id), sequences));
  const [path] = await host.addInputs({ id, files: [file] });
  if (documentOf(id).project.subunits.length > 0) return;
  edit(id, (project) => {
    if (project.name === UNTITLED) project.name = name;
    Object.assign(project, { links, subunits: [subunitSchema.parse({ file: path, name })] });
    delete project.sequences;
  });
  await nameFolder(id);
}

export function BareChainOffer() {
  const { id, project } = useDocument();
  const { sequences = [] } = project;
  if (sequences.length === 0) return null;
  return (
    <div className="card-body">
      <Notice
        tone="info"
        actions={<Button onClick={() => attempt(() => modelAsChain(id, sequences))}>Model it as disordered</Button>}
      >
        {listed(sequences.map(baseName))} came without a structure. Drop one for each folded part, if it has any.
      </Notice>
    </div>
  );
}
