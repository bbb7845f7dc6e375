// The glycans of a project: the dialog in which its sequons are chosen, and the line that shows those that were.
import { useCallback, useState } from 'react';
import { subunitName } from '../../core/formats/names';
import type { GlycanSettings } from '../../core/model/settings';
import type { Sequon } from '../../core/setup/sequons';
import { counted } from '../../core/wording';
import { ProblemsAt } from '../forms/problems';
import { documentOf, edit, useDocument } from '../state/documents';
import { Button } from '../ui/button';
import { Select } from '../ui/choices';
import { Dialog } from '../ui/dialog';
import { Notice, Spinner } from '../ui/feedback';
import { Table } from '../ui/layout';
import { useAsync } from '../ui/use-async';
import { slowWork, sourceOf } from '../workers/inputs-client';

type Choice = GlycanSettings['tree'] | '';

const ADDED = [
  ['complex', 'Complex (FA2G2)'],
  ['mannose', 'High-mannose (Man9)'],
] as const;
const GIVEN = [['', 'As in the file, rigid'], ['given', 'As in the file, flexible'], ...ADDED] as const; // prettier-ignore
const FREE = [['', 'None'], ...ADDED] as const; // prettier-ignore
const REMARKS = { free: '', given: 'Has a glycan', buried: 'Looks buried' };

export function GlycansDialog({ onClose }: { onClose(): void }) {
  const { id, project } = useDocument();
  const { value, error, pending } = useAsync(
    useCallback(() => slowWork((service) => service.sequons(sourceOf(id), documentOf(id).project)), [id]),
  );
  const [changes, setChanges] = useState<Record<string, Choice>>({});
  const { glycans } = project;
  const statedOn = ({ names }: Sequon) => glycans?.find(({ residue }) => names.includes(residue));
  // One that is on no sequon, or on no residue, is listed too, so that it can be removed.
  const others = (glycans ?? []).filter((one) => !value?.some((sequon) => statedOn(sequon) === one));
  const rows = [
    ...(value ?? []),
    ...others.map(({ residue }): Sequon => ({ names: [residue], label: residue, state: 'free' })),
  ];
  const choiceOf = (row: Sequon): Choice =>
    changes[row.names[0]] ?? statedOn(row)?.tree ?? (!glycans && row.state === 'free' ? 'complex' : '');
  const chosen = rows.flatMap((row) => {
    const tree = choiceOf(row);
    return tree ? { residue: row.names.at(-1)!, tree } : [];
  });
  const apply = (): void => (onClose(), edit(id, (draft) => (draft.glycans = chosen.length > 0 ? chosen : undefined)));
  const setAll = (tree: Choice) => () =>
    setChanges(Object.fromEntries(rows.map((row) => [row.names[0], row.state === 'free' ? tree : choiceOf(row)])));
  const label = chosen.length > 0 ? `Use ${counted(chosen.length, 'glycan')}` : 'Use no glycan';
  return (
    <Dialog title="Glycans" onClose={onClose} action={{ label, run: apply, disabled: pending || rows.length === 0 }}>
      <p className="muted">
        A protein from mammalian cells mostly has complex glycans, and one from yeast, or made with kifunensine, has
        high-mannose ones. Not every sequon carries one.
      </p>
      {pending && <Spinner label="Looking for sequons…" />}
      {error && <Notice tone="error">{error}</Notice>}
      {value && rows.length === 0 && (
        <Notice tone="info">The model has no sequon (Asn-X-Ser or Asn-X-Thr), or a subunit cannot be read.</Notice>
      )}
      {value && rows.length > 0 && (
        <>
          <Table label="Sequons" heads={['Residue', 'Subunit', 'Sequon', 'Glycan', '']}>
            {rows.map((row) => (
              <tr key={row.names[0]}>
                <th scope="row">{row.label}</th>
                <td>
                  {row.subunit !== undefined && `${row.subunit + 1}: ${subunitName(project.subunits[row.subunit])}`}
                </td>
                <td>{row.motif}</td>
                <td>
                  <Select<Choice>
                    aria-label={`Glycan on ${row.label}`}
                    options={row.state === 'given' ? GIVEN : FREE}
                    value={choiceOf(row)}
                    onChange={(tree) => setChanges({ ...changes, [row.names[0]]: tree })}
                  />
                </td>
                <td className="muted">{REMARKS[row.state]}</td>
              </tr>
            ))}
          </Table>
          <div className="row">
            <Button onClick={setAll('complex')}>All complex</Button>
            <Button onClick={setAll('mannose')}>All high-mannose</Button>
            <Button onClick={setAll('')}>None</Button>
          </div>
        </>
      )}
    </Dialog>
  );
}

export function GlycansLine({ onChange }: { onChange(): void }) {
  const { glycans } = useDocument().project;
  if (!glycans?.length) return null;
  return (
    <div className="item" role="group" aria-label="Glycans">
      <div className="row">
        <span className="grow">{counted(glycans.length, 'flexible glycan')}</span>
        <Button onClick={onChange}>Change the glycans</Button>
      </div>
      <ProblemsAt path={['glycans']} />
    </div>
  );
}
