// From a table of cross-links to conditions, with remarks on the links that could not be used.
import { stemOf } from '../../formats/names';
import { pointGroup } from '../../maths/point-groups';
import type { Body } from '../../model/body';
import type { Condition } from '../../model/conditions';
import { conditionOf, sitesNumbered, type Unused } from '../../model/cross-links/conditions';
import type { CrossLink, ProteinSite } from '../../model/cross-links/cross-link';
import { CROSS_LINKERS, crossLinkerNamed, type CrossLinker } from '../../model/cross-links/cross-linkers';
import { matchProteins, REACTIVE_SHARE, reactivity } from '../../model/cross-links/match-proteins';
import type { Evidence, Match } from '../../model/cross-links/match-proteins';
import { proteinsOf, type Chain } from '../../model/cross-links/proteins';
import { errorOf, noteOf, Refusal, warningOf, type Diagnostic } from '../../model/diagnostics';
import type { Site } from '../../model/molecules/sites';
import type { Project } from '../../model/settings';
import { listed } from '../../wording';
import type { Molecules } from './load-molecules';

/** A row with its reagent: the one that it names, or else the project's. */
interface Made extends CrossLink {
  readonly linker: CrossLinker;
  readonly limit: number;
}

export interface ResolvedTable {
  readonly conditions: readonly Condition[];
  /** For each row: the residues that each end could be, and why it restrains nothing, if so. */
  readonly rows: readonly {
    readonly link: CrossLink;
    readonly limit: number;
    readonly sites: readonly (readonly { site: Site; named: ProteinSite }[])[];
    readonly unused?: Unused;
  }[];
  /** For each of the table's proteins, the chains that it was taken for. */
  readonly proteins: readonly {
    readonly name: string;
    readonly guessed: boolean;
    readonly chains: readonly Pick<Chain, 'subunit' | 'name'>[];
  }[];
}

const unique = <T>(items: readonly T[]): T[] => [...new Set(items)];

function evidenceOf(rows: readonly Made[]): Map<string, Evidence[]> {
  const table = new Map<string, Evidence[]>();
  for (const { ends, linker } of rows) {
    const { reacts } = CROSS_LINKERS[linker];
    for (const { protein, residue } of ends.flat()) {
      const known = table.get(protein) ?? [];
      const isNew = !known.some((site) => site.residue === residue && site.reacts === reacts);
      if (isNew) table.set(protein, [...known, { residue, reacts }]);
    }
  }
  return table;
}

function* remarksOnProteins(
  file: string,
  bodies: readonly Body[],
  rows: readonly Made[],
  matches: ReadonlyMap<string, Match>,
  areStated: boolean,
): Generator<Diagnostic> {
  const all = [...matches].map(([protein, match]) => ({ protein, ...match }));
  const unknown = all.flatMap(({ protein, chains }) => (chains.length > 0 ? [] : [protein]));
  const names = unique(bodies.map(({ name }) => name));
  if (unknown.includes('') && !areStated) throw new Refusal(errorOf('proteins-unnamed', { file, names }));
  if (unknown.length === all.length && !areStated)
    throw new Refusal(errorOf('proteins-unknown', { file, unknown, names }));
  const guesses = all.flatMap(({ protein, chains, guessed }) =>
    guessed && protein && chains.length > 0 ? [{ protein, name: bodies[chains[0].subunit].name }] : [],
  );
  if (guesses.length > 0) yield noteOf('proteins-guessed', { file, guesses });
  if (unknown.length > 0) yield warningOf('proteins-unknown', { file, unknown, names });
  const [evidence, linker] = [evidenceOf(rows), listed(unique(rows.map((row) => row.linker)), 'or')];
  for (const { protein, chains, accession } of all.filter((match) => match.chains.length > 0)) {
    const name = bodies[chains[0].subunit].name;
    if (accession) yield noteOf('database-numbering', { file, accession, name });
    const held = reactivity(chains, evidence.get(protein)!);
    const [count, total] = [held.filter((reacts) => !reacts).length, held.length];
    if (count > Math.max(2, REACTIVE_SHARE * total))
      yield warningOf('cross-links-unreactive', { file, protein: protein || name, count, total, linker });
  }
}

