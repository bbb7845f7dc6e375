import type { Command } from 'commander';
import { addSearchFlags } from '../options';

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('find how the subunits of a project are arranged')
    .argument('<project>', 'a project.json, or its folder')
    .option('--out <folder>', "where to write the results (default: a new folder in the project's results/)")
    .option('--resume [folder]', "go on with an interrupted run: that folder, else --out, else the project's latest");
  addSearchFlags(command).action(async (path, flags) => (await import('../run')).run(path, flags));
}
