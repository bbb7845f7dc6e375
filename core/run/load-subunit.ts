// One subunit's file: a structure, or amplitudes with the structure that they name.
import { UserError } from '../errors';
import { looksLikeAlm, readAlm } from '../formats/alm';
import { structurePaths } from '../formats/alm-companion';
import { gunzipIfZipped } from '../formats/gzip';
import type { SubunitSettings } from '../formats/project-schema';
import { readStructure } from '../formats/read-structure';
import { centroid } from '../geometry/points';
import { scatterersOf } from '../scattering/atomic-groups';
import { disagreement } from '../scattering/check-amplitudes';
import type { ReadFile } from './file-cache';
import type { Subunit } from './inputs';

type SubunitFile = Omit<Subunit, 'name' | 'start'> & { notes: string[]; warnings: string[] };
type Settings = Pick<SubunitSettings, 'models'>;

export async function subunitFromStructure(
  bytes: Uint8Array,
  path: string,
  { models }: Settings,
): Promise<SubunitFile> {
  const { structure, notes, warnings } = await readStructure(bytes, path, { models });
  const { scatterers, warnings: doubts } = scatterersOf(structure, path);
  return { structure, scatterers, centre: centroid(structure.xyz), notes, warnings: [...warnings, ...doubts] };
}

export async function loadSubunitFile(path: string, settings: Settings, read: ReadFile): Promise<SubunitFile> {
  const bytes = gunzipIfZipped(await read(path), path);
  if (!looksLikeAlm(bytes) && !/\.alm$/i.test(path)) return subunitFromStructure(bytes, path, settings);

  const { structureName, amplitudes } = readAlm(bytes, path);
  for (const candidate of structurePaths(path, structureName)) {
    const found = await read(candidate).catch(() => undefined);
    if (!found) continue;
    const { notes, warnings, ...subunit } = await subunitFromStructure(found, candidate, settings);
    notes.unshift(
      `${path}: amplitudes to order ${amplitudes.lMax} and ${amplitudes.s.at(-1)?.toPrecision(3)} 1/Å, ` +
        `with the atoms of ${candidate}.`,
    );
    const doubt = disagreement(amplitudes, subunit.scatterers, subunit.centre);
    if (doubt) {
      warnings.push(
        `${path}: the amplitudes disagree with ${candidate}: ${doubt}. Compute them again from that file, ` +
          'or give the structure in their place.',
      );
    }
    return { ...subunit, amplitudes, notes, warnings };
  }
  throw new UserError(
    `${path} holds the amplitudes of "${structureName}", and that file was not found beside it. An .alm has no ` +
      'atoms of its own.\nPut the structure in the same folder, or give it in place of the .alm.',
  );
}
