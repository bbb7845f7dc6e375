// Writes a model or an ensemble with its fits, and gives its part of the summary.
import type { Distributed } from '../analysis/distribution';
import type { Ensembles } from '../analysis/ensemble';
import type { RankedModel } from '../analysis/rank-models';
import { formatFit } from '../formats/atsas/fit-file';
import type { Distribution, Ensemble, ModelGeometry, ModelSummary, Summary } from '../formats/project/summary';
import { eulerFromRotation } from '../maths/pose';
import type { State } from '../model/assembly';
import { weighted } from '../model/dataset';
import type { Inputs } from '../model/inputs';
import type { Faults } from '../model/stereochemistry/faults';
import type { CurveFit } from '../target/fit-curve';
import type { Geometry } from '../target/geometry';
import { penaltiesOf, targetOf } from '../target/penalties';
import { listed, share } from '../wording';
import type { OutputFile, RunControl } from './events';
import { modelFiles } from './model-files';

type Write = RunControl['write'];

/** Gives their paths. */
async function writeAll(files: readonly OutputFile[], write: Write): Promise<string[]> {
  for (const file of files) await write(file);
  return files.map(({ path }) => path);
}

const fitFiles = (inputs: Inputs, stem: string, curves: readonly CurveFit[]): OutputFile[] =>
  curves.map(({ fit, quality }, i) => ({
    path: `${stem}-${i + 1}.fit`,
    text: formatFit(inputs.curves[i], fit, quality.chi2),
  }));

const asSettings = (poses: State): ModelSummary['poses'] =>
  poses.map(({ rotation, position }) => ({ euler: eulerFromRotation(rotation), position }));

const geometryIn = ({ clashes, brokenBonds }: Faults): ModelGeometry => ({ clashes, brokenBonds });

export async function writeModel(
  inputs: Inputs,
  model: RankedModel,
  weights: Pick<ModelSummary, 'probability' | 'freeEnergy'>,
  stem: string,
  write: Write,
): Promise<ModelSummary> {
  const { poses, chi2, target, penalties, cluster, found, spread, contacts, curves, fromFirst } = model;
  const [file] = await writeAll(
    modelFiles(inputs, stem, model, { chi2, target, penalties, description: inputs.project.description }),
    write,
  );
  return {
    file,
    fits: await writeAll(fitFiles(inputs, stem, curves), write),
    chi2,
    target,
    ...weights,
    interface: model.interface,
    geometry: geometryIn(model.faults),
    cluster,
    found,
    spread,
    rmsd: fromFirst.rmsd,
    penalties,
    poses: asSettings(poses),
    superposition: { euler: eulerFromRotation(fromFirst.pose.rotation), shift: fromFirst.pose.position },
    contacts,
    quality: curves.map(({ quality }) => quality),
    competitive: model.competitive,
    ...(curves.some(({ fractions }) => fractions) && {
      fractions: curves.map(({ fractions = [1] }) => [...fractions]),
      fractionErrors: curves.map(({ fractionErrors = [0] }) => [...fractionErrors]),
    }),
  };
}

export async function writeDistribution(
  inputs: Inputs,
  { curves, poolSize, effectiveSize, ...rest }: Distributed,
  write: Write,
): Promise<Distribution> {
  return {
    ...{ poolSize, effectiveSize, chi2: curves.map(({ quality }) => quality.chi2) },
    fits: await writeAll(fitFiles(inputs, 'distribution', curves), write),
    quality: curves.map(({ quality }) => quality),
    ...(curves.some(({ fractions }) => fractions) && {
      fractions: curves.map(({ fractions = [1] }) => [...fractions]),
    }),
    ...rest,
  };
}

export async function writeEnsemble(
  inputs: Inputs,
  geometry: Geometry,
  { bySize, demanded, chosen, rg, poolRg }: Ensembles,
  cutShort: boolean,
  write: Write,
): Promise<Pick<Summary, 'ensemble' | 'flexibility'>> {
  const chi2Of = (curves: readonly CurveFit[]): number[] => curves.map(({ quality }) => quality.chi2);
  const tenths = (rg: number): number => Number(rg.toFixed(1));
  const flexibility = {
    chi2: bySize.map(({ curves }) => chi2Of(curves)),
    states: demanded,
    ...(cutShort && { cutShort }),
    rg,
    poolRg: poolRg.map(tenths),
  };
  const { states, weights, weightErrors, curves } = chosen;
  const chi2 = chi2Of(curves);
  if (states.length === 1) return { flexibility };
  function headerOf(poses: State, what: string) {
    const penalties = penaltiesOf(geometry, poses);
    const target = targetOf(weighted(inputs.curves, chi2), inputs.project.penalties, penalties);
    return { chi2, target, penalties, description: `${what} The chi-squared is that of all the states together.` };
  }
  const written: Ensemble['states'] = [];
  for (const [k, state] of states.entries()) {
    const header = headerOf(
      state.poses,
      `State ${k + 1} of ${states.length}, with a weight of ${share(weights[k], 0)}.`,
    );
    const [file] = await writeAll(modelFiles(inputs, `state-${k + 1}`, state, header), write);
    written.push({
      file,
      weight: weights[k],
      weightError: weightErrors[k],
      rg: state.rg,
      poses: asSettings(state.poses),
      geometry: geometryIn(state.faults),
    });
  }
  const header = headerOf(
    states[0].poses,
    `An ensemble, with weights of ${listed(weights.map((weight) => share(weight, 0)))}.`,
  );
  const [file] = await writeAll(modelFiles(inputs, 'ensemble', states, header), write);
  const fits = await writeAll(fitFiles(inputs, 'ensemble', curves), write);
  return {
    flexibility,
    ensemble: { file, fits, chi2, quality: curves.map(({ quality }) => quality), states: written },
  };
}
