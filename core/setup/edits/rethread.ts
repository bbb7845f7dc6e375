// The links of new subunits, from the chains as they ran through the old ones, and where that leaves each old residue.
import { letterOf } from '../../model/flexible/amino-acids';
import { polymerIn } from '../../model/flexible/anchors';
import { baseLetterOf } from '../../model/flexible/nucleotides';
import { chainsThrough } from '../../model/flexible/chain-order';
import { ownerOf, type Terminus } from '../../model/flexible/links';
import { linkResidues, residueAt, residueName, sitesOn, type Parts, type Site } from '../../model/molecules/sites';
import type { LinkSettings } from '../../model/settings';
import { headBefore, usualMonomersOf } from '../../model/structure/monomers';
import { breaksAfter, runsOf } from '../../model/structure/residues';
import type { ResidueId, Structure } from '../../model/structure/structure';
import { chainResiduesIn, spelt } from '../missing-residues';
import { mapLinks } from '../partition';
import { keyOfSite, sourcesOf, type Change, type Rethreading, type Setup, type SiteMap } from './change';

/** A residue of a chain. Without a `site`, the old model lacked it. */
export interface Entry {
  readonly id: ResidueId;
  /** The old subunit in whose file it is, or would be. */
  readonly subunit: number;
  readonly site?: Site;
  /** The old link that leads to it, where that has no residues. */
  readonly joint?: number;
}

/** A link's residues are numbered from an end that is among `changed`, if there is one. */
export function threadsOf(parts: Parts, changed: readonly number[]): Entry[][] {
  const structures = parts.subunits.map(({ structure }) => structure);
  const ordinals = structures.map(({ trace }) => new Map(Array.from(trace, (atom, residue) => [atom, residue])));
  return chainsThrough(structures, parts.links).map((pieces) =>
    pieces.flatMap((piece, k): Entry[] => {
      if ('link' in piece) {
        const link = parts.links[piece.link];
        const side =
          (['from', 'to'] as const).find((end) => changed.includes(link[end]?.subunit ?? -1)) ??
          (link.from ? 'from' : 'to');
        const siteAt = (residue: number): Site => ({ subunit: ownerOf(link), link: piece.link, residue });
        return linkResidues(parts, link, side).map((id, residue) => ({
          id,
          subunit: link[side]!.subunit,
          site: siteAt(residue),
        }));
      }
      const [{ subunit, atoms, ligands }, before] = [piece, pieces[k - 1]];
      const joint =
        before && 'link' in before && parts.links[before.link].residues.length === 0 ? before.link : undefined;
      return (ligands ? [] : atoms.filter((atom) => ordinals[subunit].has(atom))).map((atom, i) => {
        const id = structures[subunit].atoms[atom];
        return {
          id,
          subunit,
          site: { subunit, residue: ordinals[subunit].get(atom)! },
          ...(i === 0 && { joint }),
        };
      });
    }),
  );
}

type Placer = (subunit: number, id: ResidueId) => (Terminus & { mate?: number })[];

/** Finds a residue of an old subunit among the new bodies. */
export function placerOf(change: Change, structures: readonly Structure[]): Placer {
  const ordinals = structures.map(
    ({ atoms, trace }) => new Map(Array.from(trace, (atom, residue) => [residueName(atoms[atom]), residue])),
  );
  return (old, id) => {
    const found = change.moved ? change.moved(old, id) : id;
    return [...structures.keys()].flatMap((subunit) => {
      const residue =
        found && sourcesOf(change, subunit).includes(old) ? ordinals[subunit].get(residueName(found)) : undefined;
      return residue === undefined ? [] : { subunit, residue, mate: (found as { mate?: number }).mate };
    });
  };
}

/**
 * Chains that are neighbours in their file are joined. What the old model lacked of the file comes in only where a new body needs
 * it to reach the rest, so a domain that was removed stays out.
 */
