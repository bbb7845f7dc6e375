// Reads the sequences of a sample, as programs write them and as people keep them.
import { UserError } from '../../errors';
import { noteOf, warningOf, type Diagnostic } from '../../model/diagnostics';
import { checkSize, LIMITS } from '../../model/limits';
import { quoted } from '../../wording';
import { baseName } from '../names';
import { linesOf, recordsIn, type Line, type SequenceRecord } from './records';
import { readRow, type Row } from './rows';
import { fromSeqres, isProtein, standardised, type Sequence } from './stated-sequences';

export interface SequenceFile {
  readonly sequences: Sequence[];
  readonly diagnostics: Diagnostic[];
}

/** What the lines of a file were taken for. */
interface Reading {
  readonly chains: Sequence[];
  readonly words: Line[];
  readonly modified: string[];
  /** The letters that follow a stop. */
  afterStop: number;
  stray?: { line: number; character: string };
}

/** Among words, fewer letters than this are a word too. */
const SHORTEST_ALONE = 12;
/** Selenocysteine and pyrrolysine are built as their nearest kin. */
const NEAREST: Record<string, string> = { U: 'C', O: 'K' };

/** Within a line, ColabFold may add ligands and nucleic acids as further chains, each after its kind. */
const withoutOthers = (text: string): string =>
  text.includes('|')
    ? text.replace(/(^|:)[dr]na\|([A-Z]*)[^:]*/gi, '$1$2').replace(/(?:^|:)(?:smiles|ccd)\|[^:]*/gi, '')
    : text;

/** The rows of one sequence. */
interface Stretch {
  name: string;
  rows: string[];
  readonly isAmongWords: boolean;
}

/** Rows are wrapped at one width, mostly a multiple of ten, so another width before an empty line ends a sequence. */
function isEnded({ rows }: Stretch, next: string): boolean {
  const [first, last] = [rows[0]?.length, rows.at(-1)?.length ?? 0];
  if (rows.join('').length < 2.5 * SHORTEST_ALONE) return false;
  return rows.length > 1 ? last < first : last % 10 > 0 && last !== next.length;
}

/** A title in capitals may consist of residues' letters, but is shorter than the row below it. */
const isTitle = ({ rows }: Stretch, next: string): boolean =>
  rows.length === 1 && /^[A-Za-z]{1,9}$/.test(rows[0]) && !/HHHH/i.test(rows[0]) && next.length > 2 * SHORTEST_ALONE;

/** Words end a sequence, and name the next one, if more residues follow. */
function stretchesOf({ name, lines, isPlain }: SequenceRecord, isBare: boolean, into: Reading): Stretch[] {
  if (isPlain) return [{ name, rows: lines.map(({ text }) => text.replace(/[^A-Za-z:]/g, '')), isAmongWords: false }];
  const stretches: Stretch[] = [{ name, rows: [], isAmongWords: isBare }];
  let previous: (Row & { line: Line }) | undefined;
  let afterEmpty = false;
  for (const line of lines) {
    const row = readRow(withoutOthers(line.text), !!previous?.inThrees);
    const last = stretches.at(-1)!;
    if (row.words && !(row.residues && isBare && row.words.length < SHORTEST_ALONE))
      into.words.push({ ...line, text: row.words });
    if (row.words && (last.rows.length > 0 || isBare)) {
      stretches.push({ name: row.words.replace(/[\s:]+$/, ''), rows: [], isAmongWords: true });
    } else if (isBare && !row.inThrees && isTitle(last, row.residues)) {
      into.words.push(previous!.line);
      [last.name, last.rows] = [last.rows[0], []];
    } else if (isBare && row.residues && afterEmpty && isEnded(last, row.residues)) {
      stretches.push({ name: `${name}, line ${line.number}`, rows: [], isAmongWords: true });
    }
    afterEmpty = line.text.trim() === '' || (afterEmpty && !row.residues);
    if (!row.residues) continue;
    stretches.at(-1)!.rows.push(row.residues);
    previous = { ...row, line };
    into.modified.push(...row.modified);
    if (row.stray) into.stray ??= { line: line.number, character: row.stray };
  }
  return stretches;
}

