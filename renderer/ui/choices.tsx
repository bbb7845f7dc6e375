// Controls that choose among a few values.
import { useId, type ComponentProps, type ReactNode } from 'react';

interface ChoiceProps<Value extends string> {
  value: Value;
  onChange(value: NoInfer<Value>): void;
}

/** Radio buttons drawn as one bar. */
export function Segmented<Value extends string>(
  props: ChoiceProps<Value> & { label: string; options: Record<Value, ReactNode> },
) {
  const name = useId();
  return (
    <div className="segmented" role="radiogroup" aria-label={props.label}>
      {(Object.keys(props.options) as Value[]).map((value) => (
        <label key={value}>
          <input type="radio" name={name} checked={value === props.value} onChange={() => props.onChange(value)} />
          <span>{props.options[value]}</span>
        </label>
      ))}
    </div>
  );
}

type SelectProps<Value extends string> = ChoiceProps<Value> &
  Omit<ComponentProps<'select'>, 'value' | 'onChange'> & { options: readonly (readonly [Value, string])[] };

export function Select<Value extends string>({ options, onChange, ...rest }: SelectProps<Value>) {
  return (
    <select className="control" onChange={(event) => onChange(event.target.value as Value)} {...rest}>
      {options.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

type CheckboxProps = Omit<ComponentProps<'input'>, 'onChange'> & { onChange(checked: boolean): void };

export function Checkbox({ children, onChange, ...rest }: CheckboxProps) {
  const box = <input type="checkbox" onChange={(event) => onChange(event.target.checked)} {...rest} />;
  if (!children) return box;
  return (
    <label className="checkbox">
      {box}
      {children}
    </label>
  );
}
