// Every setting of project.json, with its default, unit, range and help. Forms, flags and the docs draw on it.
import * as z from 'zod';
import { curveSchema } from './curve-settings';
import { LIMITS } from './limits';
import { about, count, expert, file, fitted, fraction, symmetry, weight } from './setting-kinds';
import { disulfideSchema, glycanSchema, linkSchema, subunitSchema } from './subunit-settings';

export { ANGULAR_UNITS, curveSchema, smearingSchema, type AngularUnit } from './curve-settings';
export type { SettingMeta } from './setting-kinds';
export { linkSchema, subunitSchema };

/** The newest that is read. A project is written in the oldest that holds its settings. */
export const FORMAT_VERSION = 3;

const contactsSchema = z.strictObject({
  file: file.meta(about('Contacts file', 'Distance conditions between residues, in a SASREF .cnd file.')),
  numbering: z
    .enum(['current', 'legacy'])
    .default('current')
    .meta(
      expert(
        'Numbering of mates',
        '"current" lists all mates of subunit 1 first, as ATSAS does since 4.0.1. "legacy" lists the asymmetric unit first.',
      ),
    ),
});

const proteinSchema = z.strictObject({
  name: z.string().meta(expert('Protein', 'As the table names it.')),
  subunit: z
    .int()
    .min(1)
    .optional()
    .meta(expert('Subunit', 'One that holds it, or a piece of it. Without one, its rows are left out.')),
  chain: z.string().optional().meta(expert('Chain', 'Its chain in that subunit. Any by default.')),
  offset: z.int().optional().meta(expert('Offset', "What is added to the table's residue numbers to give the file's.")),
});

const crossLinksSchema = z.strictObject({
  file: file.meta(
    about('Cross-links file', "A table of protein, residue, protein, residue, or a search program's own table."),
  ),
  linker: z
    .enum(['DSS', 'BS3', 'DSSO', 'DSBU', 'DSG', 'BS2G', 'EDC', 'DMTMM', 'ADH', 'PDH', 'SDA'])
    .default('DSS')
    .meta(about('Cross-linker', 'The reagent of rows that name none. It sets how far apart the two CA atoms may lie.')),
  limit: z
    .number()
    .positive()
    .max(200)
    .optional()
    .meta(expert('Reach', "The most between the two CA atoms, in place of the reagent's.", 'Å')),
  proteins: z
    .array(proteinSchema)
    .optional()
    .meta(expert('Proteins', "Which subunits the table's names mean, where they are not to be found by name.")),
});

const penaltiesSchema = z.strictObject({
  cross: weight(10, 'Cross weight', 'How strongly overlap between subunits is avoided.'),
  disconnectivity: weight(10, 'Disconnectivity weight', 'How strongly the subunits are kept in one piece.'),
  contacts: weight(10, 'Contacts weight', 'How strongly the contact conditions are enforced.'),
  anisometry: weight(1, 'Anisometry weight', 'How strongly the expected shape is enforced.'),
  shift: weight(1, 'Shift weight', 'How strongly a classic run holds the complex at the origin.'),
  interface: weight(
    1,
    'Interface weight',
    'How much the auto strategy favours interfaces that look like those of known complexes.',
    'ranks by the scattering and the restraints alone',
  ),
});

const shapeSchema = z.strictObject({
  anisometry: z
    .enum(['unknown', 'prolate', 'oblate'])
    .default('unknown')
    .meta(about('Expected shape', 'Whether the particle is known to be elongated (prolate) or flattened (oblate).')),
  direction: z
    .enum(['unknown', 'along', 'across'])
    .default('unknown')
    .meta(
      about(
        'Direction of anisometry',
        'Whether the long axis of a prolate particle, or the short axis of an oblate one, lies along Z or across it.',
      ),
    ),
});

