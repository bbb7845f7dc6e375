// The glycans that are flexible: those that a project adds or frees, and those of its files whose residues are in links.
import type { Body } from '../../model/body';
import { attempt, errorOf, Refusal, warningOf, type Diagnostic } from '../../model/diagnostics';
import { siteOnBody } from '../../model/flexible/attach-glycans';
import { withOpenRotamers } from '../../model/flexible/build-glycan';
import { shapeOf, type GlycanShape } from '../../model/flexible/glycan';
import { idealGlycan, type TreeName } from '../../model/flexible/glycan-trees';
import type { Link } from '../../model/flexible/links';
import { withSideChain } from '../../model/flexible/side-chain';
import type { Inputs } from '../../model/inputs';
import { LIMITS } from '../../model/limits';
import type { Molecule } from '../../model/molecules/molecules';
import { allSites, residueAt, sameSite, sitesNamed, type Parts, type Site } from '../../model/molecules/sites';
import type { GlycanSettings, Project } from '../../model/settings';
import { residueTable } from '../../model/structure/residue-tables';
import { labelOfAtom, samePosition, sameResidue, tally } from '../../model/structure/residues';
import type { Atom, Structure } from '../../model/structure/structure';
import { attachedTrees, type Sugar } from '../../model/structure/sugars';
import { scatterersOf } from '../../scattering/atomic-groups';
import { atomsOf } from './load-bonds';
import { withoutAtoms } from './load-links';

type WholeMolecule = Molecule & { readonly whole: Structure };
type Bodies = Pick<Inputs, 'subunits' | 'links'>;

interface Tree {
  readonly shape: GlycanShape;
  readonly residues: readonly string[];
}

/** Some programs name GlcNAc as they do glutamine. */
const nameOf = ({ residueName }: Atom): string => (residueTable(residueName) ? 'NAG' : residueName);

function treeFrom(structure: Structure, sugars: readonly Sugar[]): Tree | undefined {
  const shape = shapeOf(structure, sugars);
  return shape && { shape, residues: sugars.map(({ first }) => nameOf(structure.atoms[first])) };
}

export function idealTree(name: TreeName): Tree {
  const structure = idealGlycan(name);
  return treeFrom(structure, attachedTrees(structure)[0])!;
}

/** A glycan of a file. It has no `site` if the model lacks its residue. */
export interface GivenGlycan {
  readonly site?: Site;
  readonly molecule: WholeMolecule;
  readonly sugars: readonly Sugar[];
}

export function givenGlycans(parts: Parts, molecules: readonly WholeMolecule[]): GivenGlycan[] {
  return molecules.flatMap((molecule) => {
    const trees = attachedTrees(molecule.whole);
    const sites = trees.length > 0 ? allSites(parts).filter(({ subunit }) => molecule.subunits.includes(subunit)) : [];
    const isFromFile = ({ link, residue }: Site): boolean =>
      link === undefined || !!parts.links[link].cutFrom?.[residue];
    return trees.map((sugars) => {
      const host = molecule.whole.atoms[sugars[0].acceptor!];
      return { molecule, sugars, site: sites.find((site) => samePosition(site, host) && isFromFile(site)) };
    });
  });
}

export function glycanSite(parts: Parts, { residue: named }: GlycanSettings, glycan: number): Site {
  const [found, ...others] = sitesNamed(parts, named);
  if (!found) throw new Refusal(errorOf('glycan-without-residue', { glycan, named }));
  const choices = [found, ...others].map(({ subunit }) => subunit + 1);
  if (others.length > 0) throw new Refusal(errorOf('glycan-ambiguous', { glycan, named, choices }));
  return found;
}

/** With all the atoms of these residues' side chains, as far as they can be built. */
export function completed({ subunits, links }: Bodies, sites: readonly Site[]): Bodies {
  const whole = subunits.map((body, i) => {
    const own = sites.filter(({ subunit, link }) => subunit === i && link === undefined);
    const structure = own.reduce((present, { residue }) => withSideChain(present, residue), body.structure);
    return structure === body.structure
      ? body
      : { ...body, structure, scatterers: scatterersOf(structure, '').scatterers };
  });
  return { subunits: whole, links };
}

const canCarry = (parts: Bodies, site: Site, { shape }: Tree): boolean => {
  const atoms = atomsOf(completed(parts, [site]), site);
  return shape.stem.every((name) => atoms.has(name));
};

