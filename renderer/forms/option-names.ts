// The values of the schema's choices in plain words.
import { pointGroup } from '../../core/maths/point-groups';
import { askedSampler } from '../../core/model/plan';
import type { Project } from '../../core/model/settings';

const NAMES: Record<string, Record<string, string>> = {
  models: { first: 'The first', all: 'All, as one body' },
  start: { file: 'As in its file', origin: 'At the origin' },
  movement: { N: 'Free', F: 'Fixed', X: 'On X only', Y: 'On Y only', Z: 'On Z only', D: 'On the diagonal' },
  unit: { auto: 'Automatic', '1/A': '1/Å', '1/nm': '1/nm', '2sin/A': '2 sin θ/λ, 1/Å', '2sin/nm': '2 sin θ/λ, 1/nm' },
  radiation: { xray: 'X-rays', neutron: 'Neutrons' },
  resolution: { file: 'From the file', none: 'Not from the file' },
  numbering: { current: 'Current (ATSAS 4.0.1 on)', legacy: 'Legacy (before ATSAS 4.0.1)' },
  anisometry: { unknown: 'Unknown', prolate: 'Elongated (prolate)', oblate: 'Flattened (oblate)' },
  direction: { unknown: 'Unknown', along: 'Along Z', across: 'Across Z' },
  layer: { assembly: 'Of the whole model', subunits: 'Of each subunit' },
  strategy: { auto: 'Automatic', classic: 'Classic (as SASREF)' },
  effort: { quick: 'Quick', normal: 'Normal', thorough: 'Thorough', refine: 'Refine the start' },
  backend: { auto: 'The faster one', gpu: 'Graphics card (GPU)', cpu: 'Processor (CPU)' },
  chainNames: { sequential: 'A, B, C and so on', given: 'As in the structure files' },
  modelFormat: { cif: 'mmCIF', pdb: 'PDB' },
};

const SOLIDS: Record<string, string> = { P23: 'tetrahedral', P432: 'octahedral', Pico: 'icosahedral' };

function symmetryInWords(name: string): string {
  const { kind, fold, operations } = pointGroup(name);
  if (operations.length === 1) return 'P1: no symmetry';
  const shape = SOLIDS[name] ?? (kind === 'cyclic' ? `one ${fold}-fold axis` : `dihedral D${fold}`);
  return `${name}: ${operations.length} copies, ${shape}`;
}

export function optionName(key: string | number, value: string): string {
  return key === 'symmetry' ? symmetryInWords(value) : (NAMES[key]?.[value] ?? value);
}

export function searchInWords(search: Project['search']): string {
  const sampler = askedSampler({ search });
  if (sampler.kind === 'population') return optionName('effort', sampler.effort);
  return sampler.kind === 'local' ? 'Refinement' : 'Classic';
}

export function valueInWords(key: string | number, value: unknown): string {
  if (Array.isArray(value)) return value.map((part) => valueInWords(key, part)).join(', ');
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'number') return `${Number(value.toPrecision(10))}`;
  return value === 'fit' ? 'Fitted' : optionName(key, String(value).replace(/^inputs\//, ''));
}
