// The distances that would tell a search's models apart, as the report and the app show them.
import { remeasured } from '../analysis/telling-pairs';
import { contenders, type Summary, type TellingPair } from '../formats/project/summary';
import { pointGroup } from '../maths/point-groups';
import { note, section, table, type Content } from './markup';
import { isInPlace, posesOf, storedBodies } from './stored-bodies';
import { MEANINGS, residueKey, type ReadText } from './words';

const OLDER = 'An earlier version chose these pairs, and measured to only one of a subunit’s identical chains.';

/** Those of older results are measured anew in the stored models. */
export async function tellingPairsOf(
  summary: Summary,
  readText: ReadText,
): Promise<{ pairs: TellingPair[]; caution?: string }> {
  const stored = summary.verdict.tellingPairs;
  if (stored.every(({ copies }) => copies)) return { pairs: stored };
  const subunits = await storedBodies(summary, readText).catch(() => undefined);
  if (!subunits || !stored.every(({ residues }) => residues.every((residue) => isInPlace(subunits, residue))))
    return { pairs: stored, caution: `${OLDER} If a subunit has any, repeat the search before you use them.` };
  const models = contenders(summary.models).slice(0, stored[0].distances.length).map(posesOf);
  const pairs = remeasured({ subunits }, pointGroup(summary.project.symmetry), models, stored);
  const changed = pairs.some(({ distances }, i) => distances.some((value, k) => stored[i].distances[k] - value > 0.5));
  const caution = `${OLDER} The distances here are corrected, and so may no longer differ enough. Repeat the search for better pairs.`;
  return { pairs, caution: changed ? caution : undefined };
}

export async function tellingPairsSection(summary: Summary, readText: ReadText): Promise<Content> {
  const { project, models } = summary;
  const { pairs, caution } = await tellingPairsOf(summary, readText);
  if (pairs.length === 0) return false;
  const compared = contenders(models).slice(0, pairs[0].distances.length);
  const rows = pairs.map(({ residues, distances, copies }) => [
    ...residues.map((residue, end) => residueKey(residue, project, copies?.[end])),
    ...distances.map((distance) => `${distance.toFixed(0)} Å`),
  ]);
  return section(
    'Distances that would tell the models apart',
    table(['Between', 'And', ...compared.map((model) => `#Model ${models.indexOf(model) + 1}`)], rows),
    caution && note(caution),
    note(MEANINGS.tellingPairs),
  );
}
