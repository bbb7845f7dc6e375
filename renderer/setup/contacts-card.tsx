// What is known of the interfaces: residues that must lie near each other.
import { Download, FileUp, Link2, Pencil, Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { baseName } from '../../core/formats/names';
import type { ContactResult } from '../../core/formats/project/summary';
import { pointGroup } from '../../core/maths/point-groups';
import type { Condition } from '../../core/model/conditions';
import { Field } from '../forms/field';
import { ProblemsAt, useProblems } from '../forms/problems';
import { edit, useDocument } from '../state/documents';
import type { Restraints } from '../state/dropped';
import { attempt } from '../state/toasts';
import { Button, IconButton } from '../ui/button';
import { Badge } from '../ui/feedback';
import { saveAs } from '../ui/files';
import { Card, Table } from '../ui/layout';
import { Menu } from '../ui/menu';
import { allLoaded, type Checked } from '../workers/inputs-client';
import { chooseFileFor } from './add-files';
import { ContactDialog } from './contact-dialog';
import { contactsText, isOwnFile, storeContacts } from './contacts-file';
import { CrossLinks } from './cross-links';
import { addDisulfide, Disulfides } from './disulfides';
import { EditWarnings } from './edit-warnings';
import { offerRestraints } from './offer-restraints';
import { RangeEnds } from './range-ends';
import { contactBodies } from './same-bodies';
import { Step } from './step';

const MOST_LISTED = 200;

function Distance({ result }: { result?: ContactResult }) {
  const text = result && `${result.distance.toFixed(1)} Å`;
  return result?.met ? <Badge tone="good">{text}</Badge> : <span className="muted">{text}</span>;
}

export function ContactsCard({ checked, distances }: { checked?: Checked; distances?: readonly ContactResult[] }) {
  const { id, project } = useDocument();
  const [editing, setEditing] = useState<number>();
  const { contacts, symmetry } = project;
  const mates = pointGroup(symmetry).operations.length;
  const subunits = checked && allLoaded(checked.subunits) ? checked.subunits : undefined;
  const parts = subunits && { subunits, links: checked!.links };
  const conditions = checked?.conditions ?? [];
  const faulty = useProblems(['contacts']).some(({ severity }) => severity === 'error');
  const editable = subunits !== undefined && contactBodies(checked!, project) !== undefined;
  const own = contacts !== undefined && isOwnFile(contacts.file);

  const store = (changed: readonly Condition[]): Promise<void> =>
    attempt(async () => {
      setEditing(undefined);
      const stored = await (changed.length > 0 ? storeContacts(id, changed, checked!) : undefined);
      edit(id, (draft) => (draft.contacts = stored));
    });
  const choose = (kind: Restraints['kind']): Promise<void> =>
    chooseFileFor(id, (draft, file) => offerRestraints(id, draft, kind, file));
  const tools = (
    <>
      <Button
        icon={Plus}
        disabled={!editable || subunits.length * mates + checked!.links.length < 2}
        onClick={() => setEditing(conditions.length)}
      >
        Add a contact
      </Button>
      <Menu
        label="Contacts file"
        items={[
          { label: 'Add a disulfide', icon: Link2, disabled: !subunits, run: () => edit(id, addDisulfide) },
          { label: 'Import cross-links (CSV)…', icon: FileUp, run: () => choose('crossLinks') },
          { label: 'Import a .cnd file…', icon: FileUp, run: () => choose('contacts') },
          {
            label: 'Export as .cnd',
            icon: Download,
            disabled: conditions.length === 0,
            run: () => attempt(() => saveAs('contacts.cnd', contactsText(conditions, checked!))),
          },
          { label: 'Remove all', icon: Trash2, disabled: !contacts, run: () => store([]) },
        ]}
      />
    </>
  );

  return (
    <Card
      title={
        <Step number={3} optional>
          Contacts
        </Step>
      }
      tools={tools}
    >
      <EditWarnings />
      {!contacts && !project.crossLinks && !project.disulfides && (
        <p className="card-body muted">
          {project.subunits.some(({ bends }) => bends)
            ? 'A structure that bends takes no contacts or cross-links. To use them, give it flexible linkers.'
            : 'Residues known to lie close make the answer surer. Add them one by one, or drop a table of cross-links.'}
        </p>
      )}
      {contacts && (
        <div className="card-body fields two unless-empty">
          <ProblemsAt path={['contacts', 'file']} />
          {own && faulty && (
            <p className="full muted small">
              {baseName(contacts.file)} counts subunits by their order and symmetry above. Check those first: a
              subunit’s menu moves it up or down.
            </p>
          )}
          {own && mates > 1 && project.subunits.length > 1 && <Field path={['contacts', 'numbering']} />}
        </div>
      )}
      {parts && conditions.length > 0 && (
        <Table label="Contacts" heads={['Between', 'And', 'At most', 'At the start', '']}>
          {conditions.slice(0, MOST_LISTED).map(({ limit, alternatives }, i) => (
            <tr key={i}>
              {[0, 1].map((side) => (
                <td key={side}>
                  <RangeEnds ranges={alternatives.map((pair) => pair[side])} parts={parts} />
                </td>
              ))}
              <td>{limit} Å</td>
              <td>
                <Distance result={distances?.[i]} />
              </td>
              <td className="actions">
                <IconButton
                  icon={Pencil}
                  label={`Edit contact ${i + 1}`}
                  disabled={!editable}
                  onClick={() => setEditing(i)}
                />
                <IconButton
                  icon={Trash2}
                  label={`Remove contact ${i + 1}`}
                  disabled={!editable}
                  onClick={() => store(conditions.toSpliced(i, 1))}
                />
              </td>
            </tr>
          ))}
        </Table>
      )}
      {conditions.length > MOST_LISTED && (
        <p className="card-body muted">And {conditions.length - MOST_LISTED} more, which are used too.</p>
      )}
      <CrossLinks distances={distances} table={checked?.crossLinks} parts={parts} />
      <Disulfides parts={parts} />
      {editing !== undefined && parts && (
        <ContactDialog
          parts={parts}
          mates={mates}
          condition={conditions[editing]}
          onSave={(condition) => store(conditions.toSpliced(editing, 1, condition))}
          onClose={() => setEditing(undefined)}
        />
      )}
    </Card>
  );
}
