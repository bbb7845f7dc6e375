// Splits a subunit into parts by chains or residue ranges.
import { useCallback, useMemo, useState } from 'react';
import { polymerChains } from '../../core/model/structure/residues';
import type { Structure } from '../../core/model/structure/structure';
import { counted } from '../../core/wording';
import { useDocument } from '../state/documents';
import { Dialog } from '../ui/dialog';
import { Notice } from '../ui/feedback';
import { useAsync } from '../ui/use-async';
import type { Cut } from '../workers/cut-structure';
import { quickWork, type LoadedSubunit } from '../workers/inputs-client';
import { latestOnly } from '../workers/latest-only';
import { PartInputs } from './part-inputs';
import { restructure } from './restructure';
import { SequenceBar, stretchesOf } from './sequence-bar';

export interface CutDialogProps {
  index: number;
  subunit: LoadedSubunit;
  onClose(): void;
}

function chainsOf(structure: Structure): { chain: string; numbers: number[] }[] {
  return polymerChains(structure).map(({ chain, residues }) => ({
    chain,
    numbers: residues.map(({ first }) => structure.atoms[first].residueNumber),
  }));
}

/** A part for each chain. One chain is cut in the middle, as an example to edit. */
function firstParts(chains: ReturnType<typeof chainsOf>): string[] {
  if (chains.length !== 1) return chains.map(({ chain }) => chain);
  const [{ chain, numbers }] = chains;
  const middle = numbers[numbers.length >> 1];
  return [`${numbers[0]}-${middle - 1}`, `${middle}-${numbers.at(-1)}`].map((range) => `${chain} ${range}`.trim());
}

/** What a new part starts as: the first residues that the others leave out. */
function nextPart(structure: Structure, cut?: Cut): string {
  const left = cut && stretchesOf(structure, cut).find(({ part }) => part === undefined);
  if (!left) return '';
  const [first, last] = [left.first, left.last].map((ordinal) => structure.atoms[structure.trace[ordinal]]);
  return `${first.chain} ${first.residueNumber}-${last.residueNumber}`.trim();
}

const tryCut = latestOnly((structure: Structure, typed: readonly string[]) =>
  quickWork((service) => service.cutIntoParts(structure, typed)),
);

export function SplitDialog({ index, subunit, onClose }: CutDialogProps) {
  const { id } = useDocument();
  const { structure, name } = subunit;
  const chains = useMemo(() => chainsOf(structure), [structure]);
  const [typed, setTyped] = useState(() => firstParts(chains));
  const { value, error, pending } = useAsync(useCallback(() => tryCut(structure, typed), [structure, typed]));
  const cut = value?.value;

  const split = (): void => {
    onClose();
    void restructure(id, { kind: 'split', subunit: index, parts: typed });
  };
  const label = typed.length === 1 ? 'Keep this part' : `Split into ${typed.length}`;
  return (
    <Dialog
      title={`Split ${name}`}
      onClose={onClose}
      action={{ label, run: split, disabled: !cut || pending || typed.length === 0 }}
    >
      <p className="muted">
        Each part moves as a rigid body. Give chains, ranges or both, such as “A 1-120, B”. The file has{' '}
        {chains
          .map(({ chain, numbers }) => `${chain ? `chain ${chain},` : 'residues'} ${numbers[0]} to ${numbers.at(-1)}`)
          .join('; ')}
        .
      </p>
      <SequenceBar structure={structure} cut={cut} index={index} />
      <PartInputs
        typed={typed}
        sizes={cut?.sizes}
        first={index}
        next={() => nextPart(structure, cut)}
        onChange={setTyped}
      />
      {error && <Notice tone="warning">{error}</Notice>}
      {cut?.diagnostics.map(({ message }) => (
        <Notice key={message} tone="warning">
          {message}
        </Notice>
      ))}
      {cut && cut.cuts > 0 && (
        <Notice tone="info">The chain is cut in {counted(cut.cuts, 'place')}, and will be held together there.</Notice>
      )}
    </Dialog>
  );
}