function readRecord(record: SequenceRecord, isBare: boolean, into: Reading): void {
  for (const { name, rows, isAmongWords } of stretchesOf(record, isBare, into)) {
    for (const chain of rows.join('').replaceAll('-', '').toUpperCase().split(':')) {
      const [translated, ...rest] = chain.replace(/^\*+/, '').split('*');
      into.afterStop += rest.join('').length;
      if (translated.length >= (isAmongWords ? SHORTEST_ALONE : 1)) into.chains.push({ name, letters: translated });
    }
  }
}

function readingOf(text: string, file: string): Reading & { aligned?: number; isBare: boolean } {
  const reading: Reading = { chains: [], words: [], modified: [], afterStop: 0 };
  const name = baseName(file);
  if (/^SEQRES /m.test(text)) return { ...reading, chains: fromSeqres(text), isBare: false };
  const found = recordsIn(text, name);
  const bare =
    found || text.length > LIMITS.settingsBytes || /^\s*(?:<|[[{]\s*["[{])/.test(text)
      ? []
      : [{ name, lines: linesOf(text) }];
  for (const record of found?.records ?? bare) readRecord(record, !found, reading);
  return { ...reading, aligned: found?.aligned, isBare: !found };
}

/** A bare sequence has only its letters to show for it, so those must be much of the file, and nearly all of common residues. */
export function looksLikeSequences(text: string, file: string): boolean {
  if (text.length > LIMITS.curveBytes) return false;
  const { chains, isBare } = readingOf(text, file);
  const letters = chains.map((chain) => chain.letters).join('');
  if (!isBare) return letters.length >= 5 || /^\s*>.*\|/.test(text);
  const odd = letters.replace(/[^BJOUZ]/g, '').length;
  const all = text.replace(/[^A-Za-z]/g, '').length;
  const longest = Math.max(0, ...chains.slice(0, 1000).map((chain) => chain.letters.length));
  return (
    (odd < 0.03 * letters.length || !isProtein(letters)) && (letters.length > 0.3 * all || longest >= 60) && longest > 0
  );
}

/** Words with a long run of capitals may be a row of residues that a slip has spoilt. */
function remarkOnWords(words: readonly Line[], file: string): Diagnostic {
  const doubtful = words.find(({ text }) => /[AC-IK-NP-TVWY]{9}/.test(text));
  const { number: line, text } = doubtful ?? words[0];
  return (doubtful ? warningOf : noteOf)('sequence-words', { file, count: words.length, line, text: text.trim() });
}

export function readSequences(text: string, file: string): SequenceFile {
  checkSize(text.length, file, LIMITS.curveBytes);
  const { chains, words, modified, afterStop, stray, aligned = 0 } = readingOf(text, file);
  if (stray)
    throw new UserError(
      `${file}, line ${stray.line}: ${quoted(stray.character)} is no residue. Give the one-letter code alone.`,
    );
  const own = chains.filter(({ letters }) => isProtein(letters));
  if (standardised(chains).length === 0)
    throw new UserError(
      `${file} holds no sequence of a protein or a nucleic acid. Give it in one-letter code, as FASTA does.`,
    );
  const unusual = own.flatMap(({ letters }) => letters.match(/[BJOUZ]/g) ?? []);
  const diagnostics = [
    aligned > 1 && noteOf('alignment-query', { file, count: aligned, name: chains[0].name }),
    words.length > 0 && remarkOnWords(words, file),
    modified.length > 0 && warningOf('sequence-modified', { file, names: [...new Set(modified)].slice(0, 8) }),
    unusual.length > 0 && warningOf('sequence-unusual', { file, letters: [...new Set(unusual)] }),
    afterStop > 0 && warningOf('sequence-after-stop', { file, count: afterStop }),
  ].filter((found) => found !== false);
  const nearest = ({ name, letters }: Sequence) => ({
    name,
    letters: isProtein(letters) ? letters.replace(/[UO]/g, (one) => NEAREST[one]) : letters,
  });
  return { sequences: standardised(chains.map(nearest)), diagnostics };
}
