// `rigidsas fit`: one structure against one curve, or on its own.
import { existsSync } from 'node:fs';
import { causeInWords, furtherCauses } from '../core/analysis/cause-words';
import { UserError } from '../core/errors';
import { formatFit } from '../core/formats/atsas/fit-file';
import { Refusal, remarkLines, remarksOf, type Diagnostic } from '../core/model/diagnostics';
import { LIMITS } from '../core/model/limits';
import type { SolventSettings } from '../core/model/settings';
import {
  computedCurve,
  contrastFacts,
  fitToCurve,
  inHeavyWater,
  loadParticle,
  type Particle,
} from '../core/run/fit-structure';
import { DEFAULT_Q_MAX } from '../core/run/load/load-curve';
import { radius, share } from '../core/wording';
import { writeAtomic } from '../main/store/atomic';
import { readUserFile } from './files';
import { curveFrom, FLAG_TERMS, solventFrom, type FitFlags } from './fit-options';

interface Flags extends FitFlags {
  allModels?: boolean;
  assembly?: string;
  out?: string;
  json?: boolean;
}

interface Outcome {
  readonly result: Record<string, unknown>;
  readonly diagnostics: readonly Diagnostic[];
  readonly lines: string[];
  readonly file: string;
}

const COMPUTED_POINTS = 201;

function alone(particle: Particle, path: string, solvent: SolventSettings, flags: Flags): Outcome {
  const { qMin, qMax = DEFAULT_Q_MAX, unit, constant, out } = flags;
  if (qMin !== undefined || unit !== undefined || constant === false)
    throw new UserError('--q-min, --unit and --no-constant describe data. Name a curve too, or leave them out.');
  if (flags.resolution !== undefined || flags.wavelengthSpread !== undefined)
    throw new UserError('--resolution and --wavelength-spread describe data. Name a curve too, or leave them out.');
  if (qMax > LIMITS.qMax)
    throw new UserError(`--q-max is ${qMax}, and the limit is ${LIMITS.qMax} 1/Å. If you meant 1/nm, divide it by 10.`);
  const { q, intensity, rg } = computedCurve(particle, qMax, COMPUTED_POINTS, solvent);
  const heading = [
    `# Computed from ${path}: Rg ${rg > 0 ? `= ${rg.toFixed(2)} A` : 'is imaginary'}`,
    `# q (1/A), I (${particle.neutrons ? 'fm' : 'electrons'} squared)`,
  ];
  const rows = q.map((at, i) => `${at.toFixed(6)} ${intensity[i].toExponential(6)}`);
  return {
    result: { chi2: null, rg, q, intensity },
    diagnostics: particle.diagnostics,
    lines: out ? [`Rg: ${rg > 0 ? `${rg.toFixed(2)} Å` : radius(rg)}`] : [...heading, ...rows],
    file: `${[...heading, ...rows].join('\n')}\n`,
  };
}

async function fitted(particle: Particle, file: string, solvent: SolventSettings, flags: Flags): Promise<Outcome> {
  const { curve, fit, quality, diagnostics, verdict } = await fitToCurve(
    particle,
    curveFrom(file, flags),
    readUserFile,
    solvent,
  );
  const [qFirst, qLast] = [curve.q[0], curve.q[curve.q.length - 1]];
  const lines = [
    `χ² = ${quality.chi2.toFixed(3)} over ${fit.length} points, from ${qFirst.toFixed(4)} to ${qLast.toFixed(4)} 1/Å`,
    `Rg: ${radius(quality.rg)} for the model${curve.guinier ? `, ${curve.guinier.rg.toFixed(1)} Å for the data` : ''}${curve.neutrons && curve.constant ? ', without the background' : ''}`,
    `Residuals: longest run ${quality.longestRun}, correlation-map p = ${quality.pValue.toPrecision(2)}; the worst is ${quality.worstResidual.toFixed(1)} σ`,
    `Solvent: ${Object.entries(quality.solvent ?? {})
      .map(([name, value]) => `${name} ${value.toFixed(3)}`)
      .join(', ')} e/Å³`,
    `Scale ${quality.scale.toExponential(4)}, constant ${quality.constant.toExponential(4)}`,
    verdict.explanation,
    ...(verdict.advice ? [verdict.advice] : []),
    ...furtherCauses(verdict.causes).map((cause) => causeInWords(cause)),
  ];
  const result = {
    ...quality,
    points: fit.length,
    unit: curve.unit,
    qFirst,
    qLast,
    dataRg: curve.guinier?.rg ?? null,
    verdict,
  };
  return { result, diagnostics, lines, file: formatFit(curve, fit, quality.chi2) };
}

async function outcomeOf(structure: string, curve: string | undefined, flags: Flags): Promise<Outcome> {
  const [solvent, { d2o, deuteration }] = [solventFrom(flags), flags];
  const read = await loadParticle(structure, readUserFile, flags.allModels ? 'all' : 'first', flags.assembly);
  const particle =
    d2o === undefined ? read : inHeavyWater(read, structure, { d2o, deuteration, exchange: solvent.exchange });
  const outcome =
    curve === undefined ? alone(particle, structure, solvent, flags) : await fitted(particle, curve, solvent, flags);
  const facts = contrastFacts(particle);
  if (!facts) return outcome;
  const line = `Neutrons in ${share(d2o!)} D₂O: the contrast is ${facts.contrast.toFixed(2)} × 10⁻⁶ Å⁻², and the match point ${share(facts.matchPoint, 1)}`;
  const printsCurve = curve === undefined && !flags.out;
  return {
    ...outcome,
    result: { ...outcome.result, ...facts },
    lines: [printsCurve ? `# ${line}` : line, ...outcome.lines],
  };
}

export async function fit(structure: string, curve: string | undefined, flags: Flags): Promise<void> {
  if (flags.out && existsSync(flags.out))
    throw new UserError(`${flags.out} is already there. Give --out a new name, or remove it.`);
  const { result, diagnostics, lines, file } = await outcomeOf(structure, curve, flags).catch((error) =>
    Promise.reject(error instanceof Refusal ? new Refusal(error.diagnostic, FLAG_TERMS) : error),
  );
  if (flags.out) await writeAtomic(flags.out, file);
  if (flags.json) return console.log(JSON.stringify({ ...result, ...remarksOf(diagnostics, FLAG_TERMS) }));
  console.log([...lines, ...(flags.out ? [`Wrote ${flags.out}`] : [])].join('\n'));
  for (const line of remarkLines(diagnostics, FLAG_TERMS)) console.error(line);
}