function withFiles(
  threads: Entry[][],
  { files = [] }: Rethreading,
  isInFile: (entry: Entry) => boolean,
  place: Placer,
): Entry[][] {
  const [all, next] = [
    threads.flat(),
    new Map(threads.flatMap((own) => own.slice(1).map((entry, k) => [own[k], entry] as const))),
  ];
  const led = new Set(next.values());
  for (const { whole, subunits } of files) {
    const present = new Map(
      all.filter((one) => subunits.includes(one.subunit) && isInFile(one)).map((one) => [residueName(one.id), one]),
    );
    for (const chain of chainResiduesIn(whole, 0)) {
      const entries = chain
        .filter(({ lacksPhosphate }) => !lacksPhosphate)
        .map((id): Entry => present.get(residueName(id)) ?? { id, subunit: subunits[0] });
      const isWanted = entries.map(({ site, subunit, id }) => !!site || place(subunit, id).length > 0);
      for (const { first, end } of runsOf(entries, (a, b) => !a.site === !b.site))
        if (!entries[first].site && isWanted.slice(first, end).includes(true))
          isWanted.fill(
            true,
            first > 0 ? first : isWanted.indexOf(true),
            end < entries.length ? end : isWanted.lastIndexOf(true) + 1,
          );
      entries.forEach((entry, k) => {
        if (isWanted[k] && !entry.site) all.push(entry);
        if (!isWanted[k] || !isWanted[k - 1] || next.has(entries[k - 1]) || led.has(entry)) return;
        next.set(entries[k - 1], entry);
        led.add(entry);
      });
    }
  }
  return all
    .filter((entry) => !led.has(entry))
    .map((head) => {
      const thread = [head];
      for (const entry of thread) if (next.has(entry)) thread.push(next.get(entry)!);
      return thread;
    });
}

/** A new file may go on where the old one ended, and a link then hangs on its new end. */
function atBreak(structure: Structure, end: Terminus, step: 1 | -1): Terminus {
  let { residue } = end;
  while (!breaksAfter(structure, step > 0 ? residue : residue - 1)) residue += step;
  return { subunit: end.subunit, residue };
}

function settingsOf(
  structures: readonly Structure[],
  from: Terminus | undefined,
  to: Terminus | undefined,
  letters: string,
): LinkSettings {
  const nameOf = (end: Terminus | undefined, usual: 0 | -1): string | undefined => {
    if (!end) return undefined;
    const structure = structures[end.subunit];
    const isUsual =
      from?.subunit !== to?.subunit &&
      usualMonomersOf(structure).at(usual) === end.residue &&
      !headBefore(structure, end.residue);
    return isUsual ? undefined : residueName(structure.atoms[structure.trace[end.residue]]);
  };
  const [after, before] = [nameOf(from, -1), nameOf(to, 0)];
  return {
    ...{ ...(from && { from: from.subunit + 1 }), ...(to && { to: to.subunit + 1 }) },
    residues: /^X*$/.test(letters) ? letters.length : letters,
    ...{ ...(after && { after }), ...(before && { before }) },
  };
}

