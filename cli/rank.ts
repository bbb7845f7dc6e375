// `rigidsas rank`: finished models against one curve, as a table or as JSON.
import { existsSync } from 'node:fs';
import { UserError } from '../core/errors';
import { formatFit } from '../core/formats/atsas/fit-file';
import { Refusal, remarkLines, remarksOf } from '../core/model/diagnostics';
import { table } from '../core/run/describe';
import { rankStructures, type Ranking } from '../core/run/rank-structures';
import { modelsAmong, readerOf } from '../core/setup/given-files';
import { radius, share } from '../core/wording';
import { writeAtomic } from '../main/store/atomic';
import { filesAt, readUserFile } from './files';
import { curveFrom, FLAG_TERMS, solventFrom, type FitFlags } from './fit-options';

interface Flags extends FitFlags {
  allModels?: boolean;
  out?: string;
  json?: boolean;
}

function describe({ models, mixture, findings, curve }: Ranking): string[] {
  const rows = models
    .map((model, i) => ({ ...model, fraction: mixture.fractions[i] }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ name, chi2, pValue, rg, massKDa, group, competitive, fraction }) => [
      `${competitive ? '*' : ' '} ${name}`,
      ...[chi2.toFixed(2), pValue.toPrecision(2), radius(rg), massKDa.toFixed(1), `${group}`],
      ...(mixture.needed ? [fraction > 0 ? share(fraction, 1) : '-'] : []),
    ]);
  return [
    ...table([
      ['  Model', 'χ²', 'CorMap p', 'Rg', 'kDa', 'Group', ...(mixture.needed ? ['In the mixture'] : [])],
      ...rows,
    ]),
    `* As good as the best. The models of a group have the same curve within the noise.\nRg is that of the fit, with its hydration layer and over the data's Guinier range.${curve.guinier ? ` The data's Rg is ${radius(curve.guinier.rg)}.` : ''}`,
    '',
    ...findings,
  ];
}

export async function rank(curveFile: string, paths: readonly string[], flags: Flags): Promise<void> {
  const { out, json, allModels, deuteration } = flags;
  if (out && existsSync(out)) throw new UserError(`${out} is already there. Give --out a new name, or remove it.`);
  const files = await modelsAmong(await filesAt(paths));
  const request = {
    files: files.map(({ name }) => name),
    curve: curveFrom(curveFile, flags),
    solvent: solventFrom(flags),
    allModels,
    deuteration,
  };
  const showProgress = (done: number, total: number): void => {
    if (process.stderr.isTTY)
      process.stderr.write(`\x1b[K${done + 1 < total ? `Model ${done + 1} of ${total}` : ''}\r`);
  };
  const ranking = await rankStructures(request, readerOf(files, readUserFile), showProgress).catch((error) =>
    Promise.reject(error instanceof Refusal ? new Refusal(error.diagnostic, FLAG_TERMS) : error),
  );
  const { models, mixture, findings, curve, fits, diagnostics } = ranking;
  if (out) await writeAtomic(out, formatFit(curve, fits.at(-1)!, mixture.chi2));
  if (json) return console.log(JSON.stringify({ models, mixture, findings, ...remarksOf(diagnostics, FLAG_TERMS) }));
  console.log([...describe(ranking), ...(out ? [`Wrote ${out}`] : [])].join('\n'));
  for (const line of remarkLines(diagnostics, FLAG_TERMS)) console.error(line);
}
