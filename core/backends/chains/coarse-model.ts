// How a skeleton scatters. What is rigid has its exact intensity, which no torsion changes. The terms between such parts, and those of
// the links, are a Debye sum over beads, taken through a histogram of their distances.
import { dotProduct, sum } from '../../maths/numbers';
import { pointGroup, sameRotation } from '../../maths/point-groups';
import { diameterOf, inCompactBlocks } from '../../maths/points';
import { place, placeAll } from '../../maths/pose';
import { distance, IDENTITY, ORIGIN, pointAt } from '../../maths/vectors';
import { copiesIn, matesOf, type Assembly } from '../../model/assembly';
import { componentsOf } from '../../model/dataset';
import { freeLink } from '../../model/flexible/conformation';
import { atomNamesIn, extentOf, holdsLink, ownerOf, polymerOf, type Link } from '../../model/flexible/links';
import type { Skeleton } from '../../model/flexible/skeleton';
import type { Inputs } from '../../model/inputs';
import { LIMITS } from '../../model/limits';
import { asPart, heavyAtomCount } from '../../model/scatterers';
import { assemble, placedCopies } from '../../scattering/assemble';
import { scatterersOf } from '../../scattering/atomic-groups';
import { beaded, centreIn, coarseBeads, type Beaded, type Beams, type CoarseBead } from '../../scattering/coarse-beads';
import { interpolationWeights, qGridFor, type QGrid } from '../../scattering/q-grid';
import { mixedPartials, type PartialIntensities, type Solvent } from '../../scattering/solvent';
import { reachOf } from '../../target/discrepancy';
import { gridHolding, intensitiesOn } from '../../target/fit-curve';
import { solventPrior } from '../../target/fit-solvent';

export interface Bead extends CoarseBead {
  readonly carrier: number;
  /** Its share of the atoms of the largest particle, with its mates. */
  readonly mass: number;
  /** Within its own mate it is paired with so many of the first beads, which leaves out those that are rigid with it. */
  readonly partners: number;
  readonly isFlexible: boolean;
}

/** One component of one curve. */
export interface Particle {
  readonly curve: number;
  /** For each bead, the mates that it has. */
  readonly copies: readonly (readonly number[])[];
  /** Of its rigid parts, each alone. */
  readonly rigid: PartialIntensities;
}

/** It holds in any solvent. The beads lie where they do with every torsion's angle at 0. */
export interface CoarseModel {
  readonly qGrid: QGrid;
  readonly beams: Beams;
  readonly beads: readonly Bead[];
  /** What the beads of each body stand for, from the first of them to their end. */
  readonly rigidBeads: readonly (Beaded & Record<'first' | 'end', number>)[];
  readonly firstMobile: number;
  /** By curve, and then by component. */
  readonly particles: readonly Particle[];
  /** In Å²: what the atoms within the beads add to Rg², in the usual solvent. */
  readonly spread: number;
  /** In Å: of the largest part that is rigid. */
  readonly rigidDiameter: number;
}

/** Of a body's bead. Its extent is then about that of a hydrated residue in a link. */
const ATOMS_IN_BEAD = 28;
const OVERSAMPLING = 1.4;
/** In Å²: the mean square distance of a residue's atoms from its CB. */
const RESIDUE_SPREAD = 4;

/** A link's beads, hydrated as a free chain. */
function linkBeads({ subunits }: Inputs, link: Link, beams: Beams): CoarseBead[] {
  const { beadOf, atomNamesOf, plain } = polymerOf(link);
  const each = 1 + Math.max(...atomNamesOf(plain).map(beadOf));
  const beads =
    link.glycan?.unitOf ?? atomNamesIn(link).flatMap((names, k) => names.map((name) => each * k + beadOf(name)));
  return coarseBeads(
    beaded(asPart(scatterersOf(freeLink(subunits, link), '').scatterers, ownerOf(link)), beads),
    beams,
  );
}

/** In Å: what few conformers exceed. The parts are in line, each chain spans twice its usual length, and a glycan stands at each end. */
function diameterFor({ links }: Inputs, rigid: readonly number[], mates: number): number {
  const [chains, glycans] = [false, true].map((wanted) => links.filter(({ glycan }) => !!glycan === wanted));
  const flexible = 2.2 * Math.hypot(...chains.map((link) => extentOf(link).endToEnd(link.residues.length + 1)));
  const coat = Math.max(0, ...glycans.map((link) => extentOf(link).contourLength(link.residues.length)));
  return rigid[0] + Math.min(2, mates) * (0.9 * sum(rigid.slice(1)) + flexible) + 2 * coat + 10;
}

export function usualSolvent({ project, subunits }: Inputs): Solvent {
  const prior = solventPrior(
    project.solvent,
    subunits.map(({ scatterers }) => scatterers),
  );
  return prior.solventAt(prior.usual);
}

