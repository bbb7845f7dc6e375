// Finds the point group of an oligomer, and replaces it by its asymmetric unit with the axes in place.
import { useCallback } from 'react';
import { remarksOf } from '../../core/model/diagnostics';
import { counted, listed } from '../../core/wording';
import { optionName } from '../forms/option-names';
import { useDocument } from '../state/documents';
import { Dialog } from '../ui/dialog';
import { Notice, Spinner } from '../ui/feedback';
import { useAsync } from '../ui/use-async';
import { slowWork } from '../workers/inputs-client';
import { restructure } from './restructure';
import type { CutDialogProps } from './split-dialog';

export function SymmetryDialog({ index, subunit: { structure, name }, onClose }: CutDialogProps) {
  const { id, project } = useDocument();
  const { value, error, pending } = useAsync(
    useCallback(() => slowWork((service) => service.symmetryOf(structure)), [structure]),
  );
  const cut = value?.name === 'P1' ? undefined : value;
  const use = (): void => {
    onClose();
    void restructure(id, { kind: 'asymmetric-unit', subunit: index });
  };
  const others =
    project.subunits.length > 1 && cut ? [`The other subunits get ${cut.mates.length} copies each too.`] : [];
  return (
    <Dialog
      title={`The symmetry of ${name}`}
      onClose={onClose}
      action={{ label: cut ? `Use ${cut.name}` : 'Use it', run: use, disabled: !cut }}
    >
      {pending && <Spinner label="Comparing the chains…" />}
      {error && <Notice tone="error">{error}</Notice>}
      {value && !cut && (
        <Notice tone="info">
          No point group rebuilds this structure from some of its chains. To let its chains move, split it instead.
        </Notice>
      )}
      {cut && (
        <>
          <Notice tone="good">
            <strong>{optionName('symmetry', cut.name)}.</strong> It rebuilds the structure to {cut.rmsd.toFixed(1)}
            &nbsp;Å RMSD.
          </Notice>
          <p>
            Only chain{cut.mates[0].length > 1 && 's'} {listed(cut.mates[0])} ({counted(cut.residues, 'residue')}) will
            be kept, with the axes in place. Symmetry makes the other copies, arranged as in your file.
          </p>
          {[...remarksOf(cut.diagnostics).warnings, ...others].map((warning) => (
            <Notice key={warning} tone="warning">
              {warning}
            </Notice>
          ))}
        </>
      )}
    </Dialog>
  );
}
