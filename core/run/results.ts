// Writes a finished search's models and fits, and sums it up.
import { spanOf } from '../backends/extent';
import { formatFit } from '../formats/fit-file';
import type { ModelSummary, Summary } from '../formats/summary';
import { eulerFromRotation } from '../geometry/pose';
import { sum } from '../maths/least-squares';
import { unfinishedSolutions } from '../search/classic';
import { allSolutions, byTarget } from '../search/strategy';
import { competes } from './credibility';
import { describeResults } from './describe';
import type { RunControl } from './events';
import { modelFiles } from './model-files';
import { LOG_FILE, type Monitor } from './monitor';
import { rankModels, type RankedModel } from './rank-models';
import { verdictOn } from './verdict';
import type { Workshop } from './workshop';

export const SUMMARY_FILE = 'summary.json';

async function writeModel(
  { inputs }: Workshop,
  model: RankedModel,
  stem: string,
  write: RunControl['write'],
): Promise<Omit<ModelSummary, 'competitive'>> {
  const { poses, chi2, target, penalties, cluster, found, spread, contacts, curves, fromFirst } = model;
  const files = modelFiles(inputs, stem, poses, { chi2, target, penalties, description: inputs.project.description });
  const fits = curves.map(({ fit }, i) => ({
    path: `${stem}-${i + 1}.fit`,
    text: formatFit(inputs.curves[i], fit, chi2[i]),
  }));
  for (const file of [...files, ...fits]) await write(file);
  return {
    file: files[0].path,
    fits: fits.map(({ path }) => path),
    chi2,
    target,
    cluster,
    found,
    spread,
    rmsd: fromFirst.rmsd,
    penalties,
    poses: poses.map(({ rotation, position }) => ({ euler: eulerFromRotation(rotation), position })),
    superposition: { euler: eulerFromRotation(fromFirst.pose.rotation), shift: fromFirst.pose.position },
    contacts,
    quality: curves.map(({ quality }) => quality),
  };
}

function modelWarnings({ inputs, problem }: Workshop, { curves, poses }: RankedModel): string[] {
  return problem.constructs.flatMap(({ subunits, shells }, i) => {
    const span = spanOf(problem.geometry, subunits, poses);
    const oversized = `The first model spans ${span.toFixed(0)} Å, more than the ${shells.diameter.toFixed(0)} Å that the data's Rg led the search to allow for. Its χ² is right, but the search may have been misled.`;
    const { quality, noise } = curves[i];
    const misjudged = `The points scatter ${Math.sqrt(noise.level).toPrecision(2)} times as much as their errors say. The verdict allows for that, but the penalties count for ${noise.level < 1 ? 'more' : 'less'} than usual against this curve: consider rescaling the errors.`;
    return [
      ...quality.warnings,
      ...(span > 1.3 * shells.diameter ? [oversized] : []),
      ...(noise.level < 0.25 || noise.level > 4 ? [misjudged] : []),
    ].map((text) => `${inputs.curves[i].file}: ${text}`);
  });
}

export async function writeResults(
  shop: Workshop,
  monitor: Monitor,
  stop: Summary['stop'],
  setupSeconds: number,
  write: RunControl['write'],
): Promise<Summary> {
  const { inputs, problem } = shop;
  const { state, project, engine = shop.engine, ...checkpoint } = monitor.checkpoint;
  const solutions = [...allSolutions(state), ...unfinishedSolutions(state)].sort(byTarget);
  if (solutions.length === 0)
    solutions.push({
      poses: monitor.leader?.poses ?? inputs.subunits.map(({ start }) => start),
      target: 0,
      found: 1,
      run: 1,
    });
  const ranked = await rankModels(shop, solutions, (text) => monitor.warn(text));
  const [first] = ranked;

  const models: ModelSummary[] = [];
  for (const [i, model] of ranked.entries()) {
    models.push({
      ...(await writeModel(shop, model, `model-${i + 1}`, write)),
      competitive: competes(inputs, first, model),
    });
  }
  for (const file of modelFiles(inputs, 'best', first.poses, { ...first, description: project.description }))
    await write(file);

  const runs = Object.keys(state.runs).length;
  const summary: Summary = {
    formatVersion: 1,
    program: checkpoint.program,
    started: checkpoint.started,
    backend: engine.kind,
    device: engine.device,
    backendReason: engine.reason,
    seed: project.search.seed ?? 0,
    strategy: project.search.strategy,
    runs: Object.keys(state.runs).filter((run) => Number(run) > 0).length,
    evaluations: monitor.evaluations,
    setupSeconds,
    annealSeconds: checkpoint.annealSeconds,
    stop,
    verdict: verdictOn({ inputs, geometry: problem.geometry, models: ranked, stop, runs }),
    curves: inputs.curves.map(({ file, q, unit, guinier }) => ({
      file,
      points: q.length,
      unit,
      qFirst: q[0],
      qLast: q[q.length - 1],
      rg: guinier?.rg,
    })),
    solutions: sum(solutions.map(({ found }) => found)),
    models,
    warnings: [...checkpoint.warnings, ...modelWarnings(shop, first)],
    log: LOG_FILE,
    history: checkpoint.history,
    project,
  };
  const closing = [...modelWarnings(shop, first).map((text) => `Warning: ${text}`), ...describeResults(summary)];
  monitor.announce(closing);
  // The checkpoint's log stays without the closing lines, which a resumed search writes anew.
  await write({ path: LOG_FILE, text: `${[...checkpoint.log, ...closing].join('\n')}\n` });
  await write({ path: SUMMARY_FILE, text: `${JSON.stringify(summary, undefined, 2)}\n` });
  return summary;
}
