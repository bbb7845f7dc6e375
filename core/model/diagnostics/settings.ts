// The sentences about a project's settings. Subunits and curves count from 1.
import { counted, quoted } from '../../wording';
import type { OfFile, Terms, Sentences } from './terms';

type Excess = { count: number; limit: number };
type OfCurve<Values> = OfFile<Values & { curve: number }>;
type OfSubunit = OfFile<{ subunit: number }>;

const above = (what: string, limit: number): string => `The project has ${what}, above the limit of ${limit}.`;
const JOIN = 'Join subunits that move together into one file.';

export const SETTINGS = {
  'bad-setting': ({ fault }: { fault: string }) => `In the project, ${fault}`,
  'too-many-subunits': ({ count, limit }: Excess) => `${above(`${count} subunits`, limit)} ${JOIN}`,
  'too-many-copies': ({ count, limit, symmetry }: Excess & { symmetry: string }) =>
    `${above(`${count} copies of subunits in ${symmetry}`, limit)} List only the asymmetric unit. ${JOIN}`,
  'too-many-curves': ({ count, limit }: Excess) => `${above(`${count} curves`, limit)} Merge or remove some.`,
  'too-many-atoms': ({ symmetry, limit }: { symmetry: string; limit: number }) =>
    `In ${symmetry} the complex has more than the limit of ${limit} atoms. Check that the subunits are only its asymmetric unit.`,

  'no-subunits': (_: unknown, terms: Terms) =>
    `The project has no subunits. Add a structure to ${terms.setting('subunits')}.`,
  'no-curves': (_: unknown, terms: Terms) =>
    `The project has no curves. Add scattering data to ${terms.setting('curves')}.`,
  'no-such-subunit': ({ file, curve, subunit, count }: OfCurve<{ subunit: number; count: number }>) =>
    `Curve ${curve} (${file}) lists subunit ${subunit}, but the project has ${counted(count, 'subunit')}. Subunits count from 1, without their symmetry mates.`,
  'subunit-listed-twice': ({ file, curve, subunit }: OfCurve<{ subunit: number }>, terms: Terms) =>
    `Curve ${curve} (${file}) lists subunit ${subunit} twice. For a second copy, add its file to ${terms.setting('subunits')} again, or use symmetry.`,
  'curve-given-twice': ({ file, curve, other }: OfCurve<{ other: number }>) =>
    `Curve ${curve} (${file}) has the same data as curve ${other}, so they count twice.`,
  'subunit-in-no-curve': ({ file, subunit }: OfSubunit, terms: Terms) =>
    `Subunit ${subunit} (${file}) is in no curve, so the data say nothing of where it is. Add it to a curve's ${terms.setting('subunits')}, or remove it.`,

  'nothing-moves': () =>
    'No subunit can move, so a search only scores the starting arrangement. To find another, free a subunit and give it steps above 0.',
  'lone-subunit': (_: object, terms: Terms) =>
    `One subunit in P1 scatters the same wherever it is, so there is nothing to search. Add subunits, set a symmetry, or ${terms.choose('bends', 'true')}.`,
  'held-on-axis': ({ file, subunit }: OfSubunit) =>
    `Subunit ${subunit} (${file}) is held on a symmetry axis, where it lies on its own mates. Give it a position off the axis, or free it.`,
  'held-on-another': ({ file, subunit, other }: OfSubunit & { other: number }) =>
    `Subunit ${subunit} (${file}) is held at the same place as subunit ${other}. Give it another position, or free it.`,

  'direction-without-shape': () =>
    'The direction of anisometry has no effect while the expected shape is unknown. Set the shape too.',
  'shape-impossible': ({ symmetry, shape }: { symmetry: string; shape: string }) =>
    `A particle in ${symmetry} is equally wide along every axis, so it cannot be ${shape}. Set the shape to "unknown".`,
  'shape-without-weight': () => 'The anisometry weight is 0, so the expected shape has no effect.',
  'direction-impossible': ({ symmetry }: { symmetry: string }) =>
    `In ${symmetry} the unique axis of a particle is always Z, so it cannot lie across Z. Set the direction to "unknown".`,
  'direction-without-axis': () =>
    'P1 has no symmetry axis, so the direction of anisometry says nothing about the particle. Set it to "unknown".',

  'schedule-unused': () => 'The annealing schedule is set, but only the classic strategy follows it.',
  'schedule-ends-at-once': ({ most, needed }: { most: number; needed: number }, terms: Terms) =>
    `A step has at most ${most} successes, and needs ${needed} to go on, so annealing ends after one step. Lower ${terms.setting('minSuccesses')}.`,
  'contacts-without-weight': ({ file }: OfFile) =>
    `The contacts weight is 0, so the conditions in ${file} are not enforced.`,
  'garbled-text': ({ key, text }: { key: string; text: string }) =>
    `The project's ${key} reads ${quoted(text)}. If that is garbled, save project.json as UTF-8.`,
} satisfies Sentences;
