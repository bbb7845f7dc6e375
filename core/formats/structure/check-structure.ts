// What would make a structure's computed curve wrong, although its file reads well.
import { UserError } from '../../errors';
import { neighbourSearch } from '../../maths/neighbours';
import { distance, pointAt } from '../../maths/vectors';
import { noteOf, warningOf, type Diagnostic } from '../../model/diagnostics';
import { residueTable } from '../../model/structure/residue-tables';
import {
  coordinatesOf,
  heavyAtomsOf,
  indicesOf,
  isTraceOnly,
  labelOfAtom,
  residuesAndLigands,
  residuesOf,
  tally,
} from '../../model/structure/residues';
import type { Residue } from '../../model/structure/residues';
import type { Structure } from '../../model/structure/structure';
import { checkBeads } from './check-beads';
import { checkWrapping } from './check-wrapping';

/** In Å: no two heavy atoms lie closer. */
const COINCIDENT = 0.5;
/** In Å: an ion that is farther from every other molecule is in the solvent. */
const BOUND = 5;

/** In nanometres, or scaled in any other way, bonds are not 1.5 Å long. */
function checkScale({ atoms, xyz }: Structure, residues: Residue[], fileName: string): void {
  // Beads may be named N and CA too, but then the names recur.
  const hasOneAlpha = (residue: Residue): boolean =>
    indicesOf(residue).filter((i) => atoms[i].name === 'CA').length === 1;
  const bonds = residues
    .filter((residue) => residue.traceAtom > residue.first && hasOneAlpha(residue))
    .map(({ traceAtom }) => traceAtom)
    .filter((i) => atoms[i].name === 'CA' && atoms[i - 1].name === 'N')
    .map((i) => distance(pointAt(xyz, i), pointAt(xyz, i - 1)))
    .sort((a, b) => a - b);
  const median = bonds[bonds.length >> 1];
  if (median < 1 || median > 2) {
    throw new UserError(
      `${fileName}: its N-CA bonds are ${median.toFixed(2)} long, not about 1.46. Save the coordinates in Å.`,
    );
  }
}

function checkMissing(structure: Structure, residues: Residue[], file: string): Diagnostic[] {
  let [expected, missing] = [0, 0];
  for (const residue of residues) {
    const table = residue.traceAtom >= 0 && residueTable(structure.atoms[residue.first].residueName);
    if (!table || isTraceOnly(structure, residue)) continue;
    // A nucleotide's table has an O2', which DNA lacks.
    const size = table.hydrogens.size - (table.kind === 'nucleotide' ? 1 : 0);
    expected += size;
    missing += Math.max(0, size - heavyAtomsOf(structure, residue).length);
  }
  if (missing <= 0.05 * expected) return [];
  return [warningOf('atoms-missing', { file, missing, expected })];
}

function checkCoincident(structure: Structure, residues: Residue[], file: string): Diagnostic[] {
  const heavy = residues.flatMap((residue) => heavyAtomsOf(structure, residue));
  const xyz = coordinatesOf(structure, heavy);
  const near = neighbourSearch(xyz, COINCIDENT);
  const doubled = heavy.filter((_, i) => near(pointAt(xyz, i), (other) => other < i));
  if (doubled.length === 0) return [];
  const atom = structure.atoms[doubled[0]];
  return [warningOf('atoms-coincide', { file, count: doubled.length, atom: atom.name, first: labelOfAtom(atom) })];
}

function checkFreeIons(structure: Structure, residues: Residue[], file: string): Diagnostic[] {
  const isIon = ({ first, end, polymer }: Residue): boolean =>
    !polymer && end === first + 1 && structure.atoms[first].element !== 'H';
  const ions = residues.filter(isIon);
  if (ions.length === 0 || ions.length === residues.length) return [];
  const others = residues.filter((residue) => !isIon(residue)).flatMap(indicesOf);
  const near = neighbourSearch(coordinatesOf(structure, others), BOUND);
  const free = ions.filter(({ first }) => !near(pointAt(structure.xyz, first), () => true));
  if (free.length === 0) return [];
  const names = tally(free.map(({ first }) => structure.atoms[first].residueName));
  return [warningOf('free-ions', { file, names, distance: BOUND })];
}

/** Throws for a structure that cannot be used. `text` is that of its file. */
export function checkStructure(structure: Structure, fileName: string, text: string): Diagnostic[] {
  const residues = residuesOf(structure);
  checkScale(structure, residues, fileName);
  const checks = [checkBeads, checkMissing, checkCoincident, checkFreeIons, checkWrapping];
  const diagnostics = checks.flatMap((check) => check(structure, residues, fileName, text));

  const ligands = residuesAndLigands(structure).filter(
    (residue) => !residue.polymer && heavyAtomsOf(structure, residue).length > 0,
  );
  if (ligands.length > 0) {
    const names = ligands.map(({ first }) => structure.atoms[first].residueName || 'unnamed');
    diagnostics.push(noteOf('ligands-kept', { file: fileName, names: tally(names) }));
  }
  const hydrogens = structure.atoms.filter(({ element }) => element === 'H').length;
  if (hydrogens > 0) diagnostics.push(noteOf('hydrogens-merged', { file: fileName, count: hydrogens }));
  return diagnostics;
}
