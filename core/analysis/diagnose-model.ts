// The diagnosis of a search's model on all its curves.
import type { Cause } from '../formats/project/summary';
import { copyCountIn, subunitsOf } from '../model/assembly';
import { glycanMassIn, massIn } from '../model/assembly-mass';
import type { Planned } from '../model/plan';
import { isNucleic } from '../model/scatterers';
import type { Score } from '../search/score';
import { measurementOf } from '../target/fit-curve';
import { OTHER_CAUSES } from './cause-words';
import { misfitOf } from './credibility';
import { diagnose, GRADES, type Diagnosis } from './diagnose-fit';
import type { Ranking } from './rank-models';

export type Diagnosed = Pick<Score, 'curves'>;

/** The grade is that of the `worst` curve, which is counted from 0. */
export type ModelDiagnosis = Diagnosis & { readonly worst: number };

/** Only where the score was free to choose, among proteins, which are all that it knows. */
function hasWeakInterface({ choices, conditions, links, subunits, parameters }: Planned, { models }: Ranking): boolean {
  const { weakInterface, fitsAlike } = parameters.causes;
  const isDocked = choices.sampler.kind === 'population' && choices.objective.weights.interface > 0;
  const isFree = conditions.length + links.length === 0 && subunits.every(({ scatterers }) => !isNucleic([scatterers]));
  const fitting = models.filter((model) => misfitOf(model) <= fitsAlike * misfitOf(models[0]));
  return isDocked && isFree && fitting.every((model) => model.interface.score > weakInterface);
}

/** Of one of the ranking's models, or of an ensemble. */
export function diagnoseModel(inputs: Planned, ranking: Ranking, model: Diagnosed): ModelDiagnosis {
  const { subunits, project, choices, parameters } = inputs;
  const isWeak = hasWeakInterface(inputs, ranking);
  const isUnsure = ranking.kind === 'probability' && ranking.models[0].probability < parameters.verdict.standsOut;
  const hasCloseRival = ranking.models.some(
    (other) => other !== model && misfitOf(other) <= parameters.verdict.imperfectMisfit,
  );
  const all = inputs.curves.map((curve, i) => {
    const fit = model.curves[i];
    const { qGrid } = fit.model;
    const subject = {
      parts: subunitsOf(curve.assembly).map((subunit) => subunits[subunit].scatterers),
      mass: curve.components ? undefined : massIn(inputs, curve.assembly),
      glycanMass: glycanMassIn(inputs, curve.assembly),
      rg: curve.particleRg ?? qGrid.diameter / 3.5,
      isComplex: copyCountIn(curve.assembly) > 1,
      isRigid: choices.states.kind === 'rigid' && !curve.components,
      isWeak,
      isUnsure,
      hasCloseRival,
      solvent: project.solvent,
    };
    return { ...diagnose(measurementOf(curve, qGrid), fit, subject, parameters), worst: i };
  });
  const badness = ({ level }: Diagnosis): number => Object.keys(GRADES).indexOf(level);
  const misfit = ({ worst }: ModelDiagnosis): number => misfitOf({ curves: [model.curves[worst]] });
  all.sort((a, b) => badness(b) - badness(a) || misfit(b) - misfit(a));
  const causes = all.flatMap((one) => one.causes.map((cause): Cause => ({ ...cause, curve: one.worst + 1 })));
  return { ...all[0], causes: isWeak ? [...causes, OTHER_CAUSES.interface] : causes };
}
