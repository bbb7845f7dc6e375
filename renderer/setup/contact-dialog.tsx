// Writes one contact: a distance, and the pairs of residues of which any may meet it.
import { Plus, X } from 'lucide-react';
import { useId, useState } from 'react';
import type { Condition, ResidueRange } from '../../core/model/conditions';
import { parseNumber } from '../forms/settings';
import { Button, IconButton } from '../ui/button';
import { Select } from '../ui/choices';
import { Dialog } from '../ui/dialog';
import { Notice } from '../ui/feedback';
import { choicesOn, draftOf, rangeOf, type DraftEnd, type DraftPair } from './contact-draft';
import type { LoadedParts } from './range-ends';
import { ResidueInput } from './residue-input';

interface Assembly {
  parts: LoadedParts;
  mates: number;
}

const USUAL_LIMIT = 7;

function End({
  parts,
  mates,
  side,
  end,
  onChange,
}: Assembly & { side: string; end: DraftEnd; onChange(end: DraftEnd): void }) {
  const { structure } = choicesOn(parts, end.subunit);
  const mateNames = Array.from({ length: mates }, (_, i) => [`${i}`, i === 0 ? 'Itself' : `Mate ${i + 1}`] as const);
  return (
    <>
      <div className="row">
        <Select
          aria-label={`${side} subunit`}
          options={parts.subunits.map(({ name }, i) => [`${i}`, `${i + 1}  ${name}`])}
          value={`${end.subunit}`}
          onChange={(subunit) => onChange({ ...end, subunit: +subunit })}
        />
        {mates > 1 && (
          <Select
            aria-label={`${side} copy`}
            options={mateNames}
            value={`${end.mate}`}
            onChange={(mate) => onChange({ ...end, mate: +mate })}
          />
        )}
      </div>
      <ResidueInput
        label={`${side} residue`}
        structure={structure}
        placeholder="Any"
        value={end.from}
        onChange={(from) => onChange({ ...end, from })}
      />
      <ResidueInput
        label={`${side} range ends at`}
        structure={structure}
        placeholder="Optional"
        value={end.to}
        onChange={(to) => onChange({ ...end, to })}
      />
    </>
  );
}

interface ContactDialogProps extends Assembly {
  /** Absent for a new contact. */
  condition?: Condition;
  onSave(condition: Condition): void;
  onClose(): void;
}

export function ContactDialog({ condition, onSave, onClose, ...assembly }: ContactDialogProps) {
  const { parts, mates } = assembly;
  const blank = { subunit: 0, mate: 0, from: '', to: '' };
  const fresh: DraftPair = [
    blank,
    parts.subunits.length > 1 ? { ...blank, subunit: 1 } : { ...blank, mate: Math.min(1, mates - 1) },
  ];
  const [limitText, setLimitText] = useState(`${condition?.limit ?? USUAL_LIMIT}`);
  const [pairs, setPairs] = useState<readonly DraftPair[]>(
    () => condition?.alternatives.map(([a, b]) => [draftOf(a, parts), draftOf(b, parts)] as const) ?? [fresh],
  );
  const limitId = useId();

  const limit = parseNumber(limitText, { exclusiveMinimum: 0, maximum: 1e4 });
  const ranges = pairs.map((pair) => pair.map((end) => rangeOf(end, parts)));
  const inner = pairs.some(
    ([a, b], k) =>
      a.subunit === b.subunit && a.mate === b.mate && ranges[k].every((range) => range?.link === undefined),
  );
  const complete = 'value' in limit && !inner && !ranges.flat().includes(undefined);
  const save = (): void => {
    if ('value' in limit) onSave({ limit: limit.value, alternatives: ranges as [ResidueRange, ResidueRange][] });
  };
  const setEnd = (row: number, side: number, end: DraftEnd): void =>
    setPairs(pairs.with(row, side === 0 ? [end, pairs[row][1]] : [pairs[row][0], end]));

  return (
    <Dialog
      title={condition ? 'Edit the contact' : 'Add a contact'}
      size="wide"
      onClose={onClose}
      action={{ label: 'Save', run: save, disabled: !complete }}
    >
      <p className="muted">
        Type residues as they are numbered in the file, such as 303 or B 303. Distances are between CA or P atoms.
        {parts.links.length > 0 && ' A flexible residue goes with a subunit on which its link hangs.'}
      </p>
      {pairs.map((pair, row) => (
        <div key={row} className="contact-pair" role="group" aria-label={`Pair ${row + 1}`}>
          <span className="field-label">{row === 0 ? 'Subunit' : 'Or else'}</span>
          <span className="field-label">Residue</span>
          <span className="field-label">Up to residue</span>
          {['First', 'Second'].map((side, k) => (
            <End key={side} {...assembly} side={side} end={pair[k]} onChange={(end) => setEnd(row, k, end)} />
          ))}
          {pairs.length > 1 && (
            <IconButton icon={X} label="Remove this pair" onClick={() => setPairs(pairs.toSpliced(row, 1))} />
          )}
        </div>
      ))}
      {inner && (
        <Notice tone="error" inline>
          Both ends lie in one rigid body, so no movement changes their distance. Choose another subunit or mate.
        </Notice>
      )}
      <div className="row">
        <label htmlFor={limitId}>At most</label>
        <input
          id={limitId}
          className="control short"
          inputMode="decimal"
          aria-invalid={'fault' in limit}
          value={limitText}
          onChange={(event) => setLimitText(event.target.value)}
        />
        <span>Å apart</span>
        <span className="grow muted small">
          {'fault' in limit ? limit.fault : 'About 7 for touching residues, 30 for a lysine cross-link.'}
        </span>
        <Button
          look="quiet"
          icon={Plus}
          title="The contact is met if any of its pairs is"
          onClick={() => setPairs([...pairs, pairs.at(-1)!])}
        >
          Alternative pair
        </Button>
      </div>
    </Dialog>
  );
}
