// `rigidsas oligomers`: which oligomer a curve is of.
import type { Command } from 'commander';
import { projectSchema } from '../../core/model/settings';
import { addSearchFlags, flagValue } from '../options';

export function register(program: Command): void {
  const command = program
    .command('oligomers')
    .description("Compare the project's symmetry with each that the curve's mass allows.")
    .argument('<project>', 'a project.json, or its folder, with one copy of each subunit')
    .option('--symmetries <list>', "compare these instead, such as P2,P4,P222, or one with the project's", (text) =>
      text.split(',').map((name) => flagValue('symmetries', projectSchema.shape.symmetry, name)),
    )
    .option('--json', 'print the result as JSON');
  addSearchFlags(command).action(async (path, flags) => (await import('../oligomers')).compareOligomers(path, flags));
}
