// What can be done with a run: go on with it, repeat, refine, compare, export or delete it.
import { Boxes, Columns2, Crosshair, Download, FileArchive, FileText, FolderOpen } from 'lucide-react';
import { Layers, Package, Palette, PencilRuler, Play, Repeat2, SlidersHorizontal, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { Project } from '../../core/model/settings';
import { exportProject } from '../projects/actions';
import { enqueue, forgetRun, noteRunsChanged, useQueue } from '../run/queue';
import { editAndTell } from '../state/documents';
import { host } from '../state/host';
import { go } from '../state/navigation';
import { attempt, notify } from '../state/toasts';
import { Button } from '../ui/button';
import { runTitle } from '../ui/format';
import { Menu } from '../ui/menu';
import { CompareDialog } from './compare-dialog';
import { exportEverything, exportFile, exportForViewers, exportReport } from './exports';
import { refined, repeated, reseeded, type Placed } from './rerun';
import type { Result, RunAddress } from './run-files';

export function deleteRun({ id, run }: RunAddress): Promise<void> {
  return attempt(async () => {
    await host.deleteRun({ id, run });
    forgetRun(id, run);
    go({ project: id, screen: 'results' });
    const restore = (): void => void attempt(() => host.restoreRun({ id, run }).then(noteRunsChanged));
    notify({ tone: 'info', text: `Deleted ${runTitle(run).toLowerCase()}.`, action: { label: 'Undo', run: restore } });
  });
}

export function ResumeButton({ address: { id, run }, resume }: { address: RunAddress; resume(): unknown }) {
  const queued = useQueue(({ waiting }) => waiting.some((job) => job.projectId === id && job.resume === run));
  return (
    <Button look="primary" icon={Play} disabled={queued} onClick={resume}>
      {queued ? 'In the queue' : 'Resume'}
    </Button>
  );
}

function takeSettings({ id, run, summary }: Result, model?: Placed, name?: string): void {
  const take = (draft: Project): void => {
    const settings = structuredClone(reseeded(summary, model));
    Object.assign(
      draft,
      { contacts: undefined, crossLinks: undefined, links: undefined, disulfides: undefined, glycans: undefined },
      settings,
      {
        name: draft.name,
        description: draft.description,
      },
    );
  };
  const text = `The set-up now has the settings of ${runTitle(run).toLowerCase()}${model ? `, and starts from ${name}` : ''}.`;
  editAndTell(id, take, { tone: 'info', text });
  go({ project: id, screen: 'setup' });
}

interface ActionProps {
  result: Result;
  others: readonly string[];
  /** What the screen shows, of which `chosen` is the one to act on. */
  noun: 'Model' | 'State';
  models: readonly Placed[];
  chosen: number;
}

const REFINING = {
  Model: { verb: 'Refine', help: 'A short search that improves this model without leaving it' },
  State: { verb: 'Refine from', help: 'A short search that starts from this state, and then fits the states anew' },
};

export function RunActions({ result, others, noun, models, chosen }: ActionProps) {
  const { id, run, summary } = result;
  const [comparing, setComparing] = useState(false);
  const model = models[chosen];
  const title = `${noun} ${chosen + 1}`;
  const name = title.toLowerCase();
  const format = model.file.endsWith('.pdb') ? 'PDB' : 'mmCIF';
  return (
    <>
      {!summary.refinement && (
        <Button icon={Crosshair} title={REFINING[noun].help} onClick={() => enqueue(id, refined(summary, model))}>
          {REFINING[noun].verb} {name}
        </Button>
      )}
      <Button
        icon={Columns2}
        disabled={others.length === 0}
        title="Compare with another search"
        onClick={() => setComparing(true)}
      >
        Compare
      </Button>
      <Menu
        label="Export"
        icon={Download}
        items={[
          { label: 'Report with methods (HTML)', icon: FileText, run: () => attempt(() => exportReport(result)) },
          {
            label: `${title} (${format})`,
            icon: Boxes,
            run: () => attempt(() => exportFile(result, model.file)),
          },
          summary.ensemble && {
            label: `All the states (${format})`,
            icon: Layers,
            run: () => attempt(() => exportFile(result, summary.ensemble!.file)),
          },
          { label: 'For ChimeraX and PyMOL (zip)', icon: Palette, run: () => attempt(() => exportForViewers(result)) },
          { label: 'All models and fits (zip)', icon: FileArchive, run: () => attempt(() => exportEverything(result)) },
          { label: 'The whole project (.rigidsas)', icon: Package, run: () => attempt(() => exportProject(id)) },
        ]}
      />
      <Menu
        label="More for this search"
        items={[
          { label: 'Repeat with the same seed', icon: Repeat2, run: () => enqueue(id, repeated(summary)) },
          { label: 'Repeat with a new seed', icon: Play, run: () => enqueue(id, reseeded(summary)) },
          { label: 'Take its settings to the set-up', icon: SlidersHorizontal, run: () => takeSettings(result) },
          { label: `Take ${name} to the set-up`, icon: PencilRuler, run: () => takeSettings(result, model, name) },
          host.info.kind === 'electron' && {
            label: 'Show the folder',
            icon: FolderOpen,
            run: () => attempt(() => host.reveal({ id, run })),
          },
          { label: 'Delete this search', icon: Trash2, run: () => deleteRun(result) },
        ]}
      />
      {comparing && <CompareDialog result={result} others={others} onClose={() => setComparing(false)} />}
    </>
  );
}
