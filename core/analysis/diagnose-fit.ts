// How well one model explains one curve, and what would explain the rest. docs/method.md gives the rules.
import { apparentMass, looksFlexible, massDisagreement, massOfCurve, oligomerGuess } from '../checks/data-check';
import type { Cause, FitGrade } from '../formats/project/summary';
import type { Curve } from '../model/dataset';
import type { MethodParameters } from '../model/parameters';
import { isNucleic, type Scatterers } from '../model/scatterers';
import type { SolventSettings } from '../model/settings';
import { errorModelOf } from '../target/error-model';
import type { CurveFit, Measurement } from '../target/fit-curve';
import { solventPrior } from '../target/fit-solvent';
import { evidenceInSolvent } from '../target/solvent-shapes';
import { causesOf, massCause, OTHER_CAUSES, type FitLevel } from './cause-words';
import { isSystematic, misfitOf } from './credibility';
import { remediesFor } from './sample-causes';

/** What was fitted to the curve. */
export interface Subject {
  /** One of each kind of body. */
  readonly parts: readonly Scatterers[];
  /** In Da. A mixture has none. */
  readonly mass?: number;
  /** The part of it that is flexible glycans. */
  readonly glycanMass?: number;
  /** In Å, of the atoms. */
  readonly rg: number;
  readonly isComplex: boolean;
  readonly isRigid: boolean;
  /** A search found no plausible interface for it, or is unsure of its arrangement. Either makes a weaker sign count. */
  readonly isWeak?: boolean;
  readonly isUnsure?: boolean;
  /** Another arrangement fits within the noise, so the misfit may as well be this one's own. */
  readonly hasCloseRival?: boolean;
  readonly solvent: SolventSettings;
}

/** From the best on. A poor fit needs more error than all but the worst known structures, and a forced one an implausible layer. */
export const GRADES = { noise: 'noise', usual: 'usual', poor: 'usual', forced: 'worse', worse: 'worse' } as const;

export interface Diagnosis {
  readonly level: FitLevel;
  readonly grade: FitGrade;
  /** The most telling first. */
  readonly causes: readonly Cause[];
}

/** A `gross` difference shows whatever the model. A slight excess counts only against one that `isSuspect` already. */
function massFinding(
  curve: Curve,
  { mass, glycanMass = 0, isComplex }: Subject,
  isSuspect: boolean,
  { causes }: MethodParameters,
) {
  const estimates = mass ? massOfCurve(curve) : undefined;
  if (!mass || !estimates) return undefined;
  const own = mass / 1000;
  const gross = massDisagreement(estimates, own, glycanMass / 1000);
  if (
    !gross &&
    !(isSuspect && estimates.byCorrelationVolume > causes.slightlyHeavier * apparentMass(own, glycanMass / 1000))
  )
    return undefined;
  const ratio = estimates.kDa / own;
  const hint = ratio > 1.7 ? `, as ${oligomerGuess(ratio, !isComplex)} would` : '';
  return { gross: !!gross, cause: massCause(gross ?? 'heavier', estimates.kDa, own, hint) };
}

export function diagnose(
  measurement: Measurement,
  fit: CurveFit,
  subject: Subject,
  parameters: MethodParameters,
): Diagnosis {
  const { curve } = measurement;
  const { verdict, causes: limits } = parameters;
  const misfit = misfitOf({ curves: [fit] });
  const isClose = misfit <= verdict.imperfectMisfit && !isSystematic(parameters, fit);

  const { solvent } = fit.quality;
  const prior = solventPrior(
    solvent ? subject.solvent : { ...subject.solvent, volume: 1, radius: 1, contrast: 0 },
    subject.parts,
  );
  const evidence = evidenceInSolvent(errorModelOf(measurement), fit.model.partials, prior);
  const deviates = evidence.belief.mean;
  // Near a match point, neutrons see an Rg that is not the particle's size.
  const rg = (!curve.neutrons && fit.quality.rg) || subject.rg;
  const remedies = remediesFor({ measurement, fit, prior, rg }, evidence, deviates, parameters).filter(
    ({ faults }) =>
      Math.abs(faults[0].amount) >
      (subject.hasCloseRival ? limits.amountBesideRival : isClose ? limits.plainAmount : 0),
  );
  // Two faults together can excuse almost anything.
  const isMended =
    remedies[0]?.faults.length === 1 && misfitOf({ curves: [remedies[0].fit] }) <= verdict.imperfectMisfit;

  // Counter-ions give a nucleic acid a heavy layer, and the estimates of mass are for proteins.
  const isProtein = !isNucleic(subject.parts);
  const layer = (isProtein && deviates[prior.names.indexOf('contrast')]) || 0;
  const isHeavy = !isMended && layer > limits.heavyLayer && solvent!.contrast > verdict.heavyLayer;
  const isSuspect = !isMended && (subject.isWeak || subject.isUnsure || !isClose || layer > limits.suspectLayer);
  const mass = isProtein ? massFinding(curve, subject, isSuspect, parameters) : undefined;
  const isFlexible = subject.isRigid && !isClose && !isMended && looksFlexible(curve);
  const isPoor = !isMended && misfit > verdict.imperfectMisfit && evidence.errorSize > limits.poorError;
  const isWorse =
    misfit > verdict.noFitMisfit &&
    (mass?.gross || isFlexible || (isPoor && (evidence.errorSize > limits.mostError || !!mass || subject.isWeak)));

  const level = isWorse ? 'worse' : isHeavy ? 'forced' : isPoor ? 'poor' : isClose ? 'noise' : 'usual';
  const ofSample = remedies.flatMap((remedy) => causesOf(remedy, fit, subject.isComplex));
  const ofModel = [
    ...(mass ? [mass.cause] : isHeavy ? [OTHER_CAUSES.layer] : []),
    ...(isFlexible ? [OTHER_CAUSES.flexible] : []),
  ];
  const rest = isPoor && ofModel.length === 0 ? [OTHER_CAUSES.model] : ofModel;
  const grade = GRADES[level];
  // A fault of the sample that does not mend the fit must not distract from what is wrong with the model.
  if (grade === 'worse' && !isMended) return { level, grade, causes: rest };
  return { level, grade, causes: isMended && !mass?.gross ? [...ofSample, ...rest] : [...rest, ...ofSample] };
}
