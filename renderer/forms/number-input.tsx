// A number that takes effect as it is typed. What is not allowed never takes effect, and the field says so.
import { useState, type ComponentProps, type KeyboardEvent } from 'react';
import { Notice } from '../ui/feedback';
import { parseNumber, type Limits } from './settings';

interface NumberInputProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  value: number | undefined;
  limits: Limits;
  /** An empty field gives undefined. */
  onChange(value: number | undefined): void;
  /** What the up and down keys add. */
  step?: number;
}

const written = (value: number | undefined): string => (value === undefined ? '' : `${Number(value.toPrecision(10))}`);

export function NumberInput({ value, limits, onChange, step, ...rest }: NumberInputProps) {
  const [typing, setTyping] = useState<{ text: string; before: number | undefined }>();
  const [refusal, setRefusal] = useState<{ text: string; fault: string }>();

  function type(text: string): void {
    const before = typing ? typing.before : value;
    const parsed = text.trim() === '' ? { value: undefined } : parseNumber(text, limits);
    setTyping({ text, before });
    setRefusal('fault' in parsed ? { text, fault: parsed.fault } : undefined);
    // "150" on the way to a refused "1500" must not stay in force.
    onChange('fault' in parsed ? before : parsed.value);
  }

  function press(event: KeyboardEvent): void {
    const sign = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (event.key === 'Enter') setTyping(undefined);
    if (!sign || !step) return;
    event.preventDefault();
    const parsed = parseNumber(written((value ?? 0) + sign * step * (event.shiftKey ? 10 : 1)), limits);
    setTyping(undefined);
    if ('value' in parsed) onChange(parsed.value);
  }

  // A sign or a point alone is a number on its way.
  const refused = refusal && !(typing && /^[-+.,−]*$|\de[-+]?$/i.test(refusal.text)) ? refusal : undefined;
  return (
    <>
      <input
        className="control"
        inputMode="decimal"
        autoComplete="off"
        {...rest}
        value={typing?.text ?? written(value)}
        aria-invalid={rest['aria-invalid'] || (refused !== undefined && typing !== undefined)}
        onChange={(event) => type(event.target.value)}
        onKeyDown={press}
        onFocus={() => setRefusal(undefined)}
        onBlur={() => setTyping(undefined)}
      />
      {refused && (
        <Notice tone="error" inline>
          {typing ? refused.fault : `“${refused.text}” was not taken. ${refused.fault}`}
        </Notice>
      )}
    </>
  );
}
