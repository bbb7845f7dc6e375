// One classic annealing, with SASREF's two lines and its files after each temperature step.
import type { Platform } from '../backends/platform';
import { formatFit } from '../formats/atsas/fit-file';
import type { Diagnostic } from '../model/diagnostics';
import type { Inputs } from '../model/inputs';
import type { OutputFile } from '../run/events';
import { modelFiles } from '../run/model-files';
import { withContext } from '../run/workers/open-context';
import { searchClassic } from '../search/classic';
import type { Step } from '../search/strategy';
import type { Prepared } from './examine';
import { chiLine, type Scored } from './scoring';
import { fortranE, real, valueLine } from './screen';

interface AnnealingControl {
  /** Ends the annealing, with the best model of the steps that were completed. */
  readonly signal: AbortSignal;
  say(line: string): void;
  /** Stores the files that have changed, and the log. */
  renew(files: readonly OutputFile[]): Promise<void>;
}

/** The model, then one fit for each curve. */
export function outputFiles(inputs: Inputs, prefix: string, model: Scored): OutputFile[] {
  return [
    ...modelFiles(
      inputs,
      prefix,
      model,
      { ...model, description: inputs.project.description },
      { oneTerPerCopy: true },
    ),
    ...model.curves.map(({ fit }, i) => ({
      path: `${prefix}-${i + 1}.fit`,
      text: formatFit(inputs.curves[i], fit, model.chi2[i]),
    })),
  ];
}

function stepLine(number: number, step: Step, evaluations: number, seconds: number, { printed }: Scored): string {
  const whole = (value: number, width: number): string => String(value).padStart(width);
  return [
    `j: ${whole(number, 3)} T: ${fortranE(step.temperature)} Suc: ${whole(step.accepted, 5)}`,
    `Eva: ${whole(evaluations, 8)} CPU:  ${fortranE(seconds)} F:${printed.target.padStart(7)} Pen: ${printed.penalty}`,
  ].join(' ');
}

function closingLines({ target, chi2, distances }: Scored): string[] {
  return [
    valueLine('Final fVal', real(target)),
    ...chi2.map((value, i) => valueLine(`Final Chi^2 of curve ${i + 1}`, real(value))),
    ...distances.map((distance, i) => valueLine(`Final distance in condition # ${i + 1}`, real(distance))),
  ];
}

export async function annealOnce(
  { inputs, score, start }: Prepared,
  prefix: string,
  platform: Platform,
  { signal, say, renew }: AnnealingControl,
): Promise<void> {
  // One walker cannot fill a GPU.
  const search = { ...inputs.project.search, backend: 'cpu' } as const;
  const warn = ({ message }: Diagnostic): void => say(`Warning: ${message}`);
  let [best, latest, steps, evaluations] = [start, start.poses, 0, 0];
  let began = 0;

  async function report(step: Step): Promise<void> {
    const { poses } = step.leader;
    // The search ranks by a faster estimate of F, so its leader must still beat the best exact score.
    const leader = poses === latest ? best : score(poses);
    const improved = Number(leader.printed.target) < Number(best.printed.target);
    [best, latest] = [improved ? leader : best, poses];
    evaluations += step.tried;
    say(stepLine(++steps, step, evaluations, (performance.now() - began) / 1000, best));
    say(chiLine(best));
    await renew(improved ? outputFiles(inputs, prefix, best) : []);
  }

  try {
    await withContext({ ...inputs, project: { ...inputs.project, search } }, platform, warn, (context) => {
      say('====  Simulated annealing procedure started  ====');
      began = performance.now();
      const supervisor = { signal, takes: () => true, step: report, log() {} };
      return searchClassic(context, { runs: {}, evaluations: {} }, search.seed ?? 0, supervisor);
    });
    say('====  Simulated annealing procedure finished  ====');
  } catch (error) {
    if (!signal.aborted) throw error;
    say('====  Simulated annealing procedure interrupted  ====');
  }
  closingLines(best).forEach((line) => say(line));
}
