// `rigidsas refine`: from predictions, or a structure that must bend, to the model that fits.
import type { Command } from 'commander';
import { projectSchema, searchSchema } from '../../core/model/settings';
import { addFitFlags } from '../fit-options';
import { settingOption } from '../options';

export function register(program: Command): void {
  const command = program
    .command('refine')
    .description('Rank alternative models of one sample, and bend or dock the best until they fit.')
    .argument('<curve>', 'scattering data')
    .argument('<structure...>', 'PDB or mmCIF files, with one model or many, or the folder or zip of a prediction')
    .option('--out <folder>', 'where to put the project and its results (default: a new folder named after the curve)');
  const { seed, threads, maxSeconds } = searchSchema.shape;
  for (const [name, schema] of Object.entries({
    seed,
    threads,
    maxSeconds,
    modelFormat: projectSchema.shape.modelFormat,
  }))
    command.addOption(settingOption(name, schema));
  addFitFlags(command).action(async (curve, structures, flags) =>
    (await import('../refine')).refine(curve, structures, flags),
  );
}
