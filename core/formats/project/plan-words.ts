// A search's plan and stages in words, for the log, the report and the app.
import type { Choices } from '../../model/plan';
import { counted } from '../../wording';
import type { Stage } from './summary';

export const STAGE_NAMES: Record<Stage, string> = {
  prepare: 'Preparing',
  sample: 'Searching',
  polish: 'Polishing',
  build: 'Building models',
  states: 'Fitting states',
  rank: 'Ranking',
  judge: 'Judging',
  write: 'Writing',
};

function samplerInWords({ sampler }: Choices): string {
  if (sampler.kind === 'none') return 'none';
  if (sampler.kind === 'chains') return 'a pool of free chains, from which the best are refined';
  if (sampler.kind === 'hinges') return 'turns about hinges, and then soft motions within the domains';
  if (sampler.kind === 'local') return 'a short, cold annealing';
  if (sampler.kind === 'classic') return `SASREF's schedule, in ${counted(sampler.runs, 'run')}`;
  const runs = sampler.runs ? `in ${counted(sampler.runs, 'run')}` : 'until the best recurs';
  return `many trial models annealed together, with ${sampler.effort} effort, ${runs}`;
}

function objectiveInWords({ objective: { kind, weights } }: Choices): string {
  if (kind === 'chi2') return 'χ² and the penalties';
  if (kind === 'closest-fit') return "the closest fit and the penalties, with no allowance for the model's error";
  return `the likelihood of the data${weights.interface > 0 ? ', the interface score' : ''} and the penalties`;
}

function statesInWords({ states }: Choices): string {
  if (states.kind === 'rigid') return 'one rigid arrangement';
  return states.count === 'auto' ? 'the fewest that the data demand' : `${states.count}, refined to fit`;
}

const STARTS = {
  random: 'random',
  'random-and-given': 'random, and the given arrangement',
  given: 'the given arrangement',
};
const DOCKINGS = {
  assembly: 'every run grows an assembly from scans of pairs',
  pair: 'a scan of the pair, for as long as it pays',
};
const FRAMES = { centred: 'centred on the origin', drawn: 'drawn to the origin by a penalty', given: 'as given' };
const RANKINGS = {
  probability: 'clusters, by probability',
  'free-energy': 'clusters, by free energy',
  fit: 'by fit',
  runs: 'every run, by its target',
};

const FINISHES = {
  relieved: 'side chains turned and bodies eased apart where they clash',
  rigid: 'as in the subunits',
};

type Row = [topic: string, choice: string, reason: string];

export function planRows(choices: Choices): Row[] {
  const { sampler, objective, starts, docking, frame, states, ranking, finish } = choices;
  const rows: Row[] = [
    ['Sampling', samplerInWords(choices), sampler.reason],
    ['Objective', objectiveInWords(choices), objective.reason],
    ['Starts', STARTS[starts.kind], starts.reason],
    ...(docking.kind === 'none' ? [] : [['Docking', DOCKINGS[docking.kind], docking.reason] satisfies Row]),
    ['Position', FRAMES[frame.kind], frame.reason],
    ['States', statesInWords(choices), states.reason],
    ['Ranking', RANKINGS[ranking.kind], ranking.reason],
    ['Atoms', FINISHES[finish.kind], finish.reason],
  ];
  if (sampler.kind === 'hinges') return rows.filter(([topic]) => ['Sampling', 'Position', 'Ranking'].includes(topic));
  return sampler.kind === 'none' || sampler.kind === 'chains' ? rows.toSpliced(1, 2) : rows;
}
