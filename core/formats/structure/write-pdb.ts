// A model in PDB format, with the remarks that SASREF writes and SASpy reads.
import { sum } from '../../maths/numbers';
import type { PointGroup } from '../../maths/point-groups';
import { matesOf } from '../../model/assembly';
import { chainsThrough } from '../../model/flexible/chain-order';
import { atomNamesIn, ownerOf, type Link } from '../../model/flexible/links';
import { placeResidues } from '../../model/structure/polymers';
import { CHAIN_LETTERS } from '../../model/structure/residues';
import type { Atom, Structure } from '../../model/structure/structure';
import { linkagesIn } from '../../model/structure/sugars';
import { PROGRAM } from '../../program';
import { chainsOf, layOutMolecules, plainText, significant, threeDecimals } from './model-layout';
import type { Copy, Model, ModelSubunit, Molecule } from './model-layout';

const MOST_ATOMS = 99_999;

/** Why PDB format cannot hold this model faithfully, as a sentence. */
export function pdbObstacle(
  subunits: readonly Pick<ModelSubunit, 'structure' | 'mates'>[],
  group: PointGroup,
  links: readonly Link[] = [],
): string | undefined {
  const copiesOf = (part: { subunit: number } | { link: number }): number =>
    matesOf(group, subunits['link' in part ? ownerOf(links[part.link]) : part.subunit]).length;
  const structures = subunits.map(({ structure }) => structure);
  const chains = sum(
    links.length > 0
      ? [
          ...chainsThrough(structures, links).map(([first]) => first),
          ...links.flatMap(({ glycan }, link) => (glycan ? { link } : [])),
        ].map(copiesOf)
      : structures.map((structure, subunit) => chainsOf(structure).length * copiesOf({ subunit })),
  );
  const atoms =
    sum(structures.map(({ atoms }, subunit) => atoms.length * copiesOf({ subunit }))) +
    sum(links.map((one, link) => atomNamesIn(one).flat().length * copiesOf({ link })));
  if (chains > CHAIN_LETTERS.length) {
    return `The model has ${chains} chains, and PDB format has names for ${CHAIN_LETTERS.length}.`;
  }
  if (atoms > MOST_ATOMS) return `The model has ${atoms} atoms, and PDB format has numbers for ${MOST_ATOMS}.`;
  for (const { structure } of subunits) {
    for (const { name, residueName, residueNumber, insertionCode } of structure.atoms) {
      if (name.length > 4) return `The atom name ${name} is too long for PDB format.`;
      if (residueName.length > 3) return `The residue name ${residueName} is too long for PDB format.`;
      if (residueNumber > 9999 || residueNumber < -999 || !/^\D?$/.test(insertionCode)) {
        return `The residue number ${residueNumber}${insertionCode} is too long for PDB format.`;
      }
    }
  }
  return undefined;
}

/** Decimal while it fits, then hybrid-36 (A000 follows 9999), then wrapped round. */
function counter(value: number, width: number): string {
  const digits = String(value);
  if (digits.length <= width) return digits.padStart(width);
  const coded = value - 10 ** width + 10 * 36 ** (width - 1);
  return value > 0 && coded < 36 ** width ? coded.toString(36).toUpperCase() : digits.slice(-width);
}

/** A number too large for its columns gives up decimals, so that the columns hold. */
const fit = (digits: string, width: number): string => digits.slice(0, width).padStart(width);
const coordinate = (value: number): string => fit(threeDecimals(value), 8);

/** Columns 12 to 21, 23 to 30, 55 to 72, and 77 to 78: what every mate of an atom has in common. */
function fixedColumns(atom: Atom): string[] {
  const name = plainText(atom.name).slice(0, 4);
  const wide = name.length === 4 || atom.element.length === 2 || /^\d/.test(name);
  const code = plainText(atom.insertionCode).replace(/\d/g, '').slice(0, 1);
  return [
    ` ${(wide ? name : ` ${name}`).padEnd(4)} ${plainText(atom.residueName).slice(0, 4).padStart(3).padEnd(4)}`,
    counter(atom.residueNumber, 4) + code.padEnd(4),
    `${fit(atom.occupancy.toFixed(2), 6)}${fit(atom.bFactor.toFixed(2), 6)}      `,
    atom.element.toUpperCase().padStart(2),
  ];
}

/** Wrapped to 80 columns, and indented so that no text can pass for the number of an archive remark. */
const remarks = (text: string): string[] =>
  (plainText(text).match(/\S.{0,68}(?= |$)|\S{69}/g) ?? []).map((line) => `REMARK     ${line}`);

