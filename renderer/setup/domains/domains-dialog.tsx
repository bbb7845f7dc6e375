// Parts a structure into rigid domains and the flexible residues between them. A prediction comes with a proposal.
import { FileUp, RotateCcw } from 'lucide-react';
import { useCallback, useMemo, useState } from 'react';
import { baseName } from '../../../core/formats/names';
import { HOME } from '../../../core/maths/pose';
import { FLEXIBLE, rangesOf, runsOfParts, type PredictedResidue } from '../../../core/setup/domains';
import { residuesIn } from '../../../core/setup/missing-residues';
import { counted, listed } from '../../../core/wording';
import { documentOf, useDocument } from '../../state/documents';
import { noteDropped, useDropped } from '../../state/dropped';
import { attempt } from '../../state/toasts';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Notice, Spinner } from '../../ui/feedback';
import { useAsync } from '../../ui/use-async';
import { buildScene } from '../../viewer/scene';
import { Viewer } from '../../viewer/viewer';
import type { Parts, Proposal } from '../../workers/domains';
import { quickWork, sourceOf } from '../../workers/inputs-client';
import { latestOnly } from '../../workers/latest-only';
import { addFiles, chooseFiles } from '../add-files';
import { PartInputs } from '../part-inputs';
import { restructure } from '../restructure';
import { DomainStrip } from './domain-strip';
import { ErrorMapView } from './error-map';

const tryParts = latestOnly(({ structure }: Proposal, ranges: readonly string[]) =>
  quickWork((service) => service.partsOf(structure, ranges)),
);

const tryLinks = latestOnly(async (id: string, file: string, ranges: readonly string[]) => {
  const { project } = await quickWork((service) =>
    service.applyEdit(sourceOf(id), documentOf(id).project, { kind: 'domains', file, ranges }),
  );
  const isOwn = (number?: number): boolean => !!number && project.subunits[number - 1].file === file;
  return (project.links ?? []).filter(({ from, to }) => isOwn(from) || isOwn(to));
});

function PartsView({
  residues,
  parts: { molecules, owners },
}: {
  residues: readonly PredictedResidue[];
  parts: Parts;
}) {
  const scene = useMemo(() => {
    const chains = runsOfParts(residues, owners)
      .filter(({ first }) => owners[first] === FLEXIBLE)
      .map(({ first, end }) =>
        residues
          .slice(Math.max(0, first - 1), end + 1)
          .flatMap(({ chain, at }) => (chain === residues[first].chain ? [at] : [])),
      );
    return buildScene(molecules, 'P1', {
      poses: molecules.map(({ centre }) => ({ ...HOME, position: centre })),
      chains,
    });
  }, [molecules, owners, residues]);
  return (
    <Viewer
      label="The parts"
      molecules={molecules}
      scene={scene}
      names={molecules.map((_, k) => `Part ${k + 1}`)}
      steady
    />
  );
}

/** What a new part starts as: the longest stretch that is in none. */
function nextPart(residues: readonly PredictedResidue[], owners: readonly number[] = []): string {
  const [longest] = runsOfParts(residues, owners)
    .filter(({ first }) => owners[first] === FLEXIBLE)
    .sort((a, b) => b.end - b.first - (a.end - a.first));
  return longest
    ? rangesOf(
        residues,
        owners.map((_, i) => (i >= longest.first && i < longest.end ? 0 : FLEXIBLE)),
      )[0]
    : '';
}

function introduction({ isPredicted, isGuessed, map }: Proposal): string {
  if (isGuessed)
    return 'The B factors of this structure look like the pLDDT of a prediction, and its rigid parts are proposed from them. Residues in no part are rebuilt as flexible linkers, loops and tails. If it is no prediction, cancel to keep it whole.';
  const grounds = map ? 'its pLDDT and predicted aligned errors' : 'its pLDDT alone';
  return isPredicted
    ? `This is a prediction, and its rigid parts are proposed from ${grounds}. Residues in no part are rebuilt as flexible linkers, loops and tails.`
    : 'Give the residues of each rigid part, such as “A:1-120”. Residues in no part are rebuilt as flexible linkers, loops and tails.';
}

