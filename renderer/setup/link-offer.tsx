// Offers the contacts that hold the pieces of one chain together.
import { Link2 } from 'lucide-react';
import { useMemo } from 'react';
import type { Condition } from '../../core/model/conditions';
import { counted } from '../../core/wording';
import { edit, useDocument } from '../state/documents';
import { attempt, notify } from '../state/toasts';
import { Button } from '../ui/button';
import { Notice } from '../ui/feedback';
import type { Checked } from '../workers/inputs-client';
import { missingLinks } from '../../core/model/chains';
import { linksAndJoints } from '../../core/model/molecules/molecules';
import { storeContacts } from './contacts-file';
import { contactBodies } from './same-bodies';

export function LinkOffer({ checked }: { checked: Checked }) {
  const { id, project } = useDocument();
  const { conditions } = checked;
  const subunits = contactBodies(checked, project);
  const links = useMemo(() => {
    const joined = subunits ? linksAndJoints({ ...checked, subunits }) : [];
    const isLinked = ({ alternatives: [pair] }: Condition): boolean =>
      joined.some(({ from, to }) => pair.every(({ subunit }) => subunit === from?.subunit || subunit === to?.subunit));
    return missingLinks(subunits?.map(({ structure }) => structure) ?? [], conditions).filter((one) => !isLinked(one));
  }, [subunits, conditions, checked]);
  if (links.length === 0) return null;
  const link = async (): Promise<void> => {
    const contacts = await storeContacts(id, [...conditions, ...links], checked);
    edit(id, (draft) => (draft.contacts = contacts));
    notify({ tone: 'good', text: `Added ${counted(links.length, 'contact')}, listed under Contacts.` });
  };
  const pieces = new Set(links.flatMap(({ alternatives }) => alternatives[0].map(({ subunit }) => subunit))).size;
  return (
    <div className="full">
      <Notice
        tone="info"
        actions={
          <Button icon={Link2} onClick={() => attempt(link)}>
            Link them
          </Button>
        }
      >
        By their numbering, {pieces} subunits are pieces of one chain, but nothing holds their ends together.
      </Notice>
    </div>
  );
}
