// The table of cross-links: its reagent, and how many of its rows restrain the search.
import { Trash2 } from 'lucide-react';
import { baseName } from '../../core/formats/names';
import type { ContactResult } from '../../core/formats/project/summary';
import { CROSS_LINKERS } from '../../core/model/cross-links/cross-linkers';
import type { ResolvedTable } from '../../core/run/load/load-cross-links';
import { counted } from '../../core/wording';
import { Field } from '../forms/field';
import { ProblemsAt } from '../forms/problems';
import { edit, useDocument } from '../state/documents';
import { IconButton } from '../ui/button';
import { Fold, Table } from '../ui/layout';
import { RangeEnds, type LoadedParts } from './range-ends';

const MOST_LISTED = 200;
const UNUSED = {
  within: 'Met within a body',
  impossible: 'Cannot be met',
  absent: 'A residue is absent',
  unknown: 'A protein is unknown',
};

function Rows({ table: { rows }, parts }: { table: ResolvedTable; parts: LoadedParts }) {
  return (
    <Table label="Residues of the cross-links" heads={['Line', 'Between', 'And', 'Use']}>
      {rows.slice(0, MOST_LISTED).map(({ link, sites, limit, unused }, i) => (
        <tr key={i}>
          <th scope="row" className="muted">
            {link.line}
          </th>
          {sites.map((end, side) => (
            <td key={side}>
              <RangeEnds
                ranges={end.map(({ site }) => ({ ...site, mate: 0, first: site.residue, last: site.residue }))}
                parts={parts}
              />
              {end.length === 0 && (
                <span className="muted">
                  {link.ends[side].map(({ protein, residue }) => `${protein} ${residue}`).join(' or ')}
                </span>
              )}
            </td>
          ))}
          <td className={unused && 'muted'}>{unused ? UNUSED[unused] : `At most ${limit} Å`}</td>
        </tr>
      ))}
    </Table>
  );
}

interface CrossLinksProps {
  distances?: readonly ContactResult[];
  table?: ResolvedTable;
  parts?: LoadedParts;
}

export function CrossLinks({ distances, table, parts }: CrossLinksProps) {
  const { id, project } = useDocument();
  if (!project.crossLinks) return null;
  const { file, linker, proteins } = project.crossLinks;
  const used = distances?.filter(({ crossLink }) => crossLink);
  // The table may name reagents of its own.
  const reaches = new Set(used?.length ? used.map(({ limit }) => limit) : [CROSS_LINKERS[linker].reach]);
  return (
    <div className="item" role="group" aria-label="Cross-links">
      <div className="row">
        <h3 className="clip">{baseName(file)}</h3>
        <span className="grow clip muted small">
          {used &&
            `${counted(used.length, 'cross-link')} in use · ${used.filter(({ met }) => met).length} met at the start`}
        </span>
        <IconButton
          icon={Trash2}
          label="Remove the cross-links"
          onClick={() => edit(id, (draft) => delete draft.crossLinks)}
        />
      </div>
      <ProblemsAt path={['crossLinks', 'file']} />
      <div className="fields">
        <Field path={['crossLinks', 'linker']} />
        <Field path={['crossLinks', 'limit']} placeholder={[...reaches].join(', ')} />
      </div>
      {table && parts && (
        <Fold title="Their residues">
          <Rows table={table} parts={parts} />
          {table.rows.length > MOST_LISTED && (
            <p className="muted small">And {table.rows.length - MOST_LISTED} more.</p>
          )}
          {proteins && (
            <p className="muted small">
              The table’s names stay with the subunits that they meant before an edit.{' '}
              <button
                type="button"
                className="link"
                onClick={() => edit(id, (draft) => delete draft.crossLinks!.proteins)}
              >
                Match them by name again
              </button>
            </p>
          )}
        </Fold>
      )}
    </div>
  );
}