function Editor({ file, proposal, onClose }: { file: string; proposal: Proposal; onClose(): void }) {
  const { id } = useDocument();
  const { residues, map, isPredicted } = proposal;
  const [ranges, setRanges] = useState<readonly string[]>(() => {
    const present = [
      ...new Set(documentOf(id).project.subunits.flatMap((one) => (one.file === file && one.residues) || [])),
    ];
    return present.length > 0 ? present : proposal.ranges;
  });
  const { value, error, pending } = useAsync(useCallback(() => tryParts(proposal, ranges), [proposal, ranges]));
  // The pictures keep the last parts that made sense while a range is being typed.
  const [parts, setParts] = useState<Parts>();
  if (value && value.value !== parts) setParts(value.value);
  // What the model would have, with the tags and without the domains that the file knows nothing of.
  const flexible = useAsync(useCallback(() => tryLinks(id, file, ranges), [id, file, ranges])).value?.value;
  const apply = (): void => {
    onClose();
    void restructure(id, { kind: 'domains', file, ranges });
  };
  const action = {
    label: `Use ${ranges.length === 1 ? 'this part' : `these ${ranges.length} parts`}`,
    run: apply,
    disabled: !value || pending,
  };
  const drop = {
    label: 'Drop its predicted aligned errors',
    onDrop: (files: Promise<File[]>) => attempt(async () => addFiles(() => id, await files)),
  };
  return (
    <Dialog
      title={`Domains of ${baseName(file)}`}
      size="widest"
      onClose={onClose}
      action={action}
      drop={isPredicted ? drop : undefined}
    >
      <p className="muted">{introduction(proposal)}</p>
      {proposal.doubt && <Notice tone="warning">{proposal.doubt}</Notice>}
      {parts && (
        <DomainStrip
          residues={residues}
          owners={parts.owners}
          showsConfidence={isPredicted}
          onChange={(owners) => setRanges(rangesOf(residues, owners))}
        />
      )}
      <div className="domain-views">
        <div className="stack tight">
          <PartInputs
            typed={ranges}
            sizes={parts?.molecules.map(({ structure }) => structure.trace.length)}
            next={() => nextPart(residues, parts?.owners)}
            onChange={setRanges}
          />
          {error ? (
            <Notice tone="warning" inline>
              {error}
            </Notice>
          ) : (
            flexible && (
              <p className="muted small">
                {counted(residuesIn(flexible), 'flexible residue')} in {counted(flexible.length, 'place')}.
              </p>
            )
          )}
          {parts && parts.lost.length > 0 && (
            <Notice tone="warning" inline>
              No part has any of chain {listed(parts.lost, 'or')}, which will be left out.
            </Notice>
          )}
          <div className="row">
            {isPredicted && `${ranges}` !== `${proposal.ranges}` && (
              <Button icon={RotateCcw} onClick={() => setRanges(proposal.ranges)}>
                Back to the proposal
              </Button>
            )}
            {isPredicted && !map && (
              <Button icon={FileUp} onClick={() => chooseFiles(id)}>
                Add its PAE
              </Button>
            )}
          </div>
        </div>
        {map && parts && <ErrorMapView map={map} owners={parts.owners} />}
        <div className="domain-model">{parts && <PartsView residues={residues} parts={parts} />}</div>
      </div>
    </Dialog>
  );
}

export function DomainsDialog({ file }: { file: string }) {
  const { id, project } = useDocument();
  const { domains } = useDropped(id);
  const pae = project.subunits.find((one) => one.file === file && one.pae)?.pae;
  const { value, error, pending } = useAsync(
    useCallback(() => quickWork((service) => service.proposeDomains(sourceOf(id), file, pae)), [id, file, pae]),
  );
  const close = (): void => noteDropped(id, { domains: domains.filter((other) => other !== file) });
  if (value && value.residues.length > 0 && !pending) return <Editor file={file} proposal={value} onClose={close} />;
  return (
    <Dialog title={`Domains of ${baseName(file)}`} onClose={close}>
      {pending ? (
        <Spinner label="Reading…" />
      ) : (
        <Notice tone="error">{error ?? 'It has no chain of protein or nucleic acid, and so no domains.'}</Notice>
      )}
    </Dialog>
  );
}