function headerLines({ header, group }: Model): string[] {
  return [
    `Rigid-body model by ${PROGRAM.name} ${PROGRAM.version}`,
    ...(header.description ? [`Description: ${header.description}`] : []),
    `Symmetry: ${group.name}`,
    `Random seed: ${header.seed}`,
    `Target function: ${significant(header.target)}`,
    ...header.chi2.map((chi2, curve) => `Curve ${curve + 1}: Chi^2 = ${significant(chi2)}`),
    ...Object.entries(header.penalties).map(([name, value]) => `Penalty, ${name}: ${significant(value)}`),
  ].flatMap(remarks);
}

function copyRemarks({ subunit, mate, name, chains, centre, euler, position }: Copy): string[] {
  const origins = Array.from(chains, ([from, to]) => `${to} from ${from || 'the unnamed chain'}`);
  return [
    ...remarks(`Subunit ${subunit + 1}, mate ${mate + 1}: ${name}`),
    ...remarks(`Chains: ${origins.join(', ')}`),
    `REMARK Old center positioned at${centre.map(coordinate).join('')}`,
    `REMARK Rotated by Euler angles ${euler.map(coordinate).join('')}`,
    `REMARK New center positioned at${position.map(coordinate).join('')}`,
  ];
}

const stretchRemarks = ({ stretches, copies: [{ mate }] }: Molecule): string[] =>
  stretches.flatMap(({ chain, first, last, source }) =>
    remarks(
      `Stretch: chain ${chain}, ${first} to ${last}, ${source ? `subunit ${source.subunit + 1}` : 'built'}, mate ${mate + 1}`,
    ),
  );

/** The last atom of each polymer, or else one atom: the last of those, or of a structure with no polymer. */
function atomsBeforeTer(structure: Structure, { oneTerPerCopy }: Model): Set<number> {
  const ends = new Set(placeResidues(structure).flatMap(({ member }) => member?.polymer.lastAtom ?? []));
  if (!oneTerPerCopy) return ends;
  return new Set([ends.size > 0 ? Math.max(...ends) : structure.atoms.length - 1]);
}

/** Past 62 chains the letters come round again, and the segment columns hold each chain's whole name. */
function bodyLines(model: Model): string[] {
  const molecules = layOutMolecules(model);
  const crowded = sum(molecules.map(({ chains }) => chains.size)) > CHAIN_LETTERS.length;
  const shared = new Map(
    [...new Set(molecules.map(({ structure }) => structure))].map((structure) => [
      structure,
      { columns: structure.atoms.map(fixedColumns), ends: atomsBeforeTer(structure, model) },
    ]),
  );
  const lines: string[] = [];
  let serial = 0;
  for (const molecule of molecules) {
    const [{ xyz, structure, chains }, { columns, ends }] = [molecule, shared.get(molecule.structure)!];
    lines.push(...molecule.copies.flatMap(copyRemarks), ...stretchRemarks(molecule));
    const rows = structure.atoms.map((atom, i) => {
      const [names, number, weights, element] = columns[i];
      const chain = chains.get(atom.chain) ?? '';
      const start = (atom.hetero ? 'HETATM' : 'ATOM  ') + counter(++serial, 5) + names + chain.slice(-1) + number;
      const place = coordinate(xyz[3 * i]) + coordinate(xyz[3 * i + 1]) + coordinate(xyz[3 * i + 2]);
      const row = start + place + weights + (crowded ? chain.padEnd(4) : '    ') + element;
      return ends.has(i) ? `${row}\nTER` : row;
    });
    lines.push(rows.join('\n'));
  }
  return lines;
}

/** A LINK record for each glycosidic bond. */
function linkLines(model: Model): string[] {
  return layOutMolecules(model).flatMap(({ structure, chains }) =>
    linkagesIn(structure).map(({ atoms, length }) => {
      const [first, second] = atoms.map((atom) => {
        const [names, number] = fixedColumns(atom);
        return names + chains.get(atom.chain)!.slice(-1) + number.slice(0, 5);
      });
      return `LINK       ${first}              ${second}    1555   1555 ${length.toFixed(2).padStart(5)}`;
    }),
  );
}

/** `others` are further states of the same subunits. */
export function pdbModel(model: Model, others: readonly Model[] = []): string {
  const states = [model, ...others].map(bodyLines);
  const body =
    others.length > 0
      ? states.flatMap((lines, k) => [`MODEL     ${counter(k + 1, 4)}`, ...lines, 'ENDMDL'])
      : states[0];
  return `${[...headerLines(model), ...linkLines(model), ...body].join('\n')}\nEND\n`;
}
