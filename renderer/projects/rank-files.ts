// Which of the files that are dropped for a ranking are its models, and which is its curve.
import { UserError } from '../../core/errors';
import { isModelFile, withoutCopies } from '../../core/setup/given-files';
import { listed } from '../../core/wording';

/**
 * Files from a folder are named "folder/file". As for `rigidsas rank`, folders within it are searched only for the
 * models of a prediction, and its other files are passed over. A zip is opened when its models are ranked.
 */
export async function filesToRank(
  dropped: readonly File[],
  isCurve: (file: File) => Promise<boolean>,
): Promise<{ models: File[]; curve?: File }> {
  const models = withoutCopies(
    dropped.filter(
      ({ name }) => /^[^/]*\.zip$/i.test(name) || isModelFile({ name, isNested: name.split('/').length > 2 }),
    ),
  );
  const twice = models.find(({ name }, i) => models.findIndex((other) => other.name === name) < i);
  if (twice) throw new UserError(`Two models are called ${twice.name}. Rename one, or its folder.`);
  const loose = dropped.filter((file) => !file.name.includes('/') && !models.includes(file));
  // A file by itself is meant as the curve, and its reader will say what is wrong with it.
  const curves: File[] = [];
  for (const file of loose) if (loose.length === 1 || (await isCurve(file))) curves.push(file);
  if (curves.length > 1) throw new UserError(`${listed(curves.map(({ name }) => name))} are curves. Drop only one.`);
  if (models.length + curves.length === 0)
    throw new UserError(
      'That holds no .pdb or .cif file. Folders within a folder are not searched, except for the models of a prediction: drop them too.',
    );
  return { models, curve: curves[0] };
}
