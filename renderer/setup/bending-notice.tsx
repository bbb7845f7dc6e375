// What a search will do with a subunit that bends, and the way back to a rigid one.
import { useCallback } from 'react';
import { asRigid } from '../../core/setup/edits/stop-bending';
import { inFormWords } from '../forms/form-words';
import { ProblemsAt } from '../forms/problems';
import { edit, useDocument } from '../state/documents';
import { showDomains } from '../state/dropped';
import { Button } from '../ui/button';
import { Notice } from '../ui/feedback';
import { useAsync } from '../ui/use-async';
import { slowWork, sourceOf } from '../workers/inputs-client';

export function BendingNotice({ index }: { index: number }) {
  const { id, project } = useDocument();
  const { file, alternatives = [], domains } = project.subunits[index];
  const { subunits, curves } = project;
  const hinges = useAsync(
    useCallback(
      async () =>
        subunits[index].alternatives ? [] : slowWork((service) => service.hinges(sourceOf(id), subunits, curves)),
      [id, index, subunits, curves],
    ),
  );
  const actions = (
    <>
      <Button onClick={() => showDomains(id, file)}>Use flexible linkers</Button>
      <Button onClick={() => edit(id, (draft) => (draft.subunits[index] = asRigid(draft.subunits[index])))}>
        Keep it rigid
      </Button>
    </>
  );
  return (
    <>
      <Notice tone="info" actions={actions}>
        {alternatives.length > 0
          ? `This is one of ${alternatives.length + 1} models. The search ranks them all, and refines the best.`
          : 'The search bends it by the least change that fits.'}{' '}
        {domains ? `Its domains are ${domains.join('; ')}.` : hinges.value?.map(inFormWords)}
      </Notice>
      <ProblemsAt path={['subunits', index, 'bends']} />
    </>
  );
}
