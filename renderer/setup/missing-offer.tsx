// Compares the model with the sample's sequence, and offers to add the residues that its structures lack.
import { X } from 'lucide-react';
import { useCallback, useState } from 'react';
import { baseName, subunitName } from '../../core/formats/names';
import { sum } from '../../core/maths/numbers';
import { noteOf } from '../../core/model/diagnostics';
import type { LinkSettings, Project } from '../../core/model/settings';
import { linkChanges, residuesIn } from '../../core/setup/missing-residues';
import { counted, listed } from '../../core/wording';
import { inFormWords } from '../forms/form-words';
import { documentOf, edit, useDocument } from '../state/documents';
import { showDomains } from '../state/dropped';
import { attempt, notify } from '../state/toasts';
import { Button, IconButton } from '../ui/button';
import { Notice } from '../ui/feedback';
import { useAsync } from '../ui/use-async';
import { slowWork, sourceOf, type Checked } from '../workers/inputs-client';
import { restructure } from './restructure';
import { bodiesOf } from './same-bodies';

/** Most crystal structures lack a few residues. Below this share of the whole, they are offered only in the menu. By judgement. */
const WORTH_ASKING = 0.1;

const inWords = (links: readonly LinkSettings[], of = ''): string =>
  residuesIn(links) === 0
    ? `${counted(links.length, 'direct link')}${of && ` between pieces of ${of}`}`
    : `${counted(residuesIn(links), 'residue')}${of && ` of ${of},`} in ${counted(links.length, 'place')}`;

async function missingIn(id: string, project: Project) {
  const missing = await slowWork((service) => service.missing(sourceOf(id), project, project.sequences ?? []));
  return { ...missing, ...linkChanges(project.links, missing), project };
}

export function addMissing(id: string): Promise<void> {
  return attempt(async () => {
    const { project, added, stale, links } = await missingIn(id, documentOf(id).project);
    if (documentOf(id).project !== project) return addMissing(id);
    const done = [added.length > 0 && `Added ${inWords(added)}.`, stale.length > 0 && `Removed ${inWords(stale)}.`];
    const text = done.filter(Boolean).join(' ');
    if (text) await restructure(id, { kind: 'links', links }, text);
    else
      notify({
        tone: 'info',
        text: 'The structures lack nothing of the sequences that are known. To give that of your sample, drop a FASTA file.',
      });
  });
}

export function MissingOffer({ checked }: { checked: Checked }) {
  const { id, project } = useDocument();
  const { sequences = [] } = project;
  const [declined, setDeclined] = useState(false);
  const subject = bodiesOf(project) + JSON.stringify([project.links, sequences]);
  const { value, error, pending } = useAsync(
    useCallback(() => (void subject, missingIn(id, documentOf(id).project)), [id, subject]),
  );
  const { added = [], stale = [], unused = [], doubled = [], surplus } = value ?? {};
  const isGiven = sequences.length > 0;
  const modelled = sum(checked.subunits.map((subunit) => subunit?.structure.trace.length ?? 0));
  if (pending || !(isGiven || (!declined && residuesIn(added) > WORTH_ASKING * modelled))) return null;

  const source = isGiven
    ? `the sequence in ${listed(sequences.map(baseName))}`
    : 'the sequences that their files state';
  const fault =
    error ??
    (isGiven && !surplus
      ? `To be compared with ${source}, every subunit must be a structure that can be read.`
      : doubled.length > 0
        ? inFormWords(noteOf('subunit-in-link', { ...doubled[0], link: undefined }))
        : unused.length > 0 && inFormWords(noteOf('sequences-unmatched', { names: unused })));
  const decline = (): void => (setDeclined(true), edit(id, (draft) => delete draft.sequences));
  const close = <IconButton icon={X} label="Leave the sequence aside" onClick={decline} />;
  const offer = (label: string, run: () => unknown) => (
    <>
      <Button onClick={run}>{label}</Button>
      {close}
    </>
  );
  return (
    <div className="full stack tight">
      {fault && (
        <Notice tone="warning" actions={close}>
          {fault}
        </Notice>
      )}
      {surplus?.map(({ subunit, count }, i) => {
        const settings = value!.project.subunits[subunit - 1];
        return (
          <Notice key={i} tone="warning" actions={offer('Choose the domains', () => showDomains(id, settings.file))}>
            Subunit {subunit}, {subunitName(settings)}, has {counted(count, 'residue')} beyond the ends of {source}. If
            the sample lacks them, leave them out of its domains, or remove the subunit.
          </Notice>
        );
      })}
      {stale.length > 0 ? (
        <Notice tone="warning" actions={offer('Follow the sequence', () => addMissing(id))}>
          The links differ from {source}. Following it removes {inWords(stale)}
          {added.length > 0 && `, and adds ${inWords(added)}`}.
        </Notice>
      ) : added.length > 0 ? (
        <Notice tone="info" actions={offer('Add them', () => addMissing(id))}>
          The structures lack {inWords(added, source)}.{!isGiven && ' Did your sample have them?'}
        </Notice>
      ) : (
        !fault &&
        surplus?.length === 0 && (
          <Notice tone="good" actions={close}>
            The model has all of {source}.
          </Notice>
        )
      )}
    </div>
  );
}
