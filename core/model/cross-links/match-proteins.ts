// Which chains a table of cross-links means by each of its proteins, and whose numbers it gives their residues.
import type { ProteinSettings } from '../settings';
import { overlap, type Chain, type ChainResidue, type Protein } from './proteins';

/** A residue that the table names, and the kinds that its reagent links. Those are none if all react. */
export interface Evidence {
  readonly residue: number;
  readonly reacts: string;
}

export interface Match {
  /** With their residues by the table's numbers. */
  readonly chains: readonly Chain[];
  /** Nothing but its reactive residues tells the protein. */
  readonly guessed: boolean;
  /** The entry of a sequence database whose numbers the table has, where they differ from the file's. */
  readonly accession?: string;
}

/** A protein is told by its residues if at least this share of those that a chain holds can react, and in only one protein. */
export const REACTIVE_SHARE = 0.7;
/** One residue in sixteen is a lysine, so this many seldom suit a protein by chance. */
const BEYOND_CHANCE = 3;

/** For each residue that the chains hold, whether it is of a kind that reacts. */
export function reactivity(chains: readonly Chain[], evidence: readonly Evidence[]): boolean[] {
  return evidence.flatMap(({ residue, reacts }) => {
    const letter = chains.find(({ residues }) => residues.has(residue))?.residues.get(residue)!.letter;
    return letter && reacts ? [reacts.includes(letter)] : [];
  });
}

const reactiveIn = (chains: readonly Chain[], evidence: readonly Evidence[]): number =>
  reactivity(chains, evidence).filter(Boolean).length;

function suits(chains: readonly Chain[], evidence: readonly Evidence[]): boolean {
  const telling = evidence.filter(({ reacts }) => reacts).length;
  const held = Math.max(reactivity(chains, evidence).length, telling / 2);
  return reactiveIn(chains, evidence) / held >= REACTIVE_SHARE;
}

/** The name, and its parts in one such as "sp|P02769|ALBU_BOVIN" or in a list. */
const wordsOf = (protein: string): string[] =>
  [protein, ...protein.split(/[|;,]/)].flatMap((word) => word.trim().toLowerCase() || []);

const isOfEntry = ({ reference }: ChainResidue, words: readonly string[]): boolean =>
  !!reference && [reference.accession, reference.code].some((name) => words.includes(name.toLowerCase()));

/** `names` are those of each subunit. An earlier rule that finds any chain decides. */
function rulesFor(protein: string, names: readonly (readonly string[])[]): ((chain: Chain) => boolean)[] {
  const words = wordsOf(protein);
  const namesOf = ({ subunit }: Chain): string[] => names[subunit].map((name) => name.toLowerCase());
  return [
    (chain) => namesOf(chain).some((name) => words.includes(name)),
    ({ all }) => all.some((residue) => isOfEntry(residue, words)),
    (chain) =>
      namesOf(chain).some((name) => name.split(/[\s_-]+/).some((part) => part.length > 2 && words.includes(part))),
    ({ subunit }) => protein === `${subunit + 1}`,
  ];
}

/**
 * A table that names a database's entry has the database's numbers, unless the file's suit it better. Under any other name it has
 * the file's, unless only the database's suit it. A copy whose file names no entry follows one that does.
 */
function numbered(protein: string, chains: readonly Chain[], evidence: readonly Evidence[]): Omit<Match, 'guessed'> {
  const all = chains.flatMap((chain) => chain.all);
  const named = all.find((residue) => isOfEntry(residue, wordsOf(protein)));
  const accession = (named ?? all.find(({ reference }) => reference))?.reference?.accession;
  const numberOf = ({ reference }: ChainResidue): number | undefined =>
    reference?.accession === accession ? reference?.number : undefined;
  const toDatabase = new Map(
    chains.flatMap(({ residues }) =>
      [...residues].flatMap(([own, residue]) => (numberOf(residue) === undefined ? [] : [[own, numberOf(residue)]])),
    ),
  );
  if ([...toDatabase].every(([own, number]) => own === number)) return { chains };
  const renumbered = chains.map((chain): Chain => {
    const entries = chain.all.some(({ reference }) => reference)
      ? chain.all.map((residue) => [numberOf(residue), residue] as const)
      : [...chain.residues].map(([own, residue]) => [toDatabase.get(own), residue] as const);
    return { ...chain, residues: new Map(entries.flatMap(([at, one]) => (at === undefined ? [] : [[at, one]]))) };
  });
  const [own, other] = [chains, renumbered].map((some) => ({
    reactive: reactiveIn(some, evidence),
    held: evidence.filter(({ residue }) => some.some(({ residues }) => residues.has(residue))).length,
  }));
  const isBetter = named
    ? (other.reactive - own.reactive || other.held - own.held) >= 0
    : other.reactive >= BEYOND_CHANCE && suits(renumbered, evidence) && !suits(chains, evidence);
  return isBetter ? { chains: renumbered, accession } : { chains };
}

