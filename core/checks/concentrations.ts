// The concentrations of a mixture's curves, which are often written only in their files' names.
import { baseName } from '../formats/names';
import { massIn } from '../model/assembly-mass';
import { sameConstruct } from '../model/dataset';
import type { Inputs } from '../model/inputs';

const BY_MASS = /(\d+(?:[.,p]\d+)?)[ _-]?mg[ _-]?(?:per)?[ _-]?ml(?![a-z])/gi;
/** A molarity before a capital is that of something else, as in "150mM_NaCl". */
const MOLAR = /(\d+(?:[.,p]\d+)?)[ _-]?([nuµμm])M(?![a-z]|[ _-]?[A-Z])/g;
/** In mg/mL. More than this is a buffer's molarity. */
const MOST_CONCENTRATED = 300;

/** Such as "dimer_17.4uM.dat" or "lys-2p5mgml.dat". A molarity is that of one copy of each subunit. Undefined where in doubt. */
export function concentrationInName(file: string, unitMass: number): number | undefined {
  const name = baseName(file);
  const found = [BY_MASS, MOLAR].map((pattern) => [...name.matchAll(pattern)]).find(({ length }) => length > 0);
  if (found?.length !== 1) return undefined;
  const [{ 1: number, 2: prefix, index }] = found;
  // "05mgml", "1_5mgml" and ".5mgml" may each hide a decimal point.
  if (/^0\d/.test(number) || (/^\d+$/.test(number) && /(?<![a-z\d])\d+[_-]$|\.$/i.test(name.slice(0, index))))
    return undefined;
  const value = Number(number.replace(/\D/, '.')) * (prefix ? ({ n: 1e-9, m: 1e-3 }[prefix] ?? 1e-6) * unitMass : 1);
  return value > 0 && value <= MOST_CONCENTRATED ? value : undefined;
}

/** For each curve of a mixture, in mg/mL: as given, or from the file's name if no curve of the mixture has one and all their names do. */
export function concentrationsOf(
  inputs: Pick<Inputs, 'project' | 'subunits' | 'links' | 'curves'>,
): (number | undefined)[] {
  const { project, curves } = inputs;
  return curves.map((curve, i) => {
    const series = [...curves.keys()].filter((k) => sameConstruct(curve, curves[k]));
    if (!curve.components || series.some((k) => project.curves[k].concentration))
      return project.curves[i].concentration;
    const unitMass = massIn(
      inputs,
      curve.assembly.map((body) => ({ ...body, operators: body.operators.slice(0, 1) })),
    );
    return series.every((k) => concentrationInName(curves[k].file, unitMass))
      ? concentrationInName(curve.file, unitMass)
      : undefined;
  });
}
