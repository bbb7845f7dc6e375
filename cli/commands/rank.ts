// `rigidsas rank`: many finished models against one curve.
import type { Command } from 'commander';
import { addFitFlags } from '../fit-options';

export function register(program: Command): void {
  const command = program
    .command('rank')
    .description('Score finished models against a curve, and fit their best mixture.')
    .argument('<curve>', 'scattering data')
    .argument('<structure...>', 'PDB or mmCIF files, with one model or many, or folders or zips of them');
  addFitFlags(command)
    .option('--all-models', 'read the MODELs of a file as one assembly, not each by itself')
    .option('--out <file>', "write the mixture's fit to this new file")
    .option('--json', 'print the result as JSON')
    .action(async (curve, structures, flags) => (await import('../rank')).rank(curve, structures, flags));
}
