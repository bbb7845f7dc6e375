// Compares the searches of one sample in different symmetries.
import { useShallow } from 'zustand/react/shallow';
import { oligomerFinding } from '../../core/analysis/oligomers';
import type { RunEntry } from '../../core/api/types';
import { oligomerName } from '../../core/formats/project/mixture-words';
import { kT, MEANINGS } from '../../core/report/words';
import { listed } from '../../core/wording';
import { jobsOf, useQueue } from '../run/queue';
import { setSymmetry } from '../setup/restructure';
import { useDocument } from '../state/documents';
import { go, hrefOf } from '../state/navigation';
import { Button } from '../ui/button';
import { Badge, Notice } from '../ui/feedback';
import { runTitle, significant } from '../ui/format';
import { explained } from '../ui/help';
import { Card, Table } from '../ui/layout';
import { oligomersAmong, unfinishedAmong } from './oligomers';
import { markOf } from './verdicts';

const HEADS = [
  'Symmetry',
  explained('Best χ²', 'The least among the models of that search.'),
  explained('Interface', MEANINGS.interface),
  'Verdict',
  'Search',
];

export function OligomersCard({ runs, shown }: { runs: readonly RunEntry[]; shown: RunEntry }) {
  const { id, project } = useDocument();
  const ranked = oligomersAmong(runs, shown.name);
  const queued = useQueue(
    useShallow((queue) => jobsOf(id, queue).flatMap((job) => (job.compares ? job.project.symmetry : []))),
  );
  const unfinished = unfinishedAmong(runs, shown.name, queued);
  if (ranked.length < 2) return null;
  const [{ symmetry: best }] = ranked;
  const adopt = (): void => void setSymmetry(id, best).then(() => go({ project: id }));
  return (
    <Card
      title="Which oligomer?"
      className="oligomers"
      note={project.symmetry === best && `The set-up has ${best}`}
      tools={project.symmetry !== best && <Button onClick={adopt}>Take {best} to the set-up</Button>}
    >
      <div className="card-body stack tight">
        <p>{oligomerFinding(ranked)}</p>
        {unfinished.length > 0 && (
          <Notice tone="warning" inline>
            This leaves out {listed(unfinished)}, where no search has finished, and which may fit better.
          </Notice>
        )}
      </div>
      <Table label="Oligomers" heads={HEADS}>
        {ranked.map(({ symmetry, copies, chi2, interfaceScore, entry }) => (
          <tr key={symmetry} className={entry === shown ? 'chosen' : ''}>
            <th scope="row">
              {symmetry} <span className="muted">{oligomerName(copies)}</span>
            </th>
            <td>{significant(chi2)}</td>
            <td>{interfaceScore === undefined ? '–' : kT(interfaceScore)}</td>
            <td>
              <Badge tone={markOf(entry).tone}>{markOf(entry).text}</Badge>
            </td>
            <td>
              {entry === shown ? (
                `${runTitle(entry.name)}, shown below`
              ) : (
                <a className="link" href={hrefOf({ project: id, screen: 'results', run: entry.name })}>
                  {runTitle(entry.name)}
                </a>
              )}
            </td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}
