// What the program does, in four steps, and its keys.
import { PROGRAM } from '../../core/program';
import { showHelp } from '../state/help';
import { host } from '../state/host';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { SHORTCUTS } from './commands';

const VIEW_KEYS = [
  { keys: ['Arrows'], does: 'Turn the 3D view' },
  { keys: ['Shift', 'Arrows'], does: 'Move the 3D view' },
  { keys: ['+', '−'], does: 'Zoom the 3D view' },
];

export function AboutDialog({ onClose }: { onClose(): void }) {
  const shortcuts = [...(host.info.kind === 'electron' ? [] : SHORTCUTS), ...VIEW_KEYS];
  return (
    <Dialog title={`${PROGRAM.name} ${PROGRAM.version}`} onClose={onClose} size="wide">
      <p>Finds how parts of known structure fit together, from small-angle X-ray and neutron scattering.</p>
      <div className="fields two">
        <div className="stack tight">
          <h3>From files to a figure</h3>
          <ol className="steps">
            <li>Drop in a structure for each rigid part, and your scattering curves.</li>
            <li>Choose the symmetry. Add any contacts that you know: they make the answer surer.</li>
            <li>Start the search.</li>
            <li>Read the verdict, then export models, figures or the report.</li>
          </ol>
        </div>
        <div className="stack tight">
          <h3>Keys</h3>
          <dl className="shortcuts">
            {shortcuts.map(({ keys, does }) => (
              <div key={does} className="row">
                <dt className="grow">{does}</dt>
                <dd>
                  {keys.map((key) => (
                    <kbd key={key}>{key}</kbd>
                  ))}
                </dd>
              </div>
            ))}
          </dl>
        </div>
      </div>
      <div className="row">
        <p className="muted small notice-text grow">New projects are kept in {host.info.library}</p>
        <Button onClick={() => showHelp('check')}>Check this installation</Button>
      </div>
    </Dialog>
  );
}
