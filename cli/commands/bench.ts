// `rigidsas bench`: times the CPU and the GPU on this machine, and checks both against the reference.
import type { Command } from 'commander';
import type { Inputs } from '../../core/model/inputs';

async function inputsOf(path?: string): Promise<Inputs> {
  const [{ openProject }, { loadInputs }, { bundled }] = await Promise.all([
    import('../files'),
    import('../../core/run/load/load-inputs'),
    import('../../main/bundled'),
  ]);
  const { project, read } = await openProject(path ?? bundled('example', 'complex'));
  return loadInputs(project, read);
}

export function register(program: Command): void {
  program
    .command('bench')
    .description('Time the CPU and the GPU on this machine, and check that they agree.')
    .argument('[project]', 'the project to time them on (default: the bundled example)')
    .option('--json', 'print JSON')
    .action(async (path: string | undefined, { json }: { json?: boolean }) => {
      const inputs = await inputsOf(path);
      const [{ compareBackends }, { comparisonText }, { describeMachine, nodePlatform }] = await Promise.all([
        import('../../core/run/compare-backends'),
        import('../../core/run/comparison-text'),
        import('../platform'),
      ]);
      if (!json)
        console.log(`Timing the back ends on the ${path ? 'project' : 'example'}, with a whole search on each…\n`);
      const comparison = await compareBackends(inputs, nodePlatform(), describeMachine());
      console.log(json ? JSON.stringify(comparison, null, 2) : comparisonText(comparison));
      if ([comparison.cpu, comparison.gpu].some((each) => typeof each !== 'string' && !each.agrees))
        process.exitCode = 1;
    });
}