interface Finding {
  /** All pieces and copies. */
  readonly chains: readonly Chain[];
  /** Those of them that bear the name. There are none for a guess. */
  readonly bearers: readonly Chain[];
}

/** By the rules, by a chain's name, and failing those by which residues could react. */
function find(
  all: readonly Protein[],
  names: readonly (readonly string[])[],
  [protein, evidence]: readonly [string, readonly Evidence[]],
  isAlone: boolean,
): Finding {
  const likeliest = (some: readonly Protein[], isSure = true): readonly Protein[] =>
    some.length > 1 || !isSure ? some.filter((one) => suits(numbered(protein, one, evidence).chains, evidence)) : some;
  const rule = rulesFor(protein, names).find((bears) => all.some((one) => one.some(bears)));
  if (rule) {
    const named = all.filter((one) => one.some(rule));
    const narrowed = likeliest(named);
    // One that has other numbers is no rival of the likeliest, but another of its domains.
    const isRival = (chain: Chain): boolean => narrowed[0].some((own) => overlap(own, chain));
    const chains = named.filter((one) => narrowed.length !== 1 || one === narrowed[0] || !one.some(isRival)).flat();
    return { chains, bearers: chains.filter(rule) };
  }
  const hasLetter = ({ name }: Chain): boolean => protein !== '' && name === protein;
  const lettered = all.filter((one) => one.some(hasLetter));
  // A table of several proteins may name one that the project lacks, though the project has but one. A letter is a copy's.
  const proteins = lettered.length > 0 ? likeliest(lettered) : likeliest(all, isAlone || protein.length === 1);
  const chains = proteins.length === 1 ? proteins[0] : [];
  return { chains, bearers: chains.filter(hasLetter) };
}

/** Every copy of a protein could have reacted, unless the table itself tells the copies apart by their names. */
function copiesMeant({ chains, bearers }: Finding, others: readonly Finding[]): readonly Chain[] {
  const isCopy = (chain: Chain): boolean => !bearers.includes(chain) && bearers.some((own) => overlap(own, chain));
  const isToldApart = others.some((other) => other.bearers.some((chain) => chains.includes(chain) && isCopy(chain)));
  return isToldApart ? chains.filter((chain) => !isCopy(chain)) : chains;
}

/** Just the chains that are stated. With an offset, they have the file's numbers less that. */
function statedMatch(
  all: readonly Protein[],
  stated: readonly ProteinSettings[],
  evidence: readonly Evidence[],
): Match {
  const chains = all.flat().flatMap((chain) => {
    const entry = stated.find(
      ({ subunit, chain: name = chain.name }) => subunit === chain.subunit + 1 && name === chain.name,
    );
    const shifted = [...chain.residues].map(([number, residue]) => [number - (entry?.offset ?? 0), residue] as const);
    return entry ? [{ ...chain, residues: new Map(shifted) }] : [];
  });
  const hasOffset = stated.some(({ offset }) => offset !== undefined);
  return { ...(hasOffset ? { chains } : numbered(stated[0].name, chains, evidence)), guessed: false };
}

/** `names` are those of each subunit, and `table` has what is known of each of the table's proteins. */
export function matchProteins(
  all: readonly Protein[],
  names: readonly (readonly string[])[],
  table: ReadonlyMap<string, readonly Evidence[]>,
  stated: readonly ProteinSettings[] = [],
): Map<string, Match> {
  const findings = [...table].map((entry) => {
    const [[protein, evidence], finding] = [entry, find(all, names, entry, table.size === 1)];
    const guessed = finding.bearers.length === 0;
    const support = guessed ? reactiveIn(numbered(protein, finding.chains, evidence).chains, evidence) : Infinity;
    return { ...finding, protein, evidence, guessed, support };
  });
  const found = findings.filter(({ chains }) => chains.length > 0);
  return new Map(
    findings.map((finding) => {
      const { protein, evidence, guessed, support, chains } = finding;
      const own = stated.filter(({ name }) => name === protein);
      if (own.length > 0) return [protein, statedMatch(all, own, evidence)];
      // The site or two of a contaminant may suit a protein that the table has under another name.
      const isChance =
        protein.length > 1 &&
        support < BEYOND_CHANCE &&
        found.some((other) => other.support > support && other.chains.includes(chains[0]));
      return [protein, { ...numbered(protein, isChance ? [] : copiesMeant(finding, found), evidence), guessed }];
    }),
  );
}
