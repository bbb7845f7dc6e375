// The kinds of particle in a curve's sample.
import { Plus, X } from 'lucide-react';
import { useState } from 'react';
import { baseName, subunitName } from '../../core/formats/names';
import { componentName } from '../../core/formats/project/mixture-words';
import { pointGroup } from '../../core/maths/point-groups';
import { subgroupsOf } from '../../core/maths/subgroups';
import { LIMITS } from '../../core/model/limits';
import type { ComponentSettings, Project } from '../../core/model/settings';
import { optionName } from '../forms/option-names';
import { edit, useDocument } from '../state/documents';
import { Button, IconButton } from '../ui/button';
import { Checkbox, Select } from '../ui/choices';
import { Dialog } from '../ui/dialog';
import { Table } from '../ui/layout';
import { SubunitTag } from '../ui/subunit-tag';

/** The symmetries that are within the project's, itself among them. */
export const subgroupOptions = (symmetry: string): (readonly [string, string])[] =>
  [...new Set([...subgroupsOf(pointGroup(symmetry).operations)].map(({ group }) => group.name))].map((name) => [
    name,
    optionName('symmetry', name),
  ]);

/** The complex, and what it most simply comes apart into: its asymmetric unit, or else its separate chains. */
function usualComponents({ symmetry, subunits, links = [] }: Project): ComponentSettings[] {
  if (symmetry !== 'P1') return [{}, { symmetry: 'P1' }];
  let molecules = subunits.map((_, i) => [i + 1]);
  for (const { from = 0, to = 0 } of links) {
    const isJoined = (held: number[]): boolean => held.includes(from) || held.includes(to);
    molecules = [
      molecules
        .filter(isJoined)
        .flat()
        .sort((a, b) => a - b),
      ...molecules.filter((held) => !isJoined(held)),
    ];
  }
  // Two copies of one structure are one kind of particle.
  const kinds = new Map(
    molecules
      .toReversed()
      .map((held) => [`${held.map((k) => [subunits[k - 1]?.file, subunits[k - 1]?.residues])}`, held]),
  );
  const parts = [...kinds.values()].filter((held) => held.length < subunits.length).sort((a, b) => a[0] - b[0]);
  return [{}, ...parts.map((held) => ({ subunits: held }))].slice(0, LIMITS.components);
}

export const canBeMixture = (project: Project): boolean => usualComponents(project).length > 1;

export function MixtureDialog({ index, onClose, onSaved }: { index: number; onClose(): void; onSaved?(): void }) {
  const { id, project } = useDocument();
  const { curves, symmetry } = project;
  const [components, setComponents] = useState(() => curves[index].components ?? usualComponents(project));
  const isSeries = curves.every(
    (curve) => !curve.subunits && JSON.stringify(curve.components) === JSON.stringify(curves[index].components),
  );
  const [forAll, setForAll] = useState(isSeries);
  const all = project.subunits.map((_, i) => i + 1);
  const change = (k: number, settings: ComponentSettings): void =>
    setComponents(components.with(k, { ...components[k], ...settings }));
  const toggle = (k: number, subunit: number, on: boolean): void => {
    const held = all.filter((other) => (other === subunit ? on : (components[k].subunits ?? all).includes(other)));
    change(k, { subunits: held.length < all.length ? held : undefined });
  };
  const isPure = components.length === 1 && !components[0].symmetry;
  const save = (): void => {
    onClose();
    edit(id, (draft) => {
      const sample = isPure
        ? { subunits: components[0].subunits, components: undefined }
        : { subunits: undefined, components };
      for (const curve of forAll ? draft.curves : [draft.curves[index]]) Object.assign(curve, structuredClone(sample));
    });
    onSaved?.();
  };
  const [choosesSubunits, choosesSymmetry] = [all.length > 1, symmetry !== 'P1'];
  const tags = project.subunits.map((subunit, i) => (
    <SubunitTag key={i} index={i}>
      {subunitName(subunit)}
    </SubunitTag>
  ));
  const heads = ['Component', ...(choosesSubunits ? tags : []), ...(choosesSymmetry ? ['Symmetry'] : []), ''];
  return (
    <Dialog
      title={`What was in the sample of ${baseName(curves[index].file)}?`}
      size="wide"
      onClose={onClose}
      action={{ label: isPure ? 'Fit it as a pure sample' : 'Fit this mixture', run: save }}
    >
      <p className="muted">
        The share of each component is fitted during the search. All have the arrangement that they have in the complex.
        With the curves’ concentrations, you also get the dissociation constant.
      </p>
      <div className="constructs">
        <Table label="Components" heads={heads}>
          {components.map(({ subunits: held = all, symmetry: own = symmetry }, k) => (
            <tr key={k}>
              <th scope="row">{componentName(project, components[k])}</th>
              {choosesSubunits &&
                all.map((subunit) => (
                  <td key={subunit}>
                    <Checkbox
                      aria-label={`Component ${k + 1} holds ${subunitName(project.subunits[subunit - 1])}`}
                      checked={held.includes(subunit)}
                      disabled={held.length === 1 && held[0] === subunit}
                      onChange={(on) => toggle(k, subunit, on)}
                    />
                  </td>
                ))}
              {choosesSymmetry && (
                <td>
                  <Select
                    aria-label={`Symmetry of component ${k + 1}`}
                    options={subgroupOptions(symmetry)}
                    value={own}
                    onChange={(name) => change(k, { symmetry: name === symmetry ? undefined : name })}
                  />
                </td>
              )}
              <td className="actions">
                <IconButton
                  icon={X}
                  label={`Remove component ${k + 1}`}
                  disabled={components.length === 1}
                  onClick={() => setComponents(components.toSpliced(k, 1))}
                />
              </td>
            </tr>
          ))}
        </Table>
      </div>
      <div className="row">
        <Button
          look="quiet"
          icon={Plus}
          disabled={components.length >= LIMITS.components}
          onClick={() => setComponents([...components, {}])}
        >
          Add a component
        </Button>
        <span className="grow" />
        {curves.length > 1 && (
          <Checkbox checked={forAll} onChange={setForAll}>
            The same for all {curves.length} curves
          </Checkbox>
        )}
      </div>
    </Dialog>
  );
}
