// `rigidsas inspect`: shows how a file is read.
import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('inspect')
    .description('Show how a curve, a structure, amplitudes, a contacts file or a project is read.')
    .argument('<file>', 'the file, recognised by its content, or the folder of a project')
    .option('--json', 'print JSON')
    .action(async (file: string, options: { json?: boolean }) => {
      const { inspect, printInspection } = await import('../inspection');
      printInspection(file, await inspect(file), options.json ?? false);
    });
}