export function rethread(
  old: Setup,
  change: Change,
  how: Rethreading,
  structures: readonly Structure[],
): { links: LinkSettings[]; sites: SiteMap } {
  const place = placerOf(change, structures);
  const isFlexible = ({ site }: Entry): boolean => site?.link !== undefined;
  const isInFile = (entry: Entry): boolean =>
    !isFlexible(entry) || !!old.links[entry.site!.link!].cutFrom?.[entry.site!.residue];
  // A link's residue is in a new body only if it was cut from that file, or has been found in it by its sequence.
  const placeOf = (entry: Entry) =>
    isInFile(entry) || (change.moved && how.changed.includes(entry.subunit))
      ? place(entry.subunit, entry.id)[0]
      : undefined;
  const gaps = new Map(
    (how.files ?? [])
      .flatMap(({ whole }) => chainResiduesIn(whole, 0).flat())
      .map((one) => [residueName(one), one.skipped ?? 0]),
  );
  const made: { settings: LinkSettings; entries: (Entry | undefined)[]; order: number }[] = [];
  const moved = new Map<string, Site>();

  function addLink(before: Entry | undefined, run: readonly Entry[], after: Entry | undefined): void {
    const [from, to] = [before, after].map((entry, k) => {
      const end = entry && placeOf(entry);
      return end && !end.mate ? atBreak(structures[end.subunit], end, k === 0 ? 1 : -1) : undefined;
    });
    const olds = [
      ...new Set([
        ...run.flatMap(({ site }) => site?.link ?? []),
        ...(after?.joint === undefined ? [] : [after.joint]),
      ]),
    ];
    // Residues that the file itself lacks count by its numbering, unless a link already stood for them.
    const lacking = (entry: Entry, previous?: Entry): undefined[] =>
      how.changed.includes(entry.subunit) &&
      previous &&
      isInFile(previous) &&
      isInFile(entry) &&
      entry.joint === undefined
        ? new Array(gaps.get(residueName(entry.id)) ?? 0).fill(undefined)
        : [];
    const chain = [before, ...run, after];
    const entries = chain
      .slice(1)
      .flatMap((entry, k) => (entry ? [...lacking(entry, chain[k]), ...(k < run.length ? [entry] : [])] : []));
    const isLoop = from?.subunit === to?.subunit;
    const isFilled =
      isLoop && from && placeOf(before!)!.residue < placeOf(after!)!.residue && from.residue >= to!.residue;
    const joins = from && to && !isLoop && (olds.length > 0 || how.leftOver === 'flexible');
    // A 5′ nucleotide without a phosphate is in no thread, and goes into the link unless it is still in its body.
    const { site: start } = run[0] ?? after ?? {};
    const head =
      !before &&
      start &&
      start.link === undefined &&
      how.leftOver === 'flexible' &&
      to &&
      (run.length > 0 || !headBefore(structures[to.subunit], to.residue))
        ? headBefore(old.subunits[start.subunit].structure, start.residue)
        : undefined;
    if (head) entries.unshift({ id: head, subunit: start!.subunit });
    if ((!from && !to) || (run.length === 0 && !head && !joins) || isFilled) return;
    const { kind } = polymerIn(structures[(from ?? to)!.subunit], (from ?? to)!.residue);
    const letterIn = kind === 'peptide' ? letterOf : baseLetterOf;
    const letters = spelt(entries.map((entry) => (entry ? letterIn(entry.id.residueName) : 'X')).join(''), kind);
    const isUntouched = olds.length === 1 && chain.every((entry) => !entry || !how.changed.includes(entry.subunit));
    const settings = isUntouched
      ? mapLinks([old.project.links![olds[0]]], change.origins)[0]
      : settingsOf(structures, from, to, letters);
    made.push({ settings, entries, order: olds[0] ?? Infinity });
  }

  for (const thread of withFiles(threadsOf(old, how.changed), how, isInFile, place)) {
    const places = thread.map(placeOf);
    thread.forEach(({ site }, k) => site && places[k] && moved.set(keyOfSite(site), places[k]));
    const stays = thread.map((entry, k) => !!places[k] || isFlexible(entry) || how.leftOver === 'flexible');
    for (const { first, end } of how.leftOver === 'bridged' ? runsOf(places, (a, b) => !a === !b) : [])
      if (
        thread.slice(first, end).some(isFlexible) ||
        thread.slice(first, end + 1).some(({ joint }) => joint !== undefined)
      )
        stays.fill(true, first, end);
    let [before, run]: [Entry | undefined, Entry[]] = [undefined, []];
    for (const [k, entry] of thread.entries()) {
      if (stays[k] && !places[k]) run.push(entry);
      else {
        addLink(before, run, places[k] && entry);
        [before, run] = [places[k] && entry, []];
      }
    }
    addLink(before, run, undefined);
  }
  made.sort((a, b) => a.order - b.order || 0);
  made.forEach(({ settings: { from, to }, entries }, link) =>
    entries.forEach(
      (entry, residue) =>
        entry?.site && moved.set(keyOfSite(entry.site), { subunit: (from ?? to)! - 1, link, residue }),
    ),
  );
  // A free amino acid has a place in the trace, but none in a chain.
  const sites: SiteMap = (site) =>
    moved.has(keyOfSite(site))
      ? [moved.get(keyOfSite(site))!]
      : site.link === undefined
        ? place(site.subunit, residueAt(old, site)).slice(0, 1)
        : [];
  return { links: made.map(({ settings }) => settings), sites };
}

/** Where the links are given: a residue is the one of the same number and kind, on a subunit that comes from its own. */
export function sitesByNumber(old: Setup, change: Change, now: Parts): SiteMap {
  const found = new Map<string, Site[]>();
  for (const subunit of now.subunits.keys()) {
    const named = sitesOn(now, subunit);
    const isCopy = change.copies?.includes(subunit);
    const byName = new Map(named.toReversed().map((site) => [`${site.link === undefined} ${residueName(site)}`, site]));
    for (const site of sitesOn(old, change.origins[subunit])) {
      const given = site.link === undefined && change.moved ? change.moved(site.subunit, site) : site;
      const own = given && byName.get(`${site.link === undefined} ${residueName(given)}`);
      const known = found.get(keyOfSite(site)) ?? [];
      const isAlike = own && [letterOf(own.residueName), 'X'].includes(letterOf(site.residueName));
      if (!isAlike || known.some((other) => keyOfSite(other) === keyOfSite(own)) || (known.length > 0 && !isCopy))
        continue;
      found.set(keyOfSite(site), [
        ...known,
        { subunit: own.subunit, residue: own.residue, ...(own.link !== undefined && { link: own.link }) },
      ]);
    }
  }
  return (site) => found.get(keyOfSite(site)) ?? [];
}
