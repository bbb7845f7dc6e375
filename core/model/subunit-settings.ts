// The settings of a subunit, and of the flexible residues that hang on subunits.
import * as z from 'zod';
import { LIMITS } from './limits';
import { about, expert, file, fraction, symmetry, triple } from './setting-kinds';

const pae = file
  .optional()
  .meta(about('Predicted aligned errors', "A file of the prediction's errors, which say which domains may move."));
const iptm = fraction.optional().meta(about('ipTM', 'The confidence that a prediction has in its interfaces.'));

export const subunitSchema = z.strictObject({
  file: file.meta(about('File', 'A PDB or mmCIF structure, gzipped or not, or amplitudes in a CRYSOL .alm file.')),
  name: z.string().optional().meta(about('Name', 'What to call the subunit. The name of its file by default.')),
  residues: z
    .string()
    .min(1)
    .optional()
    .meta(
      about(
        'Residues',
        'The part of the file to take, by its own numbers, such as "A:20-224" or "A,B:5-90". All by default.',
      ),
    ),
  pae,
  iptm,
  bends: z
    .boolean()
    .optional()
    .meta(about('Bends', 'Find its hinges, and refine it by the least change that fits. It must be the only subunit.')),
  domains: z
    .array(z.string().min(1))
    .min(2)
    .max(20)
    .optional()
    .meta(
      expert(
        'Domains',
        'The rigid parts of a subunit that bends, each written as "residues" is. By default they are found.',
      ),
    ),
  alternatives: z
    .array(z.strictObject({ file: file.meta(about('File', 'A structure of the same molecules.')), pae, iptm }))
    .max(LIMITS.rankedModels)
    .optional()
    .meta(about('Alternatives', 'Other models of a subunit that bends. All are ranked, and the best are refined.')),
  symmetry: symmetry
    .optional()
    .meta(
      expert(
        'Own symmetry',
        "A subgroup of the project's symmetry, for a subunit with fewer copies. P1 gives one copy.",
      ),
    ),
  models: z
    .enum(['first', 'all'])
    .default('first')
    .meta(expert('Models', 'Of a file with several MODELs, read the first (an NMR ensemble) or all (an assembly).')),
  start: z
    .enum(['file', 'origin'])
    .default('file')
    .meta(about('Start', 'Where the centre of the subunit starts: as in its file, or at the origin.')),
  position: triple(1e4)
    .optional()
    .meta(about('Position', 'Where the centre starts, in place of "start".', { unit: 'Å' })),
  euler: triple(720)
    .default([0, 0, 0])
    .meta(about('Rotation', 'The initial Euler angles α, β and γ, about the centre of the subunit.', { unit: '°' })),
  movement: z
    .enum(['N', 'F', 'X', 'Y', 'Z', 'D'])
    .default('N')
    .meta(
      about(
        'Movement',
        'N is free and F is fixed. X, Y, Z and D (the diagonal 1, 1, 1) allow only shifts along that direction and turns about it.',
      ),
    ),
  spatialStep: z
    .number()
    .min(0)
    .max(1000)
    .default(5)
    .meta(
      expert(
        'Spatial step',
        'The largest shift in one classic mutation. 0 keeps the centre in place, in any strategy.',
        'Å',
      ),
    ),
  angularStep: z
    .number()
    .min(0)
    .max(360)
    .default(20)
    .meta(
      expert(
        'Angular step',
        'The largest turn in one classic mutation. 0 keeps the orientation, in any strategy.',
        '°',
      ),
    ),
  deuteration: fraction
    .default(0)
    .meta(about('Deuteration', 'For neutrons: the share of its non-exchangeable hydrogen that is deuterium.')),
});

export const linkSchema = z.strictObject({
  from: z
    .int()
    .min(1)
    .optional()
    .meta(
      about('From', 'The subunit on whose C terminus or 3′ end it hangs, counted from 1. An N-terminal tail has none.'),
    ),
  to: z
    .int()
    .min(1)
    .optional()
    .meta(
      about(
        'To',
        'The subunit to whose N terminus or 5′ end it leads. A C-terminal tail has none, and a loop has the same as "from".',
      ),
    ),
  residues: z
    .union([z.int().min(0).max(LIMITS.linkResidues), z.string()])
    .meta(
      about(
        'Residues',
        'Their sequence in one-letter code, with X for an unknown residue, or only how many there are. They are nucleotides if they hang on one.',
      ),
    ),
  after: z
    .string()
    .optional()
    .meta(expert('After', 'The residue of "from" that it follows, such as "A:120", if that is not the last.')),
  before: z
    .string()
    .optional()
    .meta(expert('Before', 'The residue of "to" that it leads to, if that is not the first.')),
});

export const disulfideSchema = z.strictObject({
  between: z
    .array(z.string())
    .length(2)
    .meta(
      about(
        'Cysteines',
        'Two residues by the numbers of their files, such as "H:226", or "2/H:226" in subunit 2 or a link on it. The same one twice is bonded across a two-fold axis.',
      ),
    ),
  mate: z
    .int()
    .min(1)
    .optional()
    .meta(expert('Mate', 'The symmetry mate that holds the second, where 1 is the asymmetric unit.')),
});

export const glycanSchema = z.strictObject({
  residue: z
    .string()
    .meta(about('Residue', 'The one that carries it, such as "H:297", or "2/H:297" in subunit 2 or a link on it.')),
  tree: z
    .enum(['complex', 'mannose', 'given'])
    .meta(
      about(
        'Tree',
        '"complex" has two antennae and a core fucose (FA2G2), and "mannose" is Man9. "given" is the one in the file, which is otherwise rigid.',
      ),
    ),
});
