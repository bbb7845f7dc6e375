// One subunit's file, read and turned into scatterers.
import type { SubunitSettings } from '../formats/project-schema';
import { readStructure } from '../formats/read-structure';
import { centroid } from '../geometry/points';
import { scatterersOf } from '../scattering/atomic-groups';
import type { Subunit } from './inputs';

export type SubunitFile = Omit<Subunit, 'name' | 'start'> & { notes: string[]; warnings: string[] };

export async function loadSubunitFile(
  path: string,
  { models }: Pick<SubunitSettings, 'models'>,
  read: (path: string) => Promise<Uint8Array>,
): Promise<SubunitFile> {
  const { structure, notes, warnings } = await readStructure(await read(path), path, { models });
  const { scatterers, warnings: doubts } = scatterersOf(structure, path);
  return { structure, scatterers, centre: centroid(structure.xyz), notes, warnings: [...warnings, ...doubts] };
}
