// One subunit: its file, where it starts and how it may move.
import { ArrowDown, ArrowUp, Boxes, Copy, FileUp, Orbit, Scissors, Spline, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { baseName, subunitName } from '../../core/formats/names';
import { ORIGIN } from '../../core/maths/vectors';
import { hasFlexibleParts } from '../../core/model/settings';
import { counted } from '../../core/wording';
import { Field } from '../forms/field';
import { optionName } from '../forms/option-names';
import { ProblemsAt, useProblems } from '../forms/problems';
import { fieldId, setValue } from '../forms/settings';
import { edit, useDocument } from '../state/documents';
import { showDomains } from '../state/dropped';
import { Button } from '../ui/button';
import { Select } from '../ui/choices';
import { Notice } from '../ui/feedback';
import { Fold } from '../ui/layout';
import { Menu } from '../ui/menu';
import { SubunitTag } from '../ui/subunit-tag';
import type { LoadedSubunit } from '../workers/inputs-client';
import { chooseFile } from './add-files';
import { AssemblyDialog } from './assembly-dialog';
import { BendingNotice } from './bending-notice';
import { subgroupOptions } from './mixture-dialog';
import { PoseEditor } from './pose-editor';
import { restructure } from './restructure';
import { SplitDialog } from './split-dialog';
import { SymmetryDialog } from './symmetry-dialog';

function StartField({ index }: { index: number }) {
  const { id, project } = useDocument();
  const { start, position, euler } = project.subunits[index];
  const path = ['subunits', index, 'start'];
  const posed = position !== undefined || euler.some((angle) => angle !== 0);
  const plain = (['file', 'origin'] as const).map((value) => [value, optionName('start', value)] as const);
  const choose = (value: 'file' | 'origin' | 'posed'): void => {
    if (value === 'posed') return;
    edit(id, (draft) => Object.assign(draft.subunits[index], { start: value, position: undefined, euler: [0, 0, 0] }));
  };
  return (
    <Field path={path}>
      <Select
        id={fieldId(path)}
        value={posed ? 'posed' : start}
        options={posed ? [...plain, ['posed', 'In a pose of its own']] : plain}
        onChange={choose}
      />
    </Field>
  );
}

function OwnSymmetryField({ index }: { index: number }) {
  const { id, project } = useDocument();
  const path = ['subunits', index, 'symmetry'];
  const { symmetry = '' } = project.subunits[index];
  const smaller = subgroupOptions(project.symmetry).filter(([name]) => name !== project.symmetry && name !== symmetry);
  const present = symmetry ? [[symmetry, optionName('symmetry', symmetry)] as const] : [];
  const choose = (name: string): void => edit(id, (draft) => setValue(draft, path, name || undefined));
  return (
    <Field path={path}>
      <Select
        id={fieldId(path)}
        options={[['', 'As the complex'], ...present, ...smaller]}
        value={symmetry}
        onChange={choose}
      />
    </Field>
  );
}

function describe(file: string, loaded: LoadedSubunit | undefined): string {
  if (!loaded) return baseName(file);
  const { structure, chains, residues, hasAmplitudes } = loaded;
  const size = residues > 0 ? counted(residues, 'residue') : counted(structure.atoms.length, 'atom');
  return [baseName(file), size, chains > 1 && counted(chains, 'chain'), hasAmplitudes && 'CRYSOL amplitudes']
    .filter(Boolean)
    .join(' · ');
}

export function SubunitItem({ index, loaded }: { index: number; loaded?: LoadedSubunit }) {
  const { id, project } = useDocument();
  const { file, name, start, deuteration, symmetry, residues, models, bends } = project.subunits[index];
  const [dialog, setDialog] = useState<'split' | 'symmetry' | 'assembly'>();
  const at = (key: string) => ['subunits', index, key];
  const title = subunitName(project.subunits[index]);
  const alone = project.subunits.length === 1 && project.symmetry === 'P1' && !hasFlexibleParts(project);
  const isPlain = !/\.alm$/i.test(file) && models === 'first';
  const labelled = deuteration > 0 || project.curves.some(({ radiation }) => radiation === 'neutron');
  const oligomer = loaded !== undefined && loaded.chains > 1;
  const asksForModels = useProblems(at('file')).some(
    ({ code }) => code === 'models-form-assembly' || code === 'models-overlap',
  );
  const close = (): void => setDialog(undefined);
  const replace = (): Promise<void> =>
    chooseFile(id, (path) => restructure(id, { kind: 'replace', subunit: index, file: path }));
  const swap = (other: number) => () => restructure(id, { kind: 'swap', subunit: index, other });

  return (
    <li className="item" aria-label={`Subunit ${index + 1}`}>
      <div className="row">
        <SubunitTag index={index}>{index + 1}</SubunitTag>
        <input
          className="control bare item-name"
          aria-label={`Name of subunit ${index + 1}`}
          placeholder={title}
          value={name ?? ''}
          onChange={({ target }) =>
            edit(id, (draft) => (draft.subunits[index].name = target.value || undefined), `name-${index}`)
          }
        />
        <span className="grow clip muted small">{describe(file, loaded)}</span>
        <Menu
          label={`Actions for ${title}`}
          items={[
            { label: 'Split into parts…', icon: Scissors, disabled: !loaded, run: () => setDialog('split') },
            { label: 'Domains and linkers…', icon: Spline, disabled: !isPlain, run: () => showDomains(id, file) },
            {
              label: 'Biological assembly…',
              icon: Boxes,
              disabled: !isPlain || !!residues,
              run: () => setDialog('assembly'),
            },
            { label: 'Find its symmetry…', icon: Orbit, disabled: !oligomer, run: () => setDialog('symmetry') },
            { label: 'Add another copy', icon: Copy, run: () => restructure(id, { kind: 'copy', subunit: index }) },
            { label: 'Replace the file…', icon: FileUp, run: replace },
            { label: 'Move up', icon: ArrowUp, disabled: index === 0, run: swap(index - 1) },
            {
              label: 'Move down',
              icon: ArrowDown,
              disabled: index === project.subunits.length - 1,
              run: swap(index + 1),
            },
            { label: 'Remove', icon: Trash2, run: () => restructure(id, { kind: 'remove', subunit: index }) },
          ]}
        />
      </div>
      <ProblemsAt path={at('file')} />
      <ProblemsAt path={at('residues')} />
      {bends && <BendingNotice index={index} />}
      <ProblemsAt path={at('alternatives')} />
      <ProblemsAt path={at('domains')} />
      {alone && loaded && !bends && (
        <Notice
          tone="warning"
          actions={
            <>
              {isPlain && (
                <Button onClick={() => edit(id, (draft) => (draft.subunits[index].bends = true))}>
                  Find its hinges
                </Button>
              )}
              {oligomer && <Button onClick={() => setDialog('symmetry')}>Find its symmetry</Button>}
              <Button onClick={() => setDialog('split')}>Split it</Button>
            </>
          }
        >
          {oligomer ? `Its ${loaded.chains} chains are` : 'It is'} one rigid body in P1, so there is nothing to search.
        </Notice>
      )}
      <div className="fields">
        {!bends && <StartField index={index} />}
        {!bends && <Field path={at('movement')} />}
        {symmetry && <OwnSymmetryField index={index} />}
        {labelled && <Field path={at('deuteration')} />}
        {asksForModels && <Field path={at('models')} />}
        {!bends && (
          <Fold title="Pose and steps">
            <PoseEditor index={index} home={start === 'file' && loaded ? loaded.centre : ORIGIN} />
            <div className="fields">
              <Field path={at('spatialStep')} />
              <Field path={at('angularStep')} />
              {!asksForModels && <Field path={at('models')} />}
              {!symmetry && project.symmetry !== 'P1' && project.subunits.length > 1 && (
                <OwnSymmetryField index={index} />
              )}
            </div>
          </Fold>
        )}
      </div>
      {dialog === 'split' && loaded && <SplitDialog index={index} subunit={loaded} onClose={close} />}
      {dialog === 'assembly' && <AssemblyDialog index={index} onClose={close} />}
      {dialog === 'symmetry' && loaded && <SymmetryDialog index={index} subunit={loaded} onClose={close} />}
    </li>
  );
}
