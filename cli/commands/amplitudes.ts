// `rigidsas amplitudes`: a structure's partial amplitudes and intensities, in CRYSOL's .alm and .int files.
import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('amplitudes')
    .description("Write a structure's partial amplitudes (.alm) and intensities (.int), as CRYSOL does.")
    .argument('<structure>', 'a PDB or mmCIF file')
    .option('-o, --out <prefix>', "write PREFIX.alm and PREFIX.int (default: the structure's name, in this folder)")
    .option('--q-max <q>', 'the largest s = 4π sin θ / λ, in 1/Å', '0.5')
    .option('--points <n>', 'how many values of s, evenly spaced from 0 (default: 101, or more for a large structure)')
    .option('--order <l>', 'the highest order of harmonics (default: as many as its size and --q-max need)')
    .option('--all-models', 'read every MODEL of the file, as one assembly')
    .option('--force', 'replace files that exist')
    .action(async (path, options) => (await import('../write-amplitudes')).writeAmplitudes(path, options));
}
