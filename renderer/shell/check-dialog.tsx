// Help's "Check this installation": tries all that the app needs, and gives a text to paste into a report.
import { proxy } from 'comlink';
import { useEffect, useState } from 'react';
import { HOME } from '../../core/maths/pose';
import { checked, checksInWords, checksText, failed, type Check } from '../../core/run/doctor/checks';
import { startRunWorker } from '../run/session';
import { host } from '../state/host';
import { CopyReport } from '../ui/copy-report';
import { Dialog } from '../ui/dialog';
import { Badge, Notice, Spinner } from '../ui/feedback';
import { Table } from '../ui/layout';
import { buildScene, type Molecule } from '../viewer/scene';
import { startViewer } from '../viewer/viewer-client';
import { firstView } from '../viewer/viewpoint';

/** In pixels. */
const SIZE = 96;

/** With a view of its own, since the screen behind may be showing the usual one. */
async function tryDrawing(molecule: Molecule): Promise<string> {
  const [scene, viewer] = [buildScene([molecule], 'P1', { poses: [HOME] }), startViewer()];
  const look = {
    style: 'cartoon',
    width: SIZE,
    height: SIZE,
    background: '#ffffff',
    dark: false,
    framing: '',
  } as const;
  const picture = viewer.photograph({ ...look, scene, view: firstView([molecule], scene, false) }, [molecule]);
  const image = await createImageBitmap(await picture.finally(viewer.close));
  const context = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, image.width, image.height);
  // The helix is blue.
  if (!data.some((red, i) => i % 4 === 0 && data[i + 2] - red > 60)) throw new Error('It drew an empty picture.');
  return 'It drew a helix.';
}

export function CheckDialog({ onClose }: { onClose(): void }) {
  const [checks, setChecks] = useState<readonly Check[]>([]);
  const [isDone, setDone] = useState(false);
  useEffect(() => {
    const worker = startRunWorker();
    let isOpen = true;
    const add = (check: Check): void => void (isOpen && setChecks((before) => [...before, check]));
    async function checkAll(): Promise<void> {
      add(await host.checkLibrary().catch((error) => failed('Library folder', error)));
      add(await checked('3D view', () => worker.call((service) => service.sampleMolecule()).then(tryDrawing)));
      await worker.call((service) => service.check(proxy(add))).catch((error) => add(failed('Workers', error)));
      setDone(isOpen);
    }
    void checkAll();
    return () => ((isOpen = false), worker.terminate());
  }, []);
  return (
    <Dialog title="Check this installation" size="wide" onClose={onClose}>
      {isDone ? (
        <Notice tone={checks.every(({ passed }) => passed) ? 'good' : 'error'}>{checksInWords(checks)}</Notice>
      ) : (
        <Spinner label="Trying each part…" />
      )}
      <Table label="Checks" heads={['Part', 'Result', 'What was found']}>
        {checks.map(({ name, passed, detail }, i) => (
          <tr key={i}>
            <th scope="row">{name}</th>
            <td>{passed ? <Badge tone="good">Passed</Badge> : <Badge tone="error">Failed</Badge>}</td>
            <td>{detail}</td>
          </tr>
        ))}
      </Table>
      {isDone && <CopyReport text={checksText(`${host.info.kind}, ${navigator.userAgent}`, checks)} />}
    </Dialog>
  );
}