/** Undefined where the residue lacks an atom of the stem. */
export function glycanLink(
  parts: Bodies,
  { subunit, link, residue }: Site,
  { shape, residues }: Tree,
): Link | undefined {
  const host = { subunit, residue, ...(link !== undefined && { link }) };
  const atoms = atomsOf(parts, host);
  if (!shape.stem.every((name) => atoms.has(name))) return undefined;
  const bodies = link === undefined ? [host] : [parts.links[link].from ?? [], parts.links[link].to ?? []].flat();
  const glycan = { ...shape, host, bodies, hostAtoms: shape.stem.map((name) => atoms.get(name)!.atom) };
  if (link !== undefined) return { residues, glycan };
  const { frame, obstacles } = siteOnBody(parts.subunits, glycan);
  return { residues, glycan: { ...glycan, ...withOpenRotamers(glycan, frame, obstacles) } };
}

/** The subunits lose the sugars that become flexible, or that a new tree replaces. */
export async function loadGlycans(
  { glycans: stated = [] }: Project,
  parts: Bodies,
  given: readonly GivenGlycan[],
  problems: Diagnostic[],
): Promise<{ subunits: readonly Body[]; glycans: Link[] }> {
  const wanted: { site: Site; tree: Tree; glycan?: number }[] = [];
  const givenOn = (site: Site): GivenGlycan | undefined => given.find((one) => one.site && sameSite(one.site, site));
  const isWanted = (site: Site): boolean => wanted.some((one) => sameSite(one.site, site));
  const ideal = new Map<TreeName, Tree>();
  if (stated.length > LIMITS.glycans)
    problems.push(errorOf('too-many-glycans', { path: ['glycans'], count: stated.length, limit: LIMITS.glycans }));
  for (const [i, settings] of stated.slice(0, LIMITS.glycans).entries())
    await attempt(problems, { path: ['glycans', i] }, () => {
      const [site, { tree: name }] = [glycanSite(parts, settings, i + 1), settings];
      const [facts, own] = [{ glycan: i + 1, label: labelOfAtom(residueAt(parts, site)) }, givenOn(site)];
      if (isWanted(site)) throw new Refusal(errorOf('glycan-twice', facts));
      if (name !== 'given' && !ideal.has(name)) ideal.set(name, idealTree(name));
      const tree = name === 'given' ? own && treeFrom(own.molecule.whole, own.sugars) : ideal.get(name);
      if (!tree) throw new Refusal(errorOf('glycan-not-given', facts));
      if (!canCarry(parts, site, tree)) throw new Refusal(errorOf('glycan-without-asparagine', facts));
      wanted.push({ site, tree });
    });
  for (const { site, molecule, sugars } of given) {
    const [{ whole, file, subunits }, host] = [molecule, molecule.whole.atoms[sugars[0].acceptor!]];
    const tree = site?.link !== undefined && !isWanted(site) ? treeFrom(whole, sugars) : undefined;
    const holds = (test: (atom: Atom) => boolean): boolean =>
      subunits.some((i) => parts.subunits[i].structure.atoms.some(test));
    if (tree && canCarry(parts, site!, tree)) wanted.push({ site: site!, tree });
    else if (!(site && isWanted(site)) && holds(({ chain }) => chain === host.chain)) {
      const heads = sugars.map(({ first }) => whole.atoms[first]);
      const facts = { names: tally(heads.map(nameOf)), first: labelOfAtom(heads[0]), host: labelOfAtom(host) };
      if (!holds((atom) => sameResidue(atom, heads[0])))
        problems.push(warningOf('ligands-left-out', { path: ['subunits', subunits[0], 'residues'], file, ...facts }));
    }
  }
  const freed = given.filter(({ site }) => site && isWanted(site));
  const subunits = completed(
    parts,
    wanted.map(({ site }) => site),
  ).subunits.map((body, i) => {
    const heads = freed.flatMap(({ molecule, sugars }) =>
      molecule.subunits.includes(i) ? sugars.map(({ first }) => molecule.whole.atoms[first]) : [],
    );
    return withoutAtoms(body, (atom) => heads.some((head) => sameResidue(head, atom)));
  });
  return { subunits, glycans: wanted.map(({ site, tree }) => glycanLink({ ...parts, subunits }, site, tree)!) };
}