const solventSchema = z.strictObject({
  density: z
    .number()
    .min(0)
    .max(1)
    .default(0.334)
    .meta(
      expert(
        'Solvent density',
        'The electron density of the buffer. For neutrons it is water, unless this is 0.',
        'e/Å³',
      ),
    ),
  volume: fitted(0, 2).meta(
    expert('Excluded volume', 'A factor on the tabulated atomic volumes, or "fit". 0 switches the term off.'),
  ),
  radius: fitted(0.5, 2).meta(expert('Dummy-atom radius', 'A factor on the width of the dummy atoms, or "fit".')),
  contrast: fitted(-0.2, 0.2).meta(
    expert('Layer contrast', 'The excess density of the hydration layer, or "fit". 0 switches the layer off.', 'e/Å³'),
  ),
  exchange: fraction
    .default(0.9)
    .meta(
      expert(
        'Amide exchange',
        'For neutrons: the share of backbone amide hydrogen that exchanges with the solvent. All other labile hydrogen does.',
      ),
    ),
  layer: z
    .enum(['assembly', 'subunits'])
    .default('assembly')
    .meta(
      expert(
        'Hydration of final models',
        '"assembly" gives each model a layer of its own. "subunits" keeps the layers of the separate subunits and fits no solvent parameter, as SASREF does.',
      ),
    ),
});

export const searchSchema = z.strictObject({
  strategy: z
    .enum(['auto', 'classic'])
    .default('auto')
    .meta(
      about(
        'Strategy',
        '"auto" needs no tuning and says how sure it is. "classic" is the annealing schedule of SASREF.',
      ),
    ),
  effort: z
    .enum(['quick', 'normal', 'thorough', 'refine'])
    .default('normal')
    .meta(about('Effort', 'How hard the auto strategy searches. "refine" only improves the starting poses locally.')),
  states: z
    .union([z.literal('auto'), count(LIMITS.states)])
    .optional()
    .meta(
      about(
        'States',
        'How many conformations to fit together. "auto" takes the fewest that the data demand. That is the default for a project with links, and 1 otherwise.',
      ),
    ),
  runs: count(100_000)
    .optional()
    .meta(
      about(
        'Runs',
        'A fixed number of independent runs. Without it, classic makes one and auto goes on until its best solution recurs.',
      ),
    ),
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .optional()
    .meta(about('Seed', 'The same seed gives the same result on the same back end. Drawn at random by default.')),
  maxSeconds: z
    .number()
    .positive()
    .optional()
    .meta(
      about(
        'Time budget',
        'The whole search ends after about this long, with the best so far. Each stage gets a share.',
        { unit: 's' },
      ),
    ),
  backend: z
    .enum(['auto', 'gpu', 'cpu'])
    .default('auto')
    .meta(about('Device', 'What the search runs on. "auto" never takes a software GPU.')),
  threads: count(1024)
    .optional()
    .meta(
      expert(
        'Threads',
        'How many processor threads to use. By default all, or in the app all but one of more than two. It does not change the result.',
      ),
    ),
});

const annealingSchema = z.strictObject({
  temperature: z
    .number()
    .positive()
    .max(1e12)
    .default(10)
    .meta(expert('Initial temperature', 'The temperature of the first step of a classic run.')),
  factor: z
    .number()
    .positive()
    .max(1)
    .default(0.9)
    .meta(expert('Schedule factor', 'Each step multiplies the temperature by this.')),
  maxIterations: count(1e9)
    .optional()
    .meta(expert('Most mutations a step', 'A step ends after this many mutations. 5000 a subunit by default.')),
  maxSuccesses: count(1e9)
    .optional()
    .meta(expert('Most successes a step', 'A step ends after this many accepted mutations. 500 a subunit by default.')),
  minSuccesses: z
    .int()
    .min(0)
    .max(1e9)
    .optional()
    .meta(
      expert(
        'Fewest successes to go on',
        'The run ends after a step with fewer accepted mutations. 50 a subunit by default.',
      ),
    ),
  maxSteps: count(100_000).default(100).meta(expert('Most steps', 'The run ends after this many temperature steps.')),
  quench: z
    .boolean()
    .default(true)
    .meta(expert('Final descent', 'Settles each classic run at its minimum. SASREF has no such step.')),
});

