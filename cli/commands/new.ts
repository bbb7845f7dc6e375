// `rigidsas new`: a project from a user's files.
import { Option, type Command } from 'commander';
import { curveSchema, projectSchema } from '../../core/model/settings';
import { flagValue } from '../options';

export function register(program: Command): void {
  program
    .command('new')
    .description('Make a project from structures, curves, sequences, predictions, cross-links or control files.')
    .argument('<folder>', 'where to put project.json and copies of the files')
    .argument('<file...>', 'the files, recognised by their content, or folders or zips of them')
    .option('--symmetry <group>', 'the point group of the complex, such as P2 or P32 (default: P1)', (text) =>
      flagValue('symmetry', projectSchema.shape.symmetry, text),
    )
    .option('--assembly <id>', 'expand this biological assembly, in the structures that describe it')
    .option('--add-missing', 'add the residues that SEQRES or entity_poly name and the structures lack')
    .addOption(
      new Option(
        '--flexible <ranges>',
        'cut the structures at these residues, such as A:1-55,A:481-495, and rebuild them as flexible',
      ).conflicts(['whole', 'cut']),
    )
    .addOption(
      new Option(
        '--hinges',
        'let the structure bend about hinges that are found; several are taken as alternative models',
      ).conflicts(['flexible', 'whole', 'cut', 'addMissing', 'symmetry']),
    )
    .addOption(
      new Option('--glycans <tree>', 'add this glycan at each free sequon, or make those that are given flexible')
        .choices(['complex', 'mannose', 'given'])
        .conflicts('hinges'),
    )
    .option('--whole', 'keep a predicted structure as one rigid body')
    .addOption(new Option('--cut', 'cut a structure by its B factors, as the pLDDT of a prediction').conflicts('whole'))
    .option('--d2o <fraction,...>', 'the share of D₂O in each neutron curve, in order', (text) =>
      text.split(',').map((one) => flagValue('d2o', curveSchema.shape.d2o, one)),
    )
    .action(async (folder, files, flags) => (await import('../new-project')).writeNewProject(folder, files, flags));
}
