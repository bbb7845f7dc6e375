// `rigidsas fit`: one structure against one curve, or on its own.
import { existsSync } from 'node:fs';
import { UserError } from '../core/errors';
import { formatFit } from '../core/formats/fit-file';
import { LIMITS } from '../core/formats/limits';
import { curveSchema, projectSchema, type CurveSettings, type SolventSettings } from '../core/formats/project-schema';
import { computedCurve, fitToCurve, loadParticle, type Particle } from '../core/run/fit-structure';
import { DEFAULT_Q_MAX } from '../core/run/load-curve';
import { remarkLines } from '../core/run/problems';
import { writeAtomic } from '../main/store/atomic';
import { readUserFile } from './files';

type FitFlags = Partial<Pick<CurveSettings, 'qMin' | 'qMax' | 'unit' | 'constant'> & SolventSettings> & {
  allModels?: boolean;
  out?: string;
  json?: boolean;
};

interface Outcome {
  readonly result: Omit<Particle, 'scatterers'> & Record<string, unknown>;
  readonly lines: string[];
  readonly file: string;
}

const COMPUTED_POINTS = 201;

function alone(
  particle: Particle,
  path: string,
  solvent: SolventSettings,
  { qMax = DEFAULT_Q_MAX, out }: FitFlags,
): Outcome {
  if (qMax > LIMITS.qMax)
    throw new UserError(`--q-max is ${qMax}, and the limit is ${LIMITS.qMax} 1/Å. If you meant 1/nm, divide it by 10.`);
  const { q, intensity, rg } = computedCurve(particle, qMax, COMPUTED_POINTS, solvent);
  const heading = [`# Computed from ${path}: Rg = ${rg.toFixed(2)} A`, '# q (1/A), I (electrons squared)'];
  const rows = q.map((at, i) => `${at.toFixed(6)} ${intensity[i].toExponential(6)}`);
  const { notes, warnings } = particle;
  return {
    result: { chi2: null, rg, q, intensity, notes, warnings },
    lines: out ? heading.slice(0, 1) : [...heading, ...rows],
    file: `${[...heading, ...rows].join('\n')}\n`,
  };
}

async function fitted(
  particle: Particle,
  file: string,
  solvent: SolventSettings,
  { qMin, qMax, unit, constant }: FitFlags,
): Promise<Outcome> {
  const { curve, fit, quality, notes, warnings } = await fitToCurve(
    particle,
    curveSchema.parse({ file, qMin, qMax, unit, constant }),
    readUserFile,
    solvent,
  );
  const [qFirst, qLast] = [curve.q[0], curve.q[curve.q.length - 1]];
  const lines = [
    `χ² = ${quality.chi2.toFixed(3)} over ${fit.length} points, from ${qFirst.toFixed(4)} to ${qLast.toFixed(4)} 1/Å`,
    `Unit: ${curve.unit} (${curve.unitReason})`,
    `Rg: ${quality.rg.toFixed(1)} Å for the model${curve.guinier ? `, ${curve.guinier.rg.toFixed(1)} Å for the data` : ''}`,
    `Residuals: longest run ${quality.longestRun}, correlation-map p = ${quality.pValue.toPrecision(2)}; the worst is ${quality.worstResidual.toFixed(1)} σ`,
    `Solvent: ${Object.entries(quality.solvent ?? {})
      .map(([name, value]) => `${name} ${value.toFixed(3)}`)
      .join(', ')} e/Å³`,
    `Scale ${quality.scale.toExponential(4)}, constant ${quality.constant.toExponential(4)}`,
  ];
  const result = {
    ...quality,
    points: fit.length,
    unit: curve.unit,
    qFirst,
    qLast,
    dataRg: curve.guinier?.rg ?? null,
    notes,
    warnings,
  };
  return { result, lines, file: formatFit(curve, fit, quality.chi2) };
}

export async function fit(structure: string, curve: string | undefined, flags: FitFlags): Promise<void> {
  if (flags.out && existsSync(flags.out))
    throw new UserError(`${flags.out} is already there. Give --out a new name, or remove it.`);
  const { density, volume, radius, contrast } = flags;
  const solvent = projectSchema.shape.solvent.parse({ density, volume, radius, contrast });
  const particle = await loadParticle(structure, readUserFile, flags.allModels ? 'all' : 'first');
  const { result, lines, file } =
    curve === undefined ? alone(particle, structure, solvent, flags) : await fitted(particle, curve, solvent, flags);
  if (flags.out) await writeAtomic(flags.out, file);
  if (flags.json) return console.log(JSON.stringify(result));
  console.log(lines.join('\n'));
  for (const line of remarkLines(result)) console.error(line);
}
