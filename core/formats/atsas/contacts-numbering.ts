// Between the numbers of a contacts file and the subunits, mates and residues that they mean.
import type { Condition, ResidueRange } from '../../model/conditions';
import { errorOf, noteOf, Refusal, warningOf, type Diagnostic } from '../../model/diagnostics';
import { isNamed, residueAt, residueName, sitesOn, type Parts, type Site } from '../../model/molecules/sites';
import { counted } from '../../wording';
import type { WrittenCondition, WrittenRange } from './contacts';

export type Numbering = 'current' | 'legacy';

export interface ContactsFrame {
  /** How many CA or P atoms each subunit has. */
  readonly residues: readonly number[];
  /** The order of the point group. */
  readonly mates: number;
  /** For a subunit with fewer copies, its mates. Only those that exist are numbered. */
  readonly own?: readonly (readonly number[] | undefined)[];
  readonly numbering: Numbering;
  /** For residues that are named rather than counted, as flexible ones must be. */
  readonly parts?: Parts;
}

const ORDINALS = 'Residues count from 1 in the order of their CA or P atoms, not by the numbers in the file.';

/** The copies of so many subunits, in the order in which a contacts file numbers them. */
function copiesIn(
  { mates, own, numbering }: ContactsFrame,
  subunits: number,
): Pick<ResidueRange, 'subunit' | 'mate'>[] {
  const copies = Array.from({ length: subunits }, (_, subunit) =>
    (own?.[subunit] ?? [...new Array(mates).keys()]).map((mate) => ({ subunit, mate })),
  ).flat();
  return numbering === 'current' ? copies : copies.sort((a, b) => a.mate - b.mate);
}

/** The number that a contacts file gives to a copy. `subunit` and `mate` count from 0, and the result from 1. */
const copyNumber = ({ subunit, mate }: ResidueRange, frame: ContactsFrame): number =>
  1 +
  copiesIn(frame, Math.max(subunit + 1, frame.residues.length)).findIndex(
    (copy) => copy.subunit === subunit && copy.mate === mate,
  );

