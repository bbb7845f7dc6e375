// The report's figures of models or states: two views of each, and a key to the colours.
import { messageOf } from '../errors';
import { subunitName } from '../formats/names';
import type { Summary } from '../formats/project/summary';
import { HOME, place, type Pose } from '../maths/pose';
import { BUILT_COLOUR, GLYCAN, GLYCAN_COLOUR, subunitColour } from './colours';
import { markup, note, swatch, type Content, type Markup } from './markup';
import { camerasFor, modelPicture } from './model-picture';
import { readTraces, type CopyTrace } from './model-trace';
import type { ReadText } from './words';

export interface Pictured {
  readonly title: string;
  readonly file: string;
  /** Lays it on the first. */
  readonly motion?: Pose;
  readonly facts: readonly string[];
}

async function tracesOf({ file, motion = HOME }: Pictured, readText: ReadText): Promise<CopyTrace[]> {
  const copies = readTraces(await readText(file), file);
  return copies.map((copy) => ({ ...copy, points: copy.points.map((point) => place(motion, point)) }));
}

/** `ofSeveral` ends the caption where more than one is drawn. */
export async function pictures(
  { project }: Summary,
  pictured: readonly Pictured[],
  ofSeveral: string,
  readText: ReadText,
): Promise<Content> {
  const drawn: (Pictured & { copies: CopyTrace[] })[] = [];
  const faults: Markup[] = [];
  for (const one of pictured) {
    try {
      drawn.push({ ...one, copies: await tracesOf(one, readText) });
    } catch (error) {
      faults.push(note(`${one.title} cannot be drawn. ${messageOf(error)}`));
    }
  }
  if (drawn.length === 0) return faults;
  const cameras = camerasFor(drawn.map(({ copies }) => copies));
  const figures = drawn.map(({ title, file, facts, copies }) => {
    const views = cameras.map((camera, i) => modelPicture(copies, camera, `${title}, view ${i + 1}`));
    return markup`<figure><h3>${title} <span>${[file, ...facts].join(' · ')}</span></h3><div class="pair">${views}</div></figure>`;
  });
  const caption = note(
    project.subunits.map((subunit, i) => swatch(subunitColour(i), subunitName(subunit))),
    !!project.links?.length && swatch(BUILT_COLOUR, 'Built residues'),
    drawn.some(({ copies }) => copies.some(({ subunit }) => subunit === GLYCAN)) && swatch(GLYCAN_COLOUR, 'Glycans'),
    'Backbone traces; the right view is the left one turned by 90° about the horizontal.',
    project.symmetry !== 'P1' && ' Symmetry mates are paler.',
    drawn.length > 1 && ` ${ofSeveral}`,
  );
  return [figures, caption, faults];
}
