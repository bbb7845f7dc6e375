// How other programs are told what is flexible: MultiFoXS's list of residues, and BilboMD's const.inp, which is CHARMM's input.
import { UserError } from '../errors';
import type { Stretch } from '../model/structure/split-structure';
import { quoted } from '../wording';

/** A chain that is not named is the only one. */
export type NamedStretch = Omit<Stretch, 'chain'> & { readonly chain?: string };

export type RigidParts =
  | { readonly kind: 'flexible'; readonly stretches: readonly NamedStretch[] }
  | { readonly kind: 'bodies'; readonly bodies: readonly (readonly NamedStretch[])[] };

const RESIDUE = /^(-?\d{1,5})(?:\s+([A-Za-z]\w{0,3}))?$/;
const rowsOf = (text: string): string[] => text.split(/\r\n?|\n/).map((line) => line.replace(/#.*/, '').trim());
const isCharmm = (text: string): boolean =>
  /^\s*(?:cons\s+fix|shape\s+desc)\b/im.test(text) && /\bsele\w*\b/i.test(text);

/** Residue numbers that mostly count up by one, which no column of measurements does. */
function isResidueList(text: string): boolean {
  const rows = rowsOf(text).filter(Boolean);
  const numbers = rows.map((row) => Number(RESIDUE.exec(row)?.[1]));
  return (
    rows.length > 0 &&
    !numbers.includes(NaN) &&
    numbers.filter((number, i) => number === numbers[i - 1] + 1).length >= (rows.length - 1) / 3
  );
}

export const looksLikeRigidParts = (text: string): boolean =>
  isCharmm(text) || (text.length < 1e5 && isResidueList(text));

function parseResidueList(text: string, file: string): RigidParts {
  const stretches: Required<Stretch>[] = [];
  rowsOf(text).forEach((row, i) => {
    const [, number, chain] = RESIDUE.exec(row) ?? [];
    if (row && !number)
      throw new UserError(
        `${file}, line ${i + 1}: ${quoted(row)} is not a residue. Give its number and its chain, such as "23 A".`,
      );
    const open = stretches.at(-1);
    if (open && open.chain === chain && open.last === +number - 1)
      stretches[stretches.length - 1] = { ...open, last: +number };
    else if (row) stretches.push({ chain, first: +number, last: +number });
  });
  return { kind: 'flexible', stretches };
}

/** With their continuations joined, and without titles and comments. */
function commandsOf(text: string): { line: number; words: string }[] {
  const commands: { line: number; words: string }[] = [];
  text.split(/\r\n?|\n/).forEach((raw, i) => {
    const words = raw.replace(/^\s*\*.*|!.*/, '').trim();
    const open = commands.at(-1);
    if (open?.words.endsWith(' -')) open.words = `${open.words.slice(0, -1)}${words}`;
    else if (words) commands.push({ line: i + 1, words });
  });
  return commands;
}

/** A union of names and of terms such as "( resid 1:100 .and. segid PROA )". A segment is named by its kind and its chain. */
function selectionOf(text: string, defined: ReadonlyMap<string, NamedStretch[]>, place: string): NamedStretch[] {
  return text
    .replace(/[()]/g, ' ')
    .split(/\.or\./i)
    .flatMap((term): NamedStretch[] => {
      const named = defined.get(term.trim().toLowerCase());
      if (named) return named;
      const stretch = term.split(/\.and\./i).map((factor): NamedStretch => {
        const [, first, last = first] = /^\s*resi\w*\s+(-?\d+)(?:\s*:\s*(-?\d+))?\s*$/i.exec(factor) ?? [];
        const [, chain] = /^\s*segi\w*\s+(?:PRO|DNA|RNA|CAR|CAL|HET)?(\w+)\s*$/i.exec(factor) ?? [];
        if (first || chain) return chain ? { chain } : { first: +first, last: +last };
        throw new UserError(
          `${place}: ${quoted(factor.trim())} is not defined, and is neither "resid" nor "segid". Select each rigid part by those two.`,
        );
      });
      return [Object.assign({}, ...stretch)];
    });
}

/** All that is fixed is one body, and each "shape" another. */
function parseConstraints(text: string, file: string): RigidParts {
  const defined = new Map<string, NamedStretch[]>();
  const [fixed, bodies]: [NamedStretch[], NamedStretch[][]] = [[], []];
  for (const { line, words } of commandsOf(text)) {
    if (/^(?:return|stop)\b/i.test(words)) break;
    if (!/^(?:defi|cons\s+fix|shape\s+desc)/i.test(words)) continue;
    const [, head, selection] = /^(.*?)\bsele\w*\s*(.*?)\s*\bend$/i.exec(words) ?? [];
    if (!selection)
      throw new UserError(
        `${file}, line ${line}: ${quoted(words)} has no "sele ... end". Check that the file is whole.`,
      );
    const stretches = selectionOf(selection, defined, `${file}, line ${line}`);
    if (/^defi/i.test(head)) defined.set(head.split(/\s+/)[1].toLowerCase(), stretches);
    else if (/^cons/i.test(head)) fixed.push(...stretches);
    else bodies.push(stretches);
  }
  if (fixed.length + bodies.length === 0)
    throw new UserError(`${file} fixes nothing and has no rigid "shape". Check that it is whole.`);
  return { kind: 'bodies', bodies: [...(fixed.length > 0 ? [fixed] : []), ...bodies] };
}

export const parseRigidParts = (text: string, file: string): RigidParts =>
  (isCharmm(text) ? parseConstraints : parseResidueList)(text, file);

export const stretchInWords = ({ chain, first, last }: NamedStretch): string =>
  [chain, first === undefined && last === undefined ? '' : first === last ? `${first}` : `${first ?? ''}-${last ?? ''}`]
    .filter(Boolean)
    .join(':');
