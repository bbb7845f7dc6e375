// `rigidsas example`: writes the example project.
import type { Command } from 'commander';
import { commandLine } from '../command-lines';

export function register(program: Command): void {
  program
    .command('example')
    .description('Write the example project into a folder.')
    .argument('<folder>', 'where to put project.json and its files')
    .action(async (folder: string) => {
      const project = await (await import('../../main/store/example')).copyExample(folder);
      console.log(`Wrote the example. To run it:\n  ${commandLine('run', project)}`);
    });
}
