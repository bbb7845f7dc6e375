// The flexible residues that hang on the subunits: linkers, tails and loops.
import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import { subunitName } from '../../core/formats/names';
import { LIMITS } from '../../core/model/limits';
import type { LinkSettings, Project } from '../../core/model/settings';
import { residuesIn } from '../../core/setup/missing-residues';
import { counted, listed } from '../../core/wording';
import { SettingHelp } from '../forms/field';
import { ProblemsAt, useTrouble } from '../forms/problems';
import { fieldId } from '../forms/settings';
import { edit, useDocument } from '../state/documents';
import { IconButton } from '../ui/button';
import { Select } from '../ui/choices';
import { Notice } from '../ui/feedback';
import { Fold, Table } from '../ui/layout';
import { restructure } from './restructure';

const kindOf = ({ from, to }: LinkSettings): string => (!from || !to ? 'tail' : from === to ? 'loop' : 'linker');

/** It hangs on the first free C terminus, and leads to the next subunit if that is free too. */
export function addLink(draft: Project): void {
  const links = (draft.links ??= []);
  const from = draft.subunits.findIndex((_, i) => !links.some((link) => link.from === i + 1)) + 1;
  const to = draft.subunits.findIndex((_, i) => i >= from && !links.some((link) => link.to === i + 1)) + 1;
  links.push({ ...((from > 0 || to === 0) && { from: from || 1 }), ...(to > 0 && { to }), residues: 0 });
}

type Residues = LinkSettings['residues'];

/** A number above the limit never takes effect, since the project could not be saved with it. */
function ResiduesInput({
  index,
  value,
  onChange,
}: {
  index: number;
  value: Residues;
  onChange(value: Residues): void;
}) {
  const [typing, setTyping] = useState<{ text: string; before: Residues }>();
  const [refused, setRefused] = useState<number>();
  function type(text: string): void {
    const before = typing ? typing.before : value;
    const residues = /^\d*$/.test(text) ? Number(text) : text;
    const tooMany = typeof residues === 'number' && residues > LIMITS.linkResidues;
    setTyping({ text, before });
    setRefused(tooMany ? residues : undefined);
    // "99" on the way to a refused "9999" must not stay in force.
    onChange(tooMany ? before : residues);
  }
  return (
    <>
      <input
        id={fieldId(['links', index])}
        className="control"
        aria-label={`Link ${index + 1}, residues`}
        aria-invalid={refused !== undefined && typing !== undefined}
        placeholder="Sequence or number"
        spellCheck={false}
        value={refused && typing ? typing.text : value || ''}
        onChange={({ target }) => type(target.value.trim())}
        onFocus={() => setRefused(undefined)}
        onBlur={() => setTyping(undefined)}
      />
      {refused && (
        <Notice tone="error" inline>
          {refused} was not taken. The limit is {LIMITS.linkResidues} residues. Give any folded part as a subunit.
        </Notice>
      )}
    </>
  );
}

function LinkRow({ index }: { index: number }) {
  const { id, project } = useDocument();
  const link = project.links![index];
  const change = (settings: Partial<LinkSettings>, field?: string): void =>
    edit(id, (draft) => Object.assign(draft.links![index], settings), field);
  const relink = (links: LinkSettings[]): Promise<void> => restructure(id, { kind: 'links', links });
  const remove = (): Promise<void> => relink(project.links!.toSpliced(index, 1));
  const end = (key: 'from' | 'to', residue: 'after' | 'before', none: string) => {
    const names = project.subunits.map((subunit, i) => {
      const at = link[key] === i + 1 && link[residue] ? `, at ${link[residue]}` : '';
      return [`${i + 1}`, `${i + 1}: ${subunitName(subunit)}${at}`] as const;
    });
    const choose = (value: string): Promise<void> =>
      relink(project.links!.with(index, { ...link, [key]: Number(value) || undefined, [residue]: undefined }));
    return (
      <Select
        aria-label={`Link ${index + 1}, ${key}`}
        options={[['', none], ...names]}
        value={`${link[key] ?? ''}`}
        onChange={choose}
      />
    );
  };
  return (
    <tr>
      <th scope="row" className="muted">
        {index + 1}
      </th>
      <td>{end('from', 'after', 'A free N or 5′ end')}</td>
      <td>
        <ResiduesInput
          index={index}
          value={link.residues}
          onChange={(residues) => change({ residues }, `link-${index}`)}
        />
      </td>
      <td>{end('to', 'before', 'A free C or 3′ end')}</td>
      <td className="actions">
        <IconButton icon={Trash2} label={`Remove link ${index + 1}`} onClick={remove} />
      </td>
    </tr>
  );
}

export function LinksTable() {
  const { links = [] } = useDocument().project;
  const troubled = useTrouble(['links']);
  if (links.length === 0) return null;
  const kinds = ['linker', 'loop', 'tail'].flatMap((kind) => {
    const { length } = links.filter((link) => kindOf(link) === kind);
    return length > 0 ? counted(length, kind) : [];
  });
  const residues = (
    <>
      Residues <SettingHelp path={['links', 0, 'residues']} />
    </>
  );
  return (
    <div className="item links constructs">
      <Fold
        title={`${counted(residuesIn(links), 'flexible residue')}, in ${listed(kinds)}`}
        forced={troubled || links.at(-1)!.residues === 0}
      >
        <Table label="Links" heads={['Link', 'From', residues, 'To', '']}>
          {links.map((_, i) => (
            <LinkRow key={i} index={i} />
          ))}
        </Table>
        <ProblemsAt path={['links']} />
      </Fold>
    </div>
  );
}
