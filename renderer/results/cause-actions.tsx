// A button for each thing that the verdict's causes suggest. They change the set-up, which can be undone, and never the results.
import { useState } from 'react';
import { baseName } from '../../core/formats/names';
import type { Cause } from '../../core/formats/project/summary';
import type { Project } from '../../core/model/settings';
import { addMissing } from '../setup/missing-offer';
import { canBeMixture, MixtureDialog } from '../setup/mixture-dialog';
import { OligomerDialog } from '../setup/oligomer-dialog';
import { editAndTell, useDocument } from '../state/documents';
import { go } from '../state/navigation';
import { Button } from '../ui/button';
import type { Result } from './run-files';

type Opened = { kind: 'oligomers' } | { kind: 'mixture'; curve: number };

/** Restraints and movement limits would mean something else under a new axis. */
const canBeDoubled = ({ symmetry, contacts, subunits, curves }: Project): boolean =>
  symmetry === 'P1' &&
  !contacts &&
  subunits.every(({ movement }) => movement === 'N') &&
  curves.every((curve) => !curve.components && !curve.subunits);

export function CauseActions({ result: { id, summary } }: { result: Result }) {
  const { project } = useDocument();
  const [opened, setOpened] = useState<Opened>();
  const toSetup = (): void => go({ project: id, screen: 'setup' });
  function change(text: string, edit: (draft: Project) => void): void {
    editAndTell(id, edit, { tone: 'info', text });
    toSetup();
  }

  function actionsFor({ kind, curve = 1, qMin, amount = 0 }: Cause): [label: string, run: () => void][] {
    // The set-up may have changed since the search.
    const { file } = summary.project.curves[curve - 1];
    const index = project.curves.findIndex((one) => one.file === file);
    if (index < 0) return [];
    const name = baseName(file);
    const cut = (): void =>
      change(`${name} is now fitted from ${qMin} 1/Å.`, (draft) => (draft.curves[index].qMin = qMin));
    const double = (): void =>
      change(`${name} is now fitted as a mixture of the particle and its dimer, in P2.`, (draft) => {
        draft.symmetry = 'P2';
        draft.curves.forEach((one, i) => (one.components = [...(i === index ? [{}] : []), { symmetry: 'P1' }]));
      });
    const mix = (): void => setOpened({ kind: 'mixture', curve: index });
    const offers: [boolean, string, () => void][] = [
      [
        qMin !== undefined && qMin > (project.curves[index].qMin ?? 0),
        `Cut ${project.curves.length > 1 ? name : 'the curve'} below ${qMin} 1/Å`,
        cut,
      ],
      [kind === 'oligomer' && canBeDoubled(project), 'Fit a mixture with its dimer', double],
      [kind === 'lighter' && canBeMixture(project), 'Fit a mixture', mix],
      [
        kind === 'heavier' || (kind === 'size' && amount > 0),
        'Add missing residues',
        () => (toSetup(), void addMissing(id)),
      ],
      [
        ['heavier', 'lighter', 'model', 'interface'].includes(kind),
        'Which oligomer?',
        () => setOpened({ kind: 'oligomers' }),
      ],
    ];
    return offers.flatMap(([applies, label, run]) => (applies ? [[label, run]] : []));
  }

  const actions = new Map((summary.verdict.causes ?? []).flatMap(actionsFor));
  const close = (): void => setOpened(undefined);
  return (
    <>
      {actions.size > 0 && (
        <div className="row">
          {[...actions].map(([label, run]) => (
            <Button key={label} onClick={run}>
              {label}
            </Button>
          ))}
        </div>
      )}
      {opened?.kind === 'oligomers' && <OligomerDialog onClose={close} />}
      {opened?.kind === 'mixture' && <MixtureDialog index={opened.curve} onClose={close} onSaved={toSetup} />}
    </>
  );
}