/** The range, or why there is none. */
function resolveRange(
  [copy, from, to]: WrittenRange,
  { residues, mates, parts }: ContactsFrame,
  all: ReturnType<typeof copiesIn>,
): ResidueRange | string {
  const copies = all.length;
  if (copy < 1 || copy > copies) {
    const made =
      mates > 1 && copies === residues.length * mates ? ` (${residues.length} × ${mates} symmetry mates)` : '';
    return `the complex has ${counted(copies, 'subunit')}${made}, counted from 1, so there is no subunit ${copy}.`;
  }
  const { subunit, mate } = all[copy - 1];
  const count = residues[subunit];
  const name = `subunit ${copy}${mates > 1 ? ` (mate ${mate + 1} of the project's subunit ${subunit + 1})` : ''}`;
  if (count === 0) return `${name} has no CA or P atom, so it can take part in no contact. Remove this line.`;
  function find(written: number | string): Site | string {
    if (typeof written === 'number')
      return written > count
        ? `${name} has ${counted(count, 'residue')}, so there is no residue ${written}.\n${ORDINALS}`
        : { subunit, residue: (written || count) - 1 };
    const site = parts && sitesOn(parts, subunit).find((one) => isNamed(one, written));
    return (
      site ?? `neither ${name} nor a link on it has a residue ${written}. Check its chain and its number in the file.`
    );
  }
  const [first, last] = [find(from), find(to)];
  if (typeof first === 'string' || typeof last === 'string')
    return typeof first === 'string' ? first : (last as string);
  if (first.link !== last.link)
    return `the range ${from} to ${to} of ${name} is partly flexible. Give each part a line of its own.`;
  if (first.residue > last.residue)
    return `the range ${from} to ${to} of ${name} runs backwards. Put the lower residue first; 0 means the last.`;
  return {
    subunit: first.subunit,
    mate,
    first: first.residue,
    last: last.residue,
    ...(first.link !== undefined && { link: first.link }),
  };
}

/** The conditions, or the first fault with its line. */
function resolveAll(written: readonly WrittenCondition[], frame: ContactsFrame): Condition[] | string {
  const [conditions, copies]: [Condition[], ReturnType<typeof copiesIn>] = [[], copiesIn(frame, frame.residues.length)];
  for (const { limit, alternatives } of written) {
    const pairs: [ResidueRange, ResidueRange][] = [];
    for (const { line, ranges } of alternatives) {
      const [a, b] = ranges.map((range) => resolveRange(range, frame, copies));
      if (typeof a === 'string' || typeof b === 'string') return `line ${line}: ${typeof a === 'string' ? a : b}`;
      pairs.push([a, b]);
    }
    conditions.push({ limit, alternatives: pairs });
  }
  return conditions;
}

const pairsOf = (conditions: readonly Condition[]): Condition['alternatives'] =>
  conditions.flatMap(({ alternatives }) => alternatives);

/** The subunits, counted from 1, that no condition ties to a different subunit. */
function untied(conditions: readonly Condition[], { residues }: ContactsFrame): number[] {
  const joining = pairsOf(conditions).filter(([a, b]) => a.subunit !== b.subunit);
  const tied = new Set(joining.flat().map(({ subunit }) => subunit));
  return residues.flatMap((_, subunit) => (tied.has(subunit) ? [] : [subunit + 1]));
}

export function resolveContacts(
  written: readonly WrittenCondition[],
  frame: ContactsFrame,
  file: string,
): { conditions: Condition[]; diagnostics: Diagnostic[] } {
  const other = frame.numbering === 'current' ? 'legacy' : 'current';
  const [conditions, otherwise] = [resolveAll(written, frame), resolveAll(written, { ...frame, numbering: other })];
  if (typeof conditions === 'string') {
    const better = typeof otherwise === 'string' ? undefined : other;
    throw new Refusal(errorOf('contacts-unresolved', { file, fault: conditions, better }));
  }
  const diagnostics = conditions.length === 0 ? [warningOf('no-conditions', { file })] : [];
  if (frame.mates > 1 && frame.residues.length > 1)
    diagnostics.push(noteOf('contacts-numbering', { file, numbering: frame.numbering }));
  const loose = untied(conditions, frame);
  const joinsMates = pairsOf(conditions).some(([a, b]) => a.subunit === b.subunit && a.mate !== b.mate);
  if (typeof otherwise !== 'string' && joinsMates && untied(otherwise, frame).length < loose.length) {
    diagnostics.push(warningOf('contacts-join-mates', { file, loose, better: other }));
  }
  const isRigid = pairsOf(conditions).map(([a, b]) => (a.link ?? b.link) === undefined);
  const inner = written
    .flatMap(({ alternatives }) => alternatives)
    .filter(({ ranges: [a, b] }, i) => a[0] === b[0] && isRigid[i]);
  if (inner.length > 0) diagnostics.push(warningOf('contact-within-subunit', { file, line: inner[0].line }));
  return { conditions, diagnostics };
}

/** The text of a contacts file that resolves to these conditions. */
export function formatContacts(conditions: readonly Condition[], frame: ContactsFrame): string {
  const name = ({ subunit, link }: ResidueRange, residue: number): number | string =>
    link === undefined
      ? residue + 1
      : residueName(residueAt(frame.parts!, { subunit, link, residue })).replace(/^(?!.*:)/, ':');
  const range = (part: ResidueRange): string =>
    `${copyNumber(part, frame)} ${name(part, part.first)} ${name(part, part.last)}`;
  const lines = conditions.flatMap(({ limit, alternatives }) => [
    `dist ${Number.isInteger(limit) ? limit.toFixed(1) : limit}`,
    ...alternatives.map((pair) => pair.map(range).join(' ')),
  ]);
  return lines.map((line) => `${line}\n`).join('');
}