export const projectSchema = z.strictObject({
  $schema: z.string().optional(),
  formatVersion: z.literal([1, 2, FORMAT_VERSION]).default(1),
  name: z.string().default('Untitled').meta(about('Name', 'What to call the project.')),
  description: z.string().default('').meta(about('Description', 'Any text. It is kept in the log.')),
  symmetry: symmetry
    .default('P1')
    .meta(
      about(
        'Symmetry',
        'The point group of the complex. The subunits are its asymmetric unit. The n-fold axis is Z, and a further two-fold is Y.',
      ),
    ),
  subunits: z.array(subunitSchema).default([]).meta(about('Subunits', 'The rigid bodies of the asymmetric unit.')),
  links: z
    .array(linkSchema)
    .optional()
    .meta(about('Links', 'Flexible residues that the structures lack: linkers, tails and loops.')),
  disulfides: z
    .array(disulfideSchema)
    .optional()
    .meta(about('Disulfides', 'Those that the sample has and its structures lack.')),
  glycans: z.array(glycanSchema).optional().meta(about('Glycans', 'Those that are added, or that are to be flexible.')),
  keepBonds: z
    .boolean()
    .optional()
    .meta(
      expert(
        'Keep bonds',
        'Whether parts that are cut from one file keep the covalent bonds between them. They do by default.',
      ),
    ),
  sequences: z
    .array(file)
    .optional()
    .meta(
      about(
        'Sequences',
        "Files with the sample's sequences. The app compares the model with them; a search does not read them.",
      ),
    ),
  curves: z
    .array(curveSchema)
    .default([])
    .meta(about('Curves', 'The data, of the complex or of parts of it. All are fitted together.')),
  contacts: contactsSchema.optional(),
  crossLinks: crossLinksSchema.optional(),
  editWarnings: z
    .array(z.string())
    .optional()
    .meta(expert('Removed restraints', 'What edits in the app could not keep. Each is a warning until it is deleted.')),
  penalties: penaltiesSchema.prefault({}),
  shape: shapeSchema.prefault({}),
  solvent: solventSchema.prefault({}),
  search: searchSchema.prefault({}),
  annealing: annealingSchema.prefault({}),
  modelFormat: z
    .enum(['cif', 'pdb'])
    .default('cif')
    .meta(about('Model format', 'Whether models are written as mmCIF or PDB.')),
  chainNames: z
    .enum(['sequential', 'given'])
    .optional()
    .meta(
      about(
        'Chain names',
        '"given" keeps the names of the structure files in the models, and finds free ones for further copies. By default chains are named A, B, C and so on.',
      ),
    ),
});

/** A project with its defaults filled in. */
export type Project = z.output<typeof projectSchema>;
export type SubunitSettings = Project['subunits'][number];
export type CurveSettings = Project['curves'][number];
export type LinkSettings = z.output<typeof linkSchema>;
export type DisulfideSettings = z.output<typeof disulfideSchema>;
export type GlycanSettings = z.output<typeof glycanSchema>;
export type ProteinSettings = z.output<typeof proteinSchema>;
export type ComponentSettings = NonNullable<CurveSettings['components']>[number];
export type CrossLinkSettings = z.output<typeof crossLinksSchema>;
export type SolventSettings = Project['solvent'];
export type Weights = Project['penalties'];
/** The interface score has a weight too, but is no penalty: it may be negative, and is no part of a reported target. */
export type PenaltyName = Exclude<keyof Weights, 'interface'>;
/** One number for each penalty. */
export type Penalties = Record<PenaltyName, number>;

export const hasFlexibleParts = ({ links, glycans }: Pick<Project, 'links' | 'glycans'>): boolean =>
  !!links?.length || !!glycans?.length;

/** The tails and loops of one subunit, counted from 0: the links that hang on no other. */
export const ownLinks = ({ links = [] }: Pick<Project, 'links'>, subunit: number): LinkSettings[] =>
  links.filter(({ from, to }) => [from, to].every((end) => end === undefined || end === subunit + 1));
