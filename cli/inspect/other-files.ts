// What `rigidsas inspect` says of structures, amplitudes, restraints and sequences.
import { readPae } from '../../core/formats/alphafold/pae';
import { readAlm } from '../../core/formats/atsas/alm';
import { parseContacts } from '../../core/formats/atsas/contacts';
import { parseCrossLinks } from '../../core/formats/cross-links';
import { parseRigidParts, stretchInWords } from '../../core/formats/rigid-parts';
import { readSequences } from '../../core/formats/sequence/read-sequences';
import { isNucleicAcid } from '../../core/formats/sequence/stated-sequences';
import { chainsOf } from '../../core/formats/structure/model-layout';
import { gyrationRadius } from '../../core/maths/points';
import { intensityOf } from '../../core/model/amplitudes';
import type { Body } from '../../core/model/body';
import { noteOf } from '../../core/model/diagnostics';
import { polymerChains } from '../../core/model/structure/residues';
import { loadSubunitFile } from '../../core/run/load/load-subunit';
import { counted, rounded } from '../../core/wording';
import { tidy, type Inspection } from './inspection';

export function describeAtoms({
  structure,
  scatterers,
  centre,
}: Omit<Body, 'name' | 'start'>): Pick<Inspection, 'facts' | 'lines'> {
  const atoms = structure.atoms.filter(({ element }) => element !== 'H').length;
  const [residues, rg] = [
    polymerChains(structure).flatMap((chain) => chain.residues).length,
    gyrationRadius(scatterers.xyz),
  ];
  const chains = chainsOf(structure);
  return {
    facts: {
      atoms,
      residues,
      contactOrdinals: structure.trace.length,
      hydrogens: structure.atoms.length - atoms,
      chains,
      rg: tidy(rg),
      centre: centre.map(tidy),
    },
    lines: [
      `${counted(atoms, 'heavy atom')}, ${counted(residues, 'residue')} (${structure.trace.length} with a CA or P atom), ${counted(chains.length, 'chain')}`,
      `Rg of the atoms ${rg.toFixed(2)} Å, centre at ${centre.map((value) => value.toFixed(2).replace('-0.00', '0.00')).join(', ')}`,
    ],
  };
}

export async function inspectStructure(bytes: Uint8Array, path: string): Promise<Inspection> {
  const loaded = await loadSubunitFile(path, { models: 'first' }, async () => bytes);
  return { kind: 'structure', ...describeAtoms(loaded), diagnostics: loaded.diagnostics };
}

export function inspectAmplitudes(bytes: Uint8Array, path: string): Inspection {
  const { structureName, amplitudes } = readAlm(bytes, path);
  const [{ lMax, s }, intensity] = [amplitudes, intensityOf(amplitudes)];
  return {
    kind: 'amplitudes',
    facts: { structure: structureName, lMax, s: [...s], intensity: [...intensity] },
    lines: [
      `Of ${structureName}, up to order ${lMax}`,
      `${counted(s.length, 'value')} of s up to ${rounded(s[s.length - 1], 4)} 1/Å, I(0) ${rounded(intensity[0], 6)}`,
    ],
  };
}

export function inspectContacts(text: string, path: string): Inspection {
  const conditions = parseContacts(text, path).map(({ limit, alternatives }) => ({
    limit,
    alternatives: alternatives.map(({ ranges }) => ranges.flat()),
  }));
  const residue = (ordinal: number | string): string => (ordinal ? `residue ${ordinal}` : 'the last residue');
  const side = ([copy, first, last]: (number | string)[]): string =>
    `${first === last ? residue(first) : `${residue(first)} to ${last || 'the last'}`} of subunit ${copy}`;
  const pair = (numbers: (number | string)[]): string => `${side(numbers)} and ${side(numbers.slice(3))}`;
  return {
    kind: 'contacts',
    facts: { conditions },
    lines: conditions.map(({ limit, alternatives }) => `Within ${limit} Å: ${alternatives.map(pair).join(', or ')}`),
    diagnostics: [noteOf('contacts-unchecked', { file: path })],
  };
}

export function inspectPae(bytes: Uint8Array, path: string): Inspection {
  const { size } = readPae(bytes, path);
  return { kind: 'pae', facts: { rows: size }, lines: [`Predicted aligned errors in ${counted(size, 'row')}`] };
}

export function inspectSequences(text: string, path: string): Inspection {
  const { sequences, diagnostics } = readSequences(text, path);
  const lines = sequences.map(
    (one) => `${one.name}: ${counted(one.letters.length, isNucleicAcid(one) ? 'nucleotide' : 'residue')}`,
  );
  const nucleicAcids = sequences
    .filter(isNucleicAcid)
    .map(({ name, letters }) => ({ name, letters: letters.toUpperCase().replaceAll('X', 'N') }));
  const facts = {
    sequences: sequences.filter((one) => !isNucleicAcid(one)),
    ...(nucleicAcids.length > 0 && { nucleicAcids }),
  };
  return { kind: 'sequence', facts, lines, diagnostics };
}

export function inspectRigidParts(text: string, path: string): Inspection {
  const parts = parseRigidParts(text, path);
  const groups = (parts.kind === 'flexible' ? [parts.stretches] : parts.bodies).map((own) =>
    own.map(stretchInWords).join(','),
  );
  return parts.kind === 'flexible'
    ? { kind: 'rigid-parts', facts: { flexible: groups[0] }, lines: [`Flexible: ${groups[0]}`] }
    : {
        kind: 'rigid-parts',
        facts: { bodies: groups },
        lines: groups.map((ranges, i) => `Rigid part ${i + 1}: ${ranges}`),
      };
}

export function inspectCrossLinks(text: string, path: string): Inspection {
  const { links, diagnostics } = parseCrossLinks(text, path);
  const crossLinks = links.map(({ ends }) =>
    ends.map(([site, ...alternatives]) => (alternatives.length > 0 ? { ...site, alternatives } : site)),
  );
  const lines = links.map(({ ends, reagent }) => {
    const [a, b] = ends.map((sites) =>
      sites.map(({ protein, residue }) => `${protein} ${residue}`.trim()).join(' or '),
    );
    return `${a} to ${b}${reagent ? `, by ${reagent}` : ''}`;
  });
  const reagents = links.some(({ reagent }) => reagent) && { reagents: links.map(({ reagent }) => reagent ?? null) };
  return { kind: 'cross-links', facts: { crossLinks, ...reagents }, lines, diagnostics };
}
