// The first start: the example, one click from a run, or the user's own files.
import { FilePlus2, Play } from 'lucide-react';
import { EXAMPLE_NAMES, EXAMPLES } from '../../core/api/examples';
import { subunitColour } from '../../core/report/colours';
import { attempt } from '../state/toasts';
import { Button } from '../ui/button';
import { newProject, openExample } from './actions';

/** Two parts, the curve, and the complex that they make. */
function Sketch() {
  const first = 'M-26-8c0-14 12-22 25-20 9 1 13 8 10 15-3 8-2 12 2 18 5 9-2 20-15 20-15 0-22-16-22-33z';
  const second = 'M-12-14c3-8 11-12 20-9 12 4 17 16 13 28-4 13-17 20-27 16-6-3-2-9-5-16-3-6-4-11-1-19z';
  return (
    <svg className="sketch" viewBox="0 0 440 96" aria-hidden>
      <path d={first} fill={subunitColour(0)} transform="translate(42 40) rotate(-30)" />
      <path d={second} fill={subunitColour(1)} transform="translate(88 62) rotate(70)" />
      <path className="sign" d="M126 48h14m-7-7v14M288 48h30m-7-7 7 7-7 7" />
      <path className="sign" d="M166 12v72h100" />
      <path
        className="curve"
        d="M170 18c18 0 24 18 30 40 3-7 6-10 10-10 7 0 10 10 13 23 3-5 6-7 10-7 8 0 12 12 30 13"
      />
      <path d={first} fill={subunitColour(0)} transform="translate(372 50)" />
      <path d={second} fill={subunitColour(1)} transform="translate(398 48)" />
    </svg>
  );
}

export function Welcome() {
  return (
    <div className="welcome">
      <Sketch />
      <h2>Find how the parts of a complex fit together</h2>
      <p className="muted">
        Give RigidSAS a structure for each rigid part and a scattering curve of the whole. It searches for the
        arrangements that fit, and says how sure the answer is.
      </p>
      <div className="fields two">
        <section className="card">
          <h3>Try the example</h3>
          <p className="muted">A ready-made project. Watch it run, then see what the results look like.</p>
          <div className="row">
            <Button look="primary" icon={Play} onClick={() => attempt(() => openExample({ run: true }))}>
              Run the example
            </Button>
            <Button look="quiet" onClick={() => attempt(openExample)}>
              Look at it first
            </Button>
          </div>
        </section>
        <section className="card">
          <h3>Use your own files</h3>
          <p className="muted">Drop structures or AlphaFold models, and curves, anywhere on this window.</p>
          <div className="row">
            <Button icon={FilePlus2} onClick={() => attempt(() => newProject())}>
              Start an empty project
            </Button>
          </div>
        </section>
      </div>
      <p className="row muted small more-examples">
        More examples:
        {EXAMPLE_NAMES.slice(1).map((example) => (
          <Button key={example} look="link" onClick={() => attempt(() => openExample({ example }))}>
            {EXAMPLES[example]}
          </Button>
        ))}
      </p>
    </div>
  );
}
