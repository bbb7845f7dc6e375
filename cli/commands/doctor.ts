// `rigidsas doctor`: checks the installation, and prints a text to paste into a report.
import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('doctor')
    .description('Check this installation: its threads, storage and library, and each kernel on the CPU and the GPU.')
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: boolean }) => (await import('../doctor')).doctor(!!json));
}
