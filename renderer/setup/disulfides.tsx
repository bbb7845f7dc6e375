// Disulfides that the sample has and its structures lack, such as those of an antibody's hinge.
import { Trash2 } from 'lucide-react';
import { allSites, fullNameOf, sameSite, sitesNamed } from '../../core/model/molecules/sites';
import type { Project } from '../../core/model/settings';
import { labelOfAtom } from '../../core/model/structure/residues';
import { ProblemsAt } from '../forms/problems';
import { edit, useDocument } from '../state/documents';
import { IconButton } from '../ui/button';
import { Select } from '../ui/choices';
import { Table } from '../ui/layout';
import type { LoadedParts } from './range-ends';

export const addDisulfide = (draft: Project): unknown => (draft.disulfides ??= []).push({ between: ['', ''] });

export function Disulfides({ parts }: { parts?: LoadedParts }) {
  const { id, project } = useDocument();
  if (!project.disulfides) return null;
  const cysteines = parts ? allSites(parts).filter(({ residueName }) => residueName.startsWith('CY')) : [];
  const options = cysteines.map(
    (site) =>
      [
        fullNameOf(parts!, site),
        `${labelOfAtom(site)} ${site.link === undefined ? 'of' : 'in a link on'} ${site.subunit + 1}: ${parts!.subunits[site.subunit].name}`,
      ] as const,
  );
  function cysteine(i: number, side: number) {
    const written = project.disulfides![i].between[side];
    const [site, other] = parts ? sitesNamed(parts, written) : [];
    const value = site && !other && cysteines.some((one) => sameSite(one, site)) ? fullNameOf(parts!, site) : written;
    const own = options.some(([name]) => name === value) ? [] : [[value, value || 'Choose a cysteine'] as const];
    const choose = (name: string): void => edit(id, (draft) => (draft.disulfides![i].between[side] = name));
    return (
      <Select
        aria-label={`Disulfide ${i + 1}, cysteine ${side + 1}`}
        options={[...own, ...options]}
        value={value}
        onChange={choose}
      />
    );
  }
  const remove = (i: number): void =>
    edit(
      id,
      (draft) => (draft.disulfides = draft.disulfides!.length > 1 ? draft.disulfides!.toSpliced(i, 1) : undefined),
    );
  return (
    <div className="item links" role="group" aria-label="Disulfides">
      <Table label="Disulfides" heads={['Disulfide', 'Between', 'And', '']}>
        {project.disulfides.map((_, i) => (
          <tr key={i}>
            <th scope="row" className="muted">
              {i + 1}
            </th>
            <td>{cysteine(i, 0)}</td>
            <td>{cysteine(i, 1)}</td>
            <td className="actions">
              <IconButton icon={Trash2} label={`Remove disulfide ${i + 1}`} onClick={() => remove(i)} />
            </td>
          </tr>
        ))}
      </Table>
      <ProblemsAt path={['disulfides']} />
    </div>
  );
}
