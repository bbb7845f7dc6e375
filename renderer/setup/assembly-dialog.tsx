// Replaces a subunit's structure by a biological assembly that its file describes.
import { useCallback, useState } from 'react';
import { baseName } from '../../core/formats/names';
import { useDocument } from '../state/documents';
import { host } from '../state/host';
import { attempt } from '../state/toasts';
import { Select } from '../ui/choices';
import { Dialog } from '../ui/dialog';
import { Notice, Spinner } from '../ui/feedback';
import { useAsync } from '../ui/use-async';
import { quickWork, sourceOf } from '../workers/inputs-client';
import { restructure } from './restructure';

export function AssemblyDialog({ index, onClose }: { index: number; onClose(): void }) {
  const { id, project } = useDocument();
  const { file } = project.subunits[index];
  const { value, error, pending } = useAsync(
    useCallback(() => quickWork((service) => service.assemblies(sourceOf(id), file)), [id, file]),
  );
  const options = [...(value ?? [])].map(
    ([name, copies]) =>
      [name, `Assembly ${name}: ${copies === 1 ? 'one copy' : `${copies} copies`} of its chains`] as const,
  );
  const [chosen = options[0]?.[0], setChosen] = useState<string>();
  const expand = async (): Promise<void> => {
    onClose();
    const files = [await quickWork((service) => service.expandAssembly(sourceOf(id), file, chosen))];
    const [path] = await host.addInputs({ id, files });
    await restructure(id, { kind: 'replace', subunit: index, file: path });
  };
  return (
    <Dialog
      title={`Assemblies of ${baseName(file)}`}
      onClose={onClose}
      action={{ label: 'Use this assembly', run: () => void attempt(expand), disabled: !chosen }}
    >
      <p className="muted">The whole assembly becomes one rigid body, in place of what the file holds.</p>
      {pending && <Spinner label="Reading…" />}
      {error && <Notice tone="error">{error}</Notice>}
      {value?.size === 0 && <Notice tone="info">This file describes no biological assembly.</Notice>}
      {chosen && <Select aria-label="Assembly" options={options} value={chosen} onChange={setChosen} />}
    </Dialog>
  );
}
