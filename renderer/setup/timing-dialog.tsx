// Times the CPU and the GPU on the open project, and says whether they agree.
import { proxy } from 'comlink';
import { useEffect, useState } from 'react';
import { messageOf } from '../../core/errors';
import type { BackendTiming, BackendComparison } from '../../core/run/comparison-text';
import { answerTime, comparisonText } from '../../core/run/comparison-text';
import { startRunWorker } from '../run/session';
import { useDocument } from '../state/documents';
import { host } from '../state/host';
import { CopyReport } from '../ui/copy-report';
import { Dialog } from '../ui/dialog';
import { Badge, Notice, Spinner } from '../ui/feedback';
import { compact, significant } from '../ui/format';
import { Table } from '../ui/layout';

function Timing({ timing }: { timing: BackendTiming }) {
  const { device, software, evaluationsPerSecond, answer, agrees, deviation } = timing;
  return (
    <tr>
      <th scope="row">
        {device}
        {software && <div className="muted small">No guide to the speed of a real graphics card</div>}
      </th>
      <td>{typeof answer === 'string' ? <span title={answer}>Not timed</span> : answerTime(answer)}</td>
      <td>{compact(evaluationsPerSecond)}</td>
      <td>{significant(100 * deviation, 2)}%</td>
      <td>{agrees ? <Badge tone="good">Agrees</Badge> : <Badge tone="error">Differs</Badge>}</td>
    </tr>
  );
}

function Timings({ comparison }: { comparison: BackendComparison }) {
  const { cpu, gpu, verdict } = comparison;
  const timings = typeof gpu === 'string' ? [cpu] : [cpu, gpu];
  return (
    <>
      <Notice tone={timings.every(({ agrees }) => agrees) ? 'info' : 'error'}>{verdict}</Notice>
      <Table
        label="Timings"
        heads={['Device', 'Time to an answer', 'Evaluations a second', 'Largest error', 'With the reference']}
      >
        {timings.map((timing, i) => (
          <Timing key={i} timing={timing} />
        ))}
      </Table>
      {typeof gpu === 'string' && <p className="muted">{gpu}</p>}
      <CopyReport text={comparisonText(comparison)} />
    </>
  );
}

export function TimingDialog({ onClose }: { onClose(): void }) {
  const [{ id, project }] = useState(useDocument());
  const [outcome, setOutcome] = useState<{ comparison?: BackendComparison; error?: string }>();
  useEffect(() => {
    const worker = startRunWorker();
    const read = proxy((path: string) => host.readFile({ id, path }));
    worker
      .call((service) => service.compare(project, read))
      .then(
        (comparison) => setOutcome({ comparison }),
        (error) => setOutcome({ error: messageOf(error) }),
      );
    return worker.terminate;
  }, [id, project]);
  return (
    <Dialog title="The speed of this computer" size="wide" onClose={onClose}>
      {!outcome && (
        <Spinner label="Timing the processor and the graphics card on this project, with a whole search on each…" />
      )}
      {outcome?.error && <Notice tone="error">{outcome.error}</Notice>}
      {outcome?.comparison && <Timings comparison={outcome.comparison} />}
    </Dialog>
  );
}
