// A table of cross-links is the user's, and is never rewritten. Where an edit would give it another meaning, the project states the old one.
import { baseName } from '../../formats/names';
import { someOf } from '../../model/diagnostics/cross-links';
import { residueAt, sameSite } from '../../model/molecules/sites';
import type { CrossLinkSettings, ProteinSettings } from '../../model/settings';
import type { ResolvedTable } from '../../run/load/load-cross-links';
import { counted } from '../../wording';
import type { Load } from './change';
import type { Following } from './follow-restraints';

/** The chains that now hold what each protein's chains did, with an offset where their numbers have changed. */
function proteinsNow({ old, now, sites }: Following, { proteins, rows }: ResolvedTable): ProteinSettings[] {
  const ends = rows.flatMap((row) => row.sites.flat());
  return proteins.flatMap(({ name, chains }): ProteinSettings[] => {
    const residues = chains.flatMap(({ subunit, name: chain }) =>
      Array.from(old.subunits[subunit].structure.trace, (_, residue) => ({ subunit, residue })).filter(
        (site) => residueAt(old, site).chain === chain,
      ),
    );
    const own = ends.filter(({ named }) => named.protein === name);
    const offsets = own.flatMap(({ site, named }) =>
      sites(site).map((found) => ({
        found,
        offset: residueAt(now, found).residueNumber - named.residue,
        before: residueAt(old, site).residueNumber - named.residue,
      })),
    );
    const hasOffset =
      offsets.some(({ offset, before }) => offset !== before) ||
      old.project.crossLinks!.proteins?.some((one) => one.name === name && one.offset !== undefined);
    const holders = [...residues, ...own.map(({ site }) => site)]
      .flatMap(sites)
      .filter(({ link }) => link === undefined);
    const entries = holders.map((site): ProteinSettings => ({
      name,
      subunit: site.subunit + 1,
      chain: residueAt(now, site).chain,
    }));
    const distinct = [...new Map(entries.map((entry) => [JSON.stringify(entry), entry])).values()].map((entry) => {
      const known =
        offsets.find(
          ({ found }) => found.subunit + 1 === entry.subunit && residueAt(now, found).chain === entry.chain,
        ) ?? offsets[0];
      return hasOffset && known ? { ...entry, offset: known.offset } : entry;
    });
    return distinct.length > 0 ? distinct : [{ name }];
  });
}

/** The lines of the rows that have lost a residue. */
function linesAltered(
  { sites }: Following,
  before: ResolvedTable,
  after: ResolvedTable | undefined,
  countsGone: boolean,
): number[] {
  const altered = before.rows.filter((row, i) =>
    row.sites.some((end, side) => {
      const [expected, found] = [end.flatMap(({ site }) => sites(site).slice(0, 1)), after?.rows[i].sites[side] ?? []];
      const isGone = countsGone && row.unused !== 'absent' && row.unused !== 'unknown' && expected.length === 0;
      return isGone || expected.some((site) => !found.some((other) => sameSite(other.site, site)));
    }),
  );
  return [...new Set(altered.map(({ link }) => link.line))];
}

export async function followCrossLinks(following: Following, load: Load): Promise<CrossLinkSettings | undefined> {
  const { old, now, lost } = following;
  const [settings, before] = [old.project.crossLinks, old.crossLinks];
  if (!settings || !before) return settings;
  const resolved = async (crossLinks: CrossLinkSettings) => (await load({ ...now.project, crossLinks })).crossLinks;
  const proteins = proteinsNow(following, before);
  const byName = settings.proteins ? undefined : await resolved(settings);
  const chainsIn = (entries: readonly ProteinSettings[]): string =>
    `${entries.flatMap(({ name, subunit, chain }) => (subunit ? `${name} ${subunit} ${chain}` : [])).sort()}`;
  const found = byName?.proteins.flatMap(({ name, chains }) =>
    chains.map(({ subunit, name: chain }) => ({ name, subunit: subunit + 1, chain })),
  );
  // A protein that was not found before may well be now.
  const wasFound = ({ name }: ProteinSettings): boolean =>
    before.proteins.some((one) => one.name === name && one.chains.length > 0);
  const holds =
    found &&
    chainsIn(found.filter(wasFound)) === chainsIn(proteins) &&
    linesAltered(following, before, byName, false).length === 0;
  const followed = holds
    ? settings
    : { ...settings, proteins: proteins.filter((one) => settings.proteins || wasFound(one)) };
  const lines = linesAltered(following, before, holds ? byName : await resolved(followed), true);
  if (lines.length > 0)
    lost.push(
      `${counted(lines.length, 'cross-link')} of ${baseName(settings.file)} lost a residue in an edit: line${lines.length > 1 ? 's' : ''} ${someOf(lines)}.`,
    );
  return followed;
}
