// Finds the records in a file of sequences, whatever its format: the name of each, and the lines that hold its residues.

export interface Line {
  readonly text: string;
  /** Counted from 1. */
  readonly number: number;
}

export interface SequenceRecord {
  readonly name: string;
  readonly lines: readonly Line[];
  /** The format marks where its residues are, so they need not be told from words. */
  readonly isPlain?: boolean;
}

export interface Records {
  readonly records: readonly SequenceRecord[];
  /** Of an alignment only the first sequence is the sample's. This counts them all. */
  readonly aligned?: number;
}

const plain = (name: string, text: string): SequenceRecord => ({ name, lines: [{ text, number: 1 }], isPlain: true });

/** Chai's and Boltz's headers name what has no sequence. */
const OTHER_MOLECULE = /^(?:[^|\s]+\|)?(?:ligand|glycan|smiles|ccd)(?:\||\s*$)/i;
/** HH-suite adds these to an alignment. */
const ANNOTATION = /^(?:s[sa]_(?:pred|conf|dssp)|Consensus)\b/;
const PIR = /^(?:P1|F1|D[LC]|R[LC]|N[13]|XX);/;

/** Without the insertions of A3M, all rows of an alignment are as long, and some have gaps. */
function isAlignment(records: readonly SequenceRecord[]): boolean {
  const rows = records.slice(0, 50).map(({ lines }) => lines.map(({ text }) => text.trim()).join(''));
  const areEqual = (others: RegExp): boolean => new Set(rows.map((row) => row.replace(others, '').length)).size === 1;
  const isA3m = rows.some((row) => /[a-z]/.test(row)) && !/[a-z]/.test(rows[0]);
  return (
    rows.length > 1 &&
    (isA3m || rows.some((row) => row.includes('-'))) &&
    (isA3m ? areEqual(/[a-z.]/g) : areEqual(/\s/g))
  );
}

/** ColabFold's first line gives the length of each chain of the query, and then their copies. */
function chainsOfQuery(query: SequenceRecord, lengths: string): SequenceRecord {
  const letters = [...query.lines.map(({ text }) => text.trim()).join('')];
  const chains = lengths.split(',').map((length) => letters.splice(0, Number(length)).join(''));
  return plain(query.name, chains.join(':'));
}

function fromFasta(lines: readonly Line[], file: string): Records {
  const found: { header: string; lines: Line[] }[] = [];
  for (const line of lines) {
    if (/^\s*>/.test(line.text)) found.push({ header: line.text.trim().slice(1).trim(), lines: [] });
    else found.at(-1)?.lines.push(line);
  }
  // In MODELLER's files, the templates are "structure" and the target is "sequence".
  const targets = found.filter(({ header, lines }) => PIR.test(header) && /^sequence:/.test(lines[0]?.text ?? ''));
  const records = (targets.length > 0 ? targets : found)
    .filter(({ header }) => !OTHER_MOLECULE.test(header) && !ANNOTATION.test(header))
    .map(({ header, lines }): SequenceRecord => {
      const name =
        header
          .replace(PIR, '')
          .replace(/^(?:protein|[dr]na)\|(?:name=)?|\|(?:protein|[dr]na)(?:\|.*)?$/g, '')
          .split(/\s/)[0] || file;
      // PIR's second line is a title, though some leave it out.
      if (PIR.test(header))
        return { name, lines: lines.slice(/^\s*[A-Z-]{20,}\*?\s*$/.test(lines[0]?.text ?? '') ? 0 : 1) };
      // A web form may have lost the end of the header's line.
      const [, inHeader] = /\s([A-Z]{20}[A-Z\s*]*)$/.exec(header) ?? [];
      return inHeader && !lines.some(({ text }) => text.trim()) ? plain(name, inHeader) : { name, lines };
    });
  const [, lengths] = /^#(\d+(?:,\d+)*)\s+\d/.exec(lines[0].text) ?? [];
  if (lengths && records.length > 0) return { records: [chainsOfQuery(records[0], lengths)], aligned: records.length };
  const aligned = /\.a[23]m(?:\.gz)?$/i.test(file) || isAlignment(records);
  return aligned ? { records: records.slice(0, 1), aligned: records.length } : { records };
}

/** Clustal, Stockholm and MSF repeat each name in every block. */
function fromBlocks(text: string): Records {
  const rows = new Map<string, string>();
  const body = /MSF:.*\.\./.test(text) ? text.slice(text.search(/^\/\//m)) : text.replace(/^\s*.*/, '');
  for (const [, name, row] of body.matchAll(/^ *([^\s#/]\S*)[ \t]+([A-Za-z.~-][A-Za-z.~ -]*?)(?:[ \t]+\d+)?[ \t]*$/gm))
    rows.set(name, (rows.get(name) ?? '') + row);
  return { records: [...rows].slice(0, 1).map(([name, row]) => plain(name, row)), aligned: rows.size };
}

/** UniProt, EMBL, GenBank and GenPept. The entry of a gene has its proteins as translations. */
function fromFlatFile(text: string, file: string): Records {
  const records = text.split(/^\/\/.*/m).flatMap((entry) => {
    const name = /^(?:ID|LOCUS) +([^\s;]+)/m.exec(entry)?.[1] ?? file;
    const translations = Array.from(entry.matchAll(/\/translation="([^"]*)"/g), ([, letters]) =>
      plain(name, letters.replace(/^FT /gm, '')),
    );
    const [, residues] = /^(?:SQ {3}|ORIGIN).*\n([^]*)/m.exec(entry) ?? [];
    return translations.length > 0 ? translations : residues ? [plain(name, residues)] : [];
  });
  return { records };
}

/** The input of AlphaFold 3 or Boltz, and UniProt's JSON and XML. */
function fromFields(text: string, file: string): Records | undefined {
  const field = /^\s*[[{]/.test(text)
    ? /"sequence"\s*:\s*(?:\{\s*"value"\s*:\s*)?"([A-Za-z]+)"/g
    : /^\s*</.test(text)
      ? /<sequence\b[^>]*>([A-Z\s]+)</g
      : /^sequences:/m.test(text) && /^[ -]+sequence:\s*["']?([A-Za-z]+)/gm;
  const found = field ? Array.from(text.matchAll(field), ([, letters]) => letters) : [];
  return found.length > 0 ? { records: found.map((letters, i) => plain(`${file} ${i + 1}`, letters)) } : undefined;
}

export const linesOf = (text: string): Line[] => text.split('\n').map((line, i) => ({ text: line, number: i + 1 }));

/** Undefined for a text in no format, which may yet be a bare sequence. */
export function recordsIn(text: string, file: string): Records | undefined {
  const head = text.slice(0, 5000);
  if (/^\s*(?:CLUSTAL|MUSCLE|# STOCKHOLM)/.test(head) || /MSF:.*\.\./.test(head)) return fromBlocks(text);
  if (/^\s*(?:ID {3}|LOCUS {2})/.test(head) || /^(?:SQ {3}S|ORIGIN *$)/m.test(text)) return fromFlatFile(text, file);
  if (/^[ \t]*>/m.test(head)) return fromFasta(linesOf(text), file);
  // GCG ends its header with two dots.
  const [, gcg] = /Check: *\d+ +\.\.\s*\n([^]*)/.exec(text) ?? [];
  return gcg ? { records: [plain(file, gcg)] } : fromFields(text, file);
}
