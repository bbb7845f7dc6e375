// The flags that say how a structure is fitted to a curve, and the settings that they stand for.
import { Option, type Command } from 'commander';
import { UserError } from '../core/errors';
import { PROJECT_TERMS, type Terms } from '../core/model/diagnostics/terms';
import {
  curveSchema,
  projectSchema,
  subunitSchema,
  type CurveSettings,
  type SolventSettings,
} from '../core/model/settings';
import type { Deuteration } from '../core/run/fit-structure';
import { quoted } from '../core/wording';
import { checkedOption, flagValue, kebab, settingOption } from './options';

type CurveFlags = Pick<
  CurveSettings,
  'qMin' | 'qMax' | 'unit' | 'constant' | 'd2o' | 'resolution' | 'wavelengthSpread'
>;
export type FitFlags = Partial<CurveFlags & SolventSettings> & { deuteration?: Deuteration };

/** Such as "0.75", or "A=0.75,B=1". The flag may be repeated. */
function parseDeuteration(text: string, before?: Deuteration): Deuteration {
  const fraction = (value: string): number => flagValue('deuteration', subunitSchema.shape.deuteration, value);
  if (!text.includes('=') && before === undefined && !text.includes(',')) return fraction(text);
  const pairs = text.split(',').map((pair) => pair.split('=').map((word) => word.trim()));
  const chains = [...Object.keys(before ?? {}), ...pairs.map(([chain]) => chain)];
  if (typeof before === 'number' || pairs.some(({ length }) => length !== 2) || new Set(chains).size < chains.length)
    throw new UserError(
      `--deuteration takes one fraction, or one for each chain that is deuterated, such as A=0.75,B=1. It cannot be ${quoted(text)}.`,
    );
  return { ...before, ...Object.fromEntries(pairs.map(([chain, value]) => [chain, fraction(value)])) };
}

export function addFitFlags(command: Command): Command {
  const [curve, { density, volume, radius, contrast, exchange }] = [
    curveSchema.shape,
    projectSchema.shape.solvent.unwrap().shape,
  ];
  command
    .addOption(checkedOption('qMin', curve.qMin, 'the lowest q to fit, in 1/Å'))
    .addOption(checkedOption('qMax', curve.qMax, 'the highest q, in 1/Å (default: the end of the data, or 0.5)'))
    .addOption(settingOption('unit', curve.unit))
    .option('--no-constant', 'do not fit a constant');
  for (const [name, schema] of Object.entries({ density, volume, radius, contrast }))
    command.addOption(settingOption(name, schema));
  return command
    .addOption(checkedOption('d2o', curve.d2o, 'compute for neutrons, with this fraction of D₂O in the solvent'))
    .addOption(
      new Option(
        '--deuteration <chain=fraction,...>',
        'for neutrons: the deuteration of each chain, or one fraction for all',
      ).argParser(parseDeuteration),
    )
    .addOption(settingOption('exchange', exchange))
    .addOption(settingOption('resolution', curve.resolution))
    .addOption(settingOption('wavelengthSpread', curve.wavelengthSpread));
}

export function solventFrom(flags: FitFlags): SolventSettings {
  const stray = (['deuteration', 'exchange', 'resolution', 'wavelengthSpread'] as const).find(
    (key) => flags[key] !== undefined,
  );
  if (stray && flags.d2o === undefined)
    throw new UserError(`--${kebab(stray)} is for neutrons. Give --d2o too: 0 for H₂O, up to 1 for pure D₂O.`);
  const { density, volume, radius, contrast, exchange } = flags;
  return projectSchema.shape.solvent.parse({ density, volume, radius, contrast, exchange });
}

export function curveFrom(
  file: string,
  { qMin, qMax, unit, constant, d2o, resolution, wavelengthSpread }: FitFlags,
): CurveSettings {
  const radiation = d2o === undefined ? 'xray' : 'neutron';
  return curveSchema.parse({ file, qMin, qMax, unit, constant, radiation, d2o, resolution, wavelengthSpread });
}

/** The readers' advice names a project's settings, for which these commands have flags. */
export const FLAG_TERMS: Terms = {
  ...PROJECT_TERMS,
  setting: (key) => `--${kebab(key)}`,
  choose(key, value) {
    if (key === 'models') return `${value === 'all' ? 'add' : 'leave out'} --all-models`;
    if (key === 'radiation') return value === 'xray' ? 'leave out --d2o' : 'give its D₂O fraction with --d2o';
    return `set --${key} to ${value}`;
  },
};
