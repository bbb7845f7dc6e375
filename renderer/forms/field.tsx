// The control for one setting of the open project, drawn from the schema, with its help, default and problems.
import { RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import { edit, useDocument } from '../state/documents';
import { Checkbox, Select } from '../ui/choices';
import { Help } from '../ui/help';
import { describeSetting } from './form-words';
import { NumberInput } from './number-input';
import { valueInWords } from './option-names';
import { ProblemsAt, useProblems } from './problems';
import { fieldId, settingAt, setValue, valueAt, type Path, type Setting } from './settings';

interface ControlProps {
  path: Path;
  /** What an empty number stands for. */
  placeholder?: string;
  disabled?: boolean;
  'aria-label'?: string;
}

const limitsOf = (setting: Setting): Setting => setting.anyOf?.find(({ type }) => type === 'number') ?? setting;

function helpText(path: Path): string {
  const setting = settingAt(path);
  const { minimum, maximum } = limitsOf(setting);
  const facts = [
    setting.default !== undefined &&
      setting.default !== '' &&
      `Default: ${valueInWords(path.at(-1)!, setting.default)}.`,
    minimum !== undefined && maximum !== undefined && maximum < 1e5 && `From ${minimum} to ${maximum}.`,
  ];
  return `${describeSetting(path)}\n${facts.filter(Boolean).join(' ')}`.trim();
}

export function SettingHelp({ path }: { path: Path }) {
  return <Help about={settingAt(path).title}>{helpText(path)}</Help>;
}

function useSetting(path: Path): [unknown, (value: unknown) => void] {
  const { id, project } = useDocument();
  return [valueAt(project, path), (value) => edit(id, (draft) => setValue(draft, path, value), fieldId(path))];
}

/** The control alone, for where a heading already names it. */
export function Control({ path, placeholder, ...rest }: ControlProps) {
  const setting = settingAt(path);
  const [value, set] = useSetting(path);
  const common = {
    id: fieldId(path),
    'aria-invalid': useProblems(path).some(({ severity }) => severity === 'error'),
    ...rest,
  };
  if (setting.enum) {
    const options = setting.enum.map((option) => [option, valueInWords(path.at(-1)!, option)] as const);
    return <Select {...common} options={options} value={(value ?? setting.enum[0]) as string} onChange={set} />;
  }
  if (setting.type === 'boolean') {
    return (
      <Checkbox {...common} role="switch" checked={value as boolean} onChange={set}>
        {value ? 'Yes' : 'No'}
      </Checkbox>
    );
  }
  if (setting.type === 'string') {
    const text = (value as string | undefined) ?? '';
    return (
      <input
        {...common}
        className="control"
        placeholder={placeholder}
        value={text}
        onChange={(event) => set(event.target.value || setting.default)}
      />
    );
  }
  return (
    <NumberInput
      {...common}
      limits={{ ...limitsOf(setting), name: path.at(-1) }}
      placeholder={placeholder ?? (setting.default === 'fit' ? 'Fitted' : String(setting.default ?? ''))}
      value={typeof value === 'number' ? value : undefined}
      onChange={(number) => set(number ?? setting.default)}
    />
  );
}

/** For a grid of fields, in which its problems take a row of their own. `children` replace the usual control. */
export function Field({
  className = '',
  children,
  ...control
}: ControlProps & { className?: string; children?: ReactNode }) {
  const { path } = control;
  const { title, unit, default: usual, expert } = settingAt(path);
  const [value, set] = useSetting(path);
  return (
    <>
      <div className={`field ${className}`}>
        <div className="field-label">
          <label className="clip" htmlFor={fieldId(path)}>
            {unit ? `${title} (${unit})` : title}
          </label>
          <SettingHelp path={path} />
          {expert && value !== usual && (
            <button
              type="button"
              className="reset"
              title="Back to the default"
              aria-label={`Reset ${title}`}
              onClick={() => set(usual)}
            >
              <RotateCcw size={12} aria-hidden />
            </button>
          )}
        </div>
        {children ?? <Control {...control} />}
      </div>
      <ProblemsAt path={path} />
    </>
  );
}