export function coarseModel(inputs: Inputs, skeleton: Skeleton): CoarseModel {
  const { project, subunits, links, curves } = inputs;
  const group = pointGroup(project.symmetry);
  const [solvent, beams] = [usualSolvent(inputs), curves.map(({ neutrons }) => neutrons)];
  const poses = skeleton.bodies.toSorted((a, b) => a.subunit - b.subunit).map(({ pose }) => pose);
  const groups = [...new Set(skeleton.bodies.map((body) => body.group))].map((id) =>
    skeleton.bodies.filter((body) => body.group === id),
  );

  const all: (Omit<Bead, 'mass' | 'isFlexible'> & { subunit: number; link?: number })[] = [];
  const fillUp = (): void => {
    while (all.length % 4 > 0)
      all.push({ ...all[0], atoms: 0, vacuum: all[0].vacuum.map(() => 0), excluded: 0, layer: 0, partners: 0 });
  };
  const rigidBeads: CoarseModel['rigidBeads'][number][] = [];
  let [firstMobile, squares] = [0, 0];
  for (const members of groups) {
    const partners = all.length;
    for (const { subunit, frame, pose } of members) {
      const { scatterers, centre } = subunits[subunit];
      const xyz = placeAll(pose, scatterers.xyz, centre);
      const size = Math.max(1, Math.round((ATOMS_IN_BEAD * scatterers.kind.length) / heavyAtomCount(scatterers)));
      const beadOf = new Int32Array(scatterers.kind.length);
      inCompactBlocks(xyz, [...beadOf.keys()], size).forEach((atom, k) => (beadOf[atom] = Math.floor(k / size)));
      const body = beaded(asPart({ ...scatterers, xyz }, subunit), beadOf);
      const own = coarseBeads(body, beams);
      rigidBeads.push({ ...body, first: all.length, end: all.length + own.length });
      const centres = own.map((bead) => centreIn(bead, solvent));
      // For their Rg the beads count as if they lay at the centres of their atoms, which the layer has drawn them from.
      const middle = place(pose, ORIGIN);
      squares += sum(
        Array.from(
          beadOf,
          (bead, atom) => distance(pointAt(xyz, atom), middle) ** 2 - distance(centres[bead], middle) ** 2,
        ),
      );
      all.push(...own.map((bead) => ({ ...bead, carrier: skeleton.carriers[frame], partners, subunit })));
    }
    fillUp();
    firstMobile ||= all.length;
  }
  const ofLinks = links.map((link) => (link.residues.length > 0 ? linkBeads(inputs, link, beams) : []));
  for (const { link, bead, point } of skeleton.beads)
    all.push({
      ...ofLinks[link][bead],
      centre: skeleton.points[point],
      layerCentre: skeleton.points[point],
      carrier: skeleton.carriers[point],
      partners: all.length,
      subunit: ownerOf(links[link]),
      link,
    });
  fillUp();

  const matesIn = (assembly: Assembly, subunit: number): number[] =>
    (assembly.find((one) => one.subunit === subunit)?.operators ?? []).map((operator) =>
      group.operations.findIndex((one) => sameRotation(one, operator)),
    );
  const copiesOf = (assembly: Assembly): number[][] => {
    const mates = subunits.map((_, subunit) => matesIn(assembly, subunit));
    return all.map(({ subunit, link }) =>
      link === undefined || holdsLink(assembly, links[link]) ? mates[subunit] : [],
    );
  };
  /** The root with all its mates, and one copy of each other group. */
  const rigidParts = (assembly: Assembly) =>
    groups.flatMap((members, k) => {
      const own = assembly.filter(({ subunit }) => members.some((body) => body.subunit === subunit));
      const part = k === 0 ? own : own.map((one) => ({ ...one, operators: [IDENTITY] }));
      return own.length > 0 ? { part, copies: k === 0 ? 1 : own[0].operators.length } : [];
    });
  const particleOf = (part: Assembly) => assemble(placedCopies(inputs, copiesIn(part, poses)), beams.some(Boolean));
  const whole = subunits.map((body, subunit) => ({
    subunit,
    operators: matesOf(group, body).map((mate) => group.operations[mate]),
  }));
  const diameters = rigidParts(whole).map(({ part }) => diameterOf(particleOf(part).xyz));
  const reach = Math.max(...curves.map(reachOf));
  const qGrid = qGridFor(
    reach,
    Math.min(
      diameterFor(inputs, diameters, group.operations.length),
      Math.max(diameters[0], (0.99 * LIMITS.qTimesDiameter) / reach),
    ),
    OVERSAMPLING,
  );

  const known = new Map<string, PartialIntensities[]>();
  function exactly(part: Assembly): PartialIntensities[] {
    const key = JSON.stringify(part);
    if (!known.has(key)) {
      const particle = particleOf(part);
      const own = gridHolding([particle], qGrid.s.at(-1)!);
      const weights = interpolationWeights(
        own,
        Array.from(qGrid.s, (s) => [[s, 1]]),
      );
      const atKnots = (values: Float64Array): Float64Array =>
        Float64Array.from(weights, (row) => dotProduct(row, values));
      known.set(
        key,
        intensitiesOn(own, particle, beams).map((one) => ({
          ...one,
          s: qGrid.s,
          products: one.products.map((row) => row.map(atKnots)),
        })),
      );
    }
    return known.get(key)!;
  }
  function rigidIn(curve: number, assembly: Assembly): PartialIntensities {
    const parts = rigidParts(assembly);
    return mixedPartials(
      parts.map(({ part }) => exactly(part)[curve]),
      parts.map(({ copies }) => copies),
    );
  }
  const masses = curves
    .map(({ assembly }) => copiesOf(assembly).map(({ length }, i) => length * all[i].atoms))
    .reduce((a, b) => (sum(b) > sum(a) ? b : a));
  const atoms = sum(all.map((bead) => bead.atoms));
  return {
    ...{ qGrid, beams, rigidBeads, firstMobile, rigidDiameter: Math.max(...diameters) },
    beads: all.map((bead, i) => ({ ...bead, mass: masses[i] / sum(masses), isFlexible: bead.link !== undefined })),
    particles: curves.flatMap((one, curve) =>
      componentsOf(one).map((assembly) => ({ curve, copies: copiesOf(assembly), rigid: rigidIn(curve, assembly) })),
    ),
    spread: (squares + RESIDUE_SPREAD * sum(all.map((bead) => (bead.link === undefined ? 0 : bead.atoms)))) / atoms,
  };
}
