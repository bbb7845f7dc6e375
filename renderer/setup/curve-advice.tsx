// What follows where a curve disagrees with the project, each with a button that acts on it.
import { useState } from 'react';
import type { Advice } from '../../core/checks/data-check';
import { useDocument } from '../state/documents';
import { showDomains } from '../state/dropped';
import { Button } from '../ui/button';
import { Notice } from '../ui/feedback';
import { GlycansDialog } from './glycans';
import { canBeMixture } from './mixture-dialog';
import { OligomerDialog } from './oligomer-dialog';

interface AdviceProps {
  advice: readonly Advice[];
  /** The file of the largest subunit. */
  largest?: string;
  onMixture(): void;
}

export function CurveAdvice({ advice, largest, onMixture }: AdviceProps) {
  const { id, project } = useDocument();
  const [comparing, setComparing] = useState(false);
  const [glycosylating, setGlycosylating] = useState(false);
  const oligomers = <Button onClick={() => setComparing(true)}>Which oligomer?</Button>;
  const actions = {
    heavier: oligomers,
    glycans: (
      <>
        <Button onClick={() => setGlycosylating(true)}>Add glycans</Button>
        {oligomers}
      </>
    ),
    lighter: (
      <>
        {canBeMixture(project) && <Button onClick={onMixture}>Fit a mixture</Button>}
        {project.symmetry !== 'P1' && oligomers}
      </>
    ),
    flexible: largest && <Button onClick={() => showDomains(id, largest)}>Choose the domains</Button>,
  };
  return (
    <>
      {advice.map(({ kind, text }) => (
        <Notice key={kind} tone="info" actions={actions[kind]}>
          {text}
        </Notice>
      ))}
      {comparing && <OligomerDialog onClose={() => setComparing(false)} />}
      {glycosylating && <GlycansDialog onClose={() => setGlycosylating(false)} />}
    </>
  );
}
