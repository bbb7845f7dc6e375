// What both model formats share: the copies in their order, a new name for each chain, and the header's facts.
import type { PointGroup } from '../../maths/point-groups';
import { eulerFromRotation, HOME, matePose, placeAll, type Pose } from '../../maths/pose';
import type { Vec3 } from '../../maths/vectors';
import { matesOf } from '../../model/assembly';
import type { Conformation } from '../../model/flexible/conformation';
import type { Link } from '../../model/flexible/links';
import { linkedOwners } from '../../model/molecules/molecules';
import type { Penalties, Project } from '../../model/settings';
import { chainName } from '../../model/structure/residues';
import type { Structure } from '../../model/structure/structure';
import { threadMolecule, type Stretch } from './thread-links';

export interface ModelSubunit {
  readonly name: string;
  readonly structure: Structure;
  readonly centre: Vec3;
  readonly mates?: readonly number[];
}

export interface ModelHeader {
  readonly seed: number;
  readonly chi2: readonly number[];
  readonly target: number;
  /** Before weighting. */
  readonly penalties: Penalties;
  readonly description?: string;
}

export interface Model {
  readonly subunits: readonly ModelSubunit[];
  /** One for each subunit. */
  readonly poses: readonly Pose[];
  readonly links?: readonly Link[];
  readonly chains?: Conformation['chains'];
  readonly group: PointGroup;
  readonly header: ModelHeader;
  readonly chainNames?: Project['chainNames'];
  /** Given names may have only so many characters. */
  readonly longestName?: number;
  /** SASpy takes each TER of a PDB file for the end of a subunit. */
  readonly oneTerPerCopy?: boolean;
}

/** One mate of one subunit. Both count from 0. */
export interface Copy extends Pick<ModelSubunit, 'name' | 'centre'> {
  readonly subunit: number;
  readonly mate: number;
  readonly euler: Vec3;
  readonly position: Vec3;
  /** From each chain's name in the subunit's file to its name in the model. */
  readonly chains: ReadonlyMap<string, string>;
}

/** One mate of a subunit, or of several that linkers join, with their built residues. */
export interface Molecule {
  readonly structure: Structure;
  readonly xyz: Float64Array;
  /** From each chain's name in `structure` to its name in the model. */
  readonly chains: ReadonlyMap<string, string>;
  readonly copies: readonly Copy[];
  /** With links: where each of its stretches comes from, by the model's names and numbers. */
  readonly stretches: readonly Stretch[];
}

export const chainsOf = ({ atoms }: Structure): string[] => [...new Set(atoms.map(({ chain }) => chain))];

/** A given name goes to the first chain that has it. The others get names that no subunit has. */
function chainNamer({ subunits, chainNames, longestName = 4 }: Model): (given: string) => string {
  const isFit = (name: string): boolean => /^[A-Za-z\d]+$/.test(name) && name.length <= longestName;
  const reserved = new Set(
    chainNames === 'given' ? subunits.flatMap(({ structure }) => chainsOf(structure)).filter(isFit) : [],
  );
  const unused = new Set(reserved);
  let next = 0;
  return (given) => {
    if (unused.delete(given)) return given;
    while (reserved.has(chainName(next))) next++;
    return chainName(next++);
  };
}

/** All mates of the first subunit, then of the second. Subunits that linkers join come together, in the place of the first. */
export function layOutMolecules(model: Model): Molecule[] {
  const { subunits, poses, group, links = [] } = model;
  const owners = linkedOwners(subunits.length, links);
  const nameFor = chainNamer(model);
  return [...new Set(owners)].flatMap((owner) => {
    const members = [...owners.keys()].filter((i) => owners[i] === owner);
    const threaded = links.length > 0 ? threadMolecule(model, members) : undefined;
    const { structure } = threaded ?? subunits[owner];
    const own = chainsOf(structure);
    const givenName = (chain: string): string =>
      threaded ? (threaded.stretches.find((one) => one.chain === chain && one.source)?.source?.chain ?? '') : chain;
    return matesOf(group, subunits[owner]).map((mate): Molecule => {
      const placed = (pose: Pose): Pose => matePose(group.operations[mate], pose);
      const xyz = threaded
        ? placeAll(placed(HOME), structure.xyz)
        : placeAll(placed(poses[owner]), structure.xyz, subunits[owner].centre);
      if (!xyz.every(Number.isFinite)) throw new RangeError(`The pose of subunit ${owner + 1} is not finite.`);
      const chains = new Map(own.map((chain) => [chain, nameFor(givenName(chain))]));
      const stretches = (threaded?.stretches ?? []).map((stretch) => ({
        ...stretch,
        chain: chains.get(stretch.chain)!,
      }));
      const copies = members.map((subunit): Copy => {
        const [{ name, centre }, { rotation, position }] = [subunits[subunit], placed(poses[subunit])];
        const from = stretches.flatMap(({ source, chain }) =>
          source?.subunit === subunit ? [[source.chain, chain] as const] : [],
        );
        return {
          name,
          centre,
          subunit,
          mate,
          euler: eulerFromRotation(rotation),
          position,
          chains: threaded ? new Map(from) : chains,
        };
      });
      return { structure, xyz, chains, copies, stretches };
    });
  });
}

/** Both formats are ASCII, and a line end in a name must not start a record. */
export const plainText = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/\s+/g, ' ')
    .replace(/[^ -~]/g, '?')
    .trim();

export const significant = (value: number): string => String(Number(value.toPrecision(6)));

/** As toFixed(3), but several times faster, and never "-0.000". */
export function threeDecimals(value: number): string {
  const units = Math.round(Math.abs(value) * 1000);
  const fraction = units % 1000;
  const zeros = fraction < 10 ? '.00' : fraction < 100 ? '.0' : '.';
  return `${value < 0 && units > 0 ? '-' : ''}${(units - fraction) / 1000}${zeros}${fraction}`;
}
