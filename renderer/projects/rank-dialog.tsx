// Scores finished models against a curve. It stores nothing until they are refined, which makes a project of them.
import { proxy } from 'comlink';
import { Boxes, ChartSpline, Spline } from 'lucide-react';
import { useCallback, useEffect, useRef, useState } from 'react';
import { curveSchema, projectSchema, type CurveSettings } from '../../core/model/settings';
import { counted } from '../../core/wording';
import { SettingHelp } from '../forms/field';
import { NumberInput } from '../forms/number-input';
import { optionName } from '../forms/option-names';
import { settingAt } from '../forms/settings';
import { startProject } from '../run/start';
import { addAlternatives } from '../setup/add-alternatives';
import { UNTITLED } from '../setup/add-files';
import { edit, nameFolder } from '../state/documents';
import { host } from '../state/host';
import { attempt } from '../state/toasts';
import { Button } from '../ui/button';
import { Select } from '../ui/choices';
import { Dialog } from '../ui/dialog';
import { Notice, Spinner } from '../ui/feedback';
import { bytesOf, pickFiles } from '../ui/files';
import { useAsync } from '../ui/use-async';
import { connectWorker, type Connection } from '../workers/connect';
import { quickWork } from '../workers/inputs-client';
import type { RankService } from '../workers/rank-worker';
import { newProject } from './actions';
import { filesToRank } from './rank-files';
import { RankResult } from './rank-result';

type Options = Partial<Pick<CurveSettings, 'unit' | 'qMin' | 'qMax' | 'd2o'>>;

const UNITS = curveSchema.shape.unit.unwrap().options.map((unit) => [unit, optionName('unit', unit)] as const);
const NUMBERS = { qMin: 'The first', qMax: 'The last, or 0.5', d2o: 'X-rays' };
/** Typing a number must not start a ranking for each digit. */
const PAUSE_MS = 500;

function OptionFields({ options, onChange }: { options: Options; onChange(options: Options): void }) {
  const label = (key: string) => {
    const { title, unit } = settingAt(['curves', 0, key]);
    return (
      <div className="field-label">
        <label className="clip" htmlFor={`rank-${key}`}>
          {unit ? `${title} (${unit})` : title}
        </label>
        <SettingHelp path={['curves', 0, key]} />
      </div>
    );
  };
  return (
    <div className="fields four">
      <div className="field">
        {label('unit')}
        <Select
          id="rank-unit"
          options={UNITS}
          value={options.unit ?? 'auto'}
          onChange={(unit) => onChange({ ...options, unit })}
        />
      </div>
      {(Object.keys(NUMBERS) as (keyof typeof NUMBERS)[]).map((name) => (
        <div className="field" key={name}>
          {label(name)}
          <NumberInput
            id={`rank-${name}`}
            limits={{ ...settingAt(['curves', 0, name]), name }}
            placeholder={NUMBERS[name]}
            value={options[name]}
            onChange={(value) => onChange({ ...options, [name]: value })}
          />
        </div>
      ))}
    </div>
  );
}

const curveOf = (file: string, options: Options): CurveSettings =>
  curveSchema.parse({ file, radiation: options.d2o === undefined ? 'xray' : 'neutron', ...options });

async function isCurve(file: File): Promise<boolean> {
  const found = bytesOf(file).then((bytes) => quickWork((service) => service.recognise({ name: file.name, bytes })));
  return found.then(
    ([{ kind }]) => kind === 'curve',
    () => false,
  );
}

export function RankDialog({ onClose }: { onClose(): void }) {
  const [curve, setCurve] = useState<File>();
  const [models, setModels] = useState<File[]>([]);
  const [options, setOptions] = useState<Options>({});
  const [progress, setProgress] = useState('');
  /** With the scores and errors that lay beside them. */
  const [withModels, setWithModels] = useState<File[]>([]);
  const [keeping, setKeeping] = useState(false);
  const worker = useRef<Connection<RankService>>(undefined);
  useEffect(() => () => worker.current?.terminate(), []);

  const { value, error, pending } = useAsync(
    useCallback(async () => {
      worker.current?.terminate();
      if (!curve || models.length === 0) return undefined;
      const own = connectWorker<RankService>(
        new Worker(new URL('../workers/rank-worker.ts', import.meta.url), { type: 'module' }),
      );
      worker.current = own;
      setProgress('Reading the files…');
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      const request = {
        files: models.map(({ name }) => name),
        curve: curveOf(curve.name, options),
        solvent: projectSchema.parse({}).solvent,
      };
      const onProgress = proxy((done: number, total: number) => setProgress(`Scoring model ${done + 1} of ${total}…`));
      return own.call((service) => service.rank(request, [curve, ...models], onProgress)).finally(own.terminate);
    }, [curve, models, options]),
  );
  const chooseCurve = async (): Promise<void> => setCurve((await pickFiles({ multiple: false }))[0] ?? curve);
  const chooseModels = async (): Promise<void> => {
    const chosen = await pickFiles();
    if (chosen.length > 0) [setModels, setWithModels].forEach((set) => set(chosen));
  };
  const onDrop = (files: Promise<File[]>) =>
    attempt(async () => {
      const dropped = await filesToRank(await files, isCurve);
      if (dropped.curve) setCurve(dropped.curve);
      if (dropped.models.length === 0) return;
      setModels(dropped.models);
      setWithModels(await files);
    });
  async function refine(): Promise<void> {
    setKeeping(true);
    await attempt(async () => {
      const id = await newProject();
      await addAlternatives(id, withModels, UNTITLED);
      const [path] = await host.addInputs({ id, files: [{ name: curve!.name, bytes: await bytesOf(curve!) }] });
      edit(id, (project) => project.curves.push(curveOf(path, options)));
      await nameFolder(id);
      await startProject(id);
    });
    setKeeping(false);
  }
  const drop = { label: 'Drop the curve, and the models or their folders', namesFolders: true, onDrop };
  return (
    <Dialog title="Rank finished models" onClose={onClose} size="wide" drop={drop}>
      {!value && (
        <p className="muted">
          See which of many predictions, docking poses or frames fit a curve, and whether a mixture of them fits better.
          Choose the files, or drop them or their folders here. A file may hold several models.
        </p>
      )}
      <div className="row">
        <Button icon={ChartSpline} onClick={chooseCurve}>
          Choose the curve
        </Button>
        <span className="grow clip muted">{curve?.name}</span>
        <Button icon={Boxes} onClick={chooseModels}>
          Choose the models
        </Button>
        <span className="grow clip muted">{models.length > 1 ? counted(models.length, 'file') : models[0]?.name}</span>
      </div>
      <OptionFields options={options} onChange={setOptions} />
      {pending && curve && models.length > 0 && <Spinner label={progress} />}
      {!pending && error && <Notice tone="error">{error}</Notice>}
      {!pending && value && (
        <>
          <RankResult ranking={value} />
          <div className="row">
            <span className="grow muted small">
              Models of the same molecules can be improved. That keeps them, and their ranking, as a project.
            </span>
            <Button look="primary" icon={Spline} disabled={keeping} onClick={refine}>
              Refine the best
            </Button>
          </div>
        </>
      )}
    </Dialog>
  );
}
