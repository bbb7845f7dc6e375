// Connects to the host, then draws the app.
import './jitless';
import '@fontsource-variable/inter/wght.css';
import './styles/theme.css';
import './styles/controls.css';
import './styles/surfaces.css';
import './styles/feedback.css';
import './styles/overlays.css';
import './styles/figures.css';
import './styles/shell.css';
import './styles/projects.css';
import './styles/setup.css';
import './styles/domains.css';
import './styles/run.css';
import './styles/results.css';
import { Unplug } from 'lucide-react';
import { createRoot } from 'react-dom/client';
import { messageOf } from '../core/errors';
import { loadPlotly } from './plots/plotly';
import { keepQueue } from './run/kept-queue';
import { App } from './shell/app';
import { listenForCommands } from './shell/commands';
import { connect, host } from './state/host';
import { go } from './state/navigation';
import { ignoreDoubleClicks } from './ui/double-clicks';
import { Placeholder } from './ui/feedback';

const PLOTLY_DELAY_MS = 300;

const root = createRoot(document.getElementById('root')!);

try {
  await connect();
  ignoreDoubleClicks();
  listenForCommands();
  keepQueue();
  if (host.info.initialProject) go({ project: host.info.initialProject });
  root.render(<App />);
  // While the user is still reading, rather than in the middle of a run. A failure shows when a plot is drawn.
  setTimeout(() => loadPlotly().catch(() => {}), PLOTLY_DELAY_MS);
} catch (error) {
  root.render(
    <main className="app">
      <Placeholder icon={Unplug} title="RigidSAS cannot start">
        {messageOf(error)}
      </Placeholder>
    </main>,
  );
}
