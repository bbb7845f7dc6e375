// Curves in formats that label every value: sasCIF and canSAS XML.
import { UserError } from '../../errors';
import { warningOf, type Diagnostic } from '../../model/diagnostics';
import { readNumber } from '../cells';
import type { Columns } from './columns';
import { couldBeResolution } from './resolution-column';

const numberIn = (cell: string | undefined): number => readNumber(cell?.trim() ?? '') ?? NaN;

const severalCurves = (count: number, file: string): Diagnostic[] =>
  count > 1 ? [warningOf('several-curves', { file, count })] : [];

/** The first loop of _sas_scan_intensity. Its values are all numbers, so blanks alone part them. */
function readSasCif(lines: readonly string[], fileName: string): Columns {
  const isTag = (line = ''): boolean => line.trimStart().startsWith('_sas_scan_intensity.');
  const starts = lines.flatMap((line, i) => (isTag(line) && !isTag(lines[i - 1]) ? [i] : []));
  const tags: string[] = [];
  const cells: string[] = [];
  for (const line of lines.slice(starts[0]).map((text) => text.trim())) {
    if (isTag(line) && cells.length === 0) tags.push(line.split(/[.\s]/)[1].toLowerCase());
    else if (/^(_|loop_|data_)/i.test(line)) break;
    else if (line && !line.startsWith('#')) for (const cell of line.split(/\s+/)) cells.push(cell);
  }
  const rows = Math.floor(cells.length / tags.length);
  const column = (tag: string): string[] | undefined => {
    const at = tags.indexOf(tag);
    return at < 0 ? undefined : Array.from({ length: rows }, (_, row) => cells[row * tags.length + at]);
  };
  const scans = column('scan_id');
  const values = (tag: string): number[] | undefined =>
    column(tag)
      ?.filter((_, row) => scans?.[row] === scans?.[0])
      .map((cell) => numberIn(cell.replace(/^['"]|['"]$/g, '')));
  const [q, intensity] = [values('momentum_transfer'), values('intensity')];
  if (!q || !intensity || cells.length % tags.length > 0) {
    throw new UserError(
      `${fileName}, line ${starts[0] + 1}: the _sas_scan_intensity loop lacks momentum_transfer, intensity or some of its values. Download the file again.`,
    );
  }
  return {
    q,
    intensity,
    sigma: values('intensity_su_counting') ?? values('intensity_su'),
    isNamed: true,
    qLabel: lines.find((line) => /^\s*_sas_scan\.unit\s/.test(line)),
    brokenLines: [],
    diagnostics: severalCurves(Math.max(starts.length, new Set(scans).size), fileName),
  };
}

function readCanSas(text: string, fileName: string): Columns {
  const curves = text.split(/<SASdata\b/).filter((part) => part.includes('<Idata'));
  const points = curves[0]
    .split('</SASdata')[0]
    .split(/<Idata\b/)
    .slice(1);
  const values = (tag: string): number[] => {
    const pattern = new RegExp(`<${tag}(?:\\s[^<>]*)?>([^<]*)</`);
    return points.map((point) => numberIn(pattern.exec(point)?.[1]));
  };
  const [q, widths] = [values('Q'), values('Qdev')];
  return {
    q,
    resolution: widths.some(Boolean)
      ? { source: 'Qdev', values: couldBeResolution(widths, q) ? widths : undefined }
      : undefined,
    intensity: values('I'),
    sigma: values('Idev'),
    slit: values('dQl').find((length) => length > 0),
    isNamed: true,
    qLabel: /<Q\s[^<>]*>/.exec(curves[0])?.[0],
    brokenLines: [],
    diagnostics: severalCurves(curves.length, fileName),
  };
}

/** Undefined for a file of neither kind. */
export function readTagged(text: string, lines: readonly string[], fileName: string): Columns | undefined {
  if (/^[ \t]*_sas_scan_intensity\./m.test(text)) return readSasCif(lines, fileName);
  return text.includes('<Idata') && text.includes('<SASdata') ? readCanSas(text, fileName) : undefined;
}

/** The lines of such a file that describe the measurement, without its points and the addresses in its tags. */
export const taggedProse = (text: string): string[] =>
  text
    .replace(/<Idata\b[^]*<\/Idata>|<SASroot\b[^>]*>/g, '')
    .split('\n')
    .filter((line) => !/^\s*(?:[\d.-]|ATOM|HETATM|$)/.test(line));