export function resolveCrossLinks(
  project: Project,
  { subunits: bodies, links }: Molecules,
  table: readonly CrossLink[],
  diagnostics: Diagnostic[],
): ResolvedTable {
  const { file, linker: usual, limit: given, proteins: stated } = project.crossLinks!;
  const rows = table.map((link): Made => {
    const linker = crossLinkerNamed(link.reagent ?? '') ?? usual;
    return { ...link, linker, limit: given ?? CROSS_LINKERS[linker].reach };
  });
  const files = project.subunits.map((subunit) => subunit.file);
  const names = bodies.map(({ name }, i) => [name, stemOf(files[i])]);
  const matches = matchProteins(proteinsOf(bodies, files), names, evidenceOf(rows), stated);
  const chainsOf = ({ protein }: ProteinSite): readonly Chain[] => matches.get(protein)!.chains;
  const sites = rows.map(({ ends, linker }) =>
    ends.map((end) =>
      end.flatMap((named) =>
        sitesNumbered(chainsOf(named), named.residue, links, CROSS_LINKERS[linker].reacts).map((site) => ({
          site,
          named,
        })),
      ),
    ),
  );
  const outcomes = rows.map(({ ends, limit }, i) =>
    ends.some((end) => end.every((named) => chainsOf(named).length === 0))
      ? 'unknown'
      : conditionOf(
          sites[i].map((end) => end.map(({ site }) => site)),
          limit,
          bodies,
          pointGroup(project.symmetry),
        ),
  );
  const conditions = outcomes.flatMap((outcome, i): Condition[] =>
    typeof outcome === 'string' ? [] : [rows[i].linker === usual ? outcome : { ...outcome, linker: rows[i].linker }],
  );
  const leftOut = (why: Unused): Made[] => rows.filter((_, i) => outcomes[i] === why);
  const linesOf = (some: readonly Made[]): number[] => unique(some.map(({ line }) => line));

  const counts = { file, used: conditions.length, within: leftOut('within').length, total: rows.length };
  const reagents = unique(rows.map(({ linker }) => linker)).map((linker) => ({
    linker,
    limit: rows.find((row) => row.linker === linker)!.limit,
  }));
  diagnostics.push(
    rows.every(({ linker }) => linker === usual)
      ? noteOf('cross-links-read', { ...counts, limit: rows[0].limit })
      : noteOf('cross-links-by-reagent', { ...counts, reagents }),
    ...remarksOnProteins(file, bodies, rows, matches, !!stated),
  );
  const unknown = unique(rows.flatMap(({ reagent }) => (reagent && !crossLinkerNamed(reagent) ? [reagent] : [])));
  if (unknown.length > 0 && !given) diagnostics.push(warningOf('reagents-unknown', { file, unknown, linker: usual }));
  if (outcomes.includes('absent'))
    diagnostics.push(warningOf('cross-links-absent', { file, lines: linesOf(leftOut('absent')) }));
  for (const limit of unique(leftOut('impossible').map((row) => row.limit))) {
    const lines = linesOf(leftOut('impossible').filter((row) => row.limit === limit));
    diagnostics.push(warningOf('cross-links-impossible', { file, lines, limit }));
  }
  return {
    conditions,
    rows: outcomes.map((outcome, i) => ({
      ...{ link: table[i], limit: rows[i].limit, sites: sites[i] },
      ...(typeof outcome === 'string' && { unused: outcome }),
    })),
    proteins: [...matches].map(([name, { guessed, chains }]) => ({
      name,
      guessed,
      chains: chains.map(({ subunit, name }) => ({ subunit, name })),
    })),
  };
}
