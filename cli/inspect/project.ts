// What `rigidsas inspect` says of a project.
import { contrastsOf } from '../../core/checks/contrasts';
import { adviceOn, massOfSample } from '../../core/checks/data-check';
import { massIn } from '../../core/model/assembly-mass';
import { UserError } from '../../core/errors';
import { UNIT_NAMES, type Dataset } from '../../core/model/dataset';
import { describeAdvice, describeContrasts, describeLinks } from '../../core/run/describe';
import { checkInputs } from '../../core/run/load/load-inputs';
import { counted, listed, rounded } from '../../core/wording';
import { openProject } from '../files';
import { describePoints, describeShape } from './curves';
import type { Inspection } from './inspection';
import { describeAtoms } from './other-files';

export async function inspectProject(path: string): Promise<Inspection> {
  const { project, read } = await openProject(path);
  const { inputs, problems } = await checkInputs(project, read);
  if (!inputs) {
    const errors = problems.filter(({ severity }) => severity === 'error');
    throw new UserError([...new Set(errors.map(({ message }) => message))].join('\n'));
  }
  const { name, symmetry } = project;
  const lines = [`${name}, in ${symmetry}, with ${counted(inputs.conditions.length, 'contact condition')}`];
  const add = (title: string, part: Pick<Inspection, 'facts' | 'lines'>): object => {
    lines.push(title, ...part.lines.map((line) => `  ${line}`));
    return part.facts;
  };
  const subunits = inputs.subunits.map((subunit, i) => {
    const { file, residues } = project.subunits[i];
    return { file, ...add(`Subunit ${i + 1}: ${file}${residues ? `, ${residues}` : ''}`, describeAtoms(subunit)) };
  });
  function describeCurve(curve: Dataset): Pick<Inspection, 'facts' | 'lines'> {
    const [points, shape] = [describePoints(curve, curve.guinier), describeShape(curve, massOfSample(inputs!, curve))];
    const constructKDa = massIn(inputs!, curve.assembly) / 1000;
    return {
      facts: { ...points.facts, ...shape.facts, constructKDa },
      lines: [...points.lines, ...shape.lines, `Its construct has ${rounded(constructKDa)} kDa`],
    };
  }
  const curves = inputs.curves.map((curve, i) => {
    const [{ file, unit }, members] = [curve, curve.assembly.map(({ subunit }) => subunit + 1)];
    const title = `Curve ${i + 1}: ${file}, in ${UNIT_NAMES[unit]}, of subunit${members.length > 1 ? 's' : ''} ${listed(members)}`;
    return { file, unit, subunits: members, ...add(title, describeCurve(curve)) };
  });
  lines.push(...describeLinks(inputs), ...describeContrasts(inputs), ...describeAdvice(inputs));
  const facts = {
    name,
    symmetry,
    subunits,
    curves,
    conditions: inputs.conditions.length,
    contrasts: contrastsOf(inputs),
    links: inputs.links.length,
    advice: adviceOn(inputs).map((one) => ({ ...one, curve: one.curve + 1 })),
  };
  return { kind: 'project', facts, lines, diagnostics: inputs.diagnostics };
}
