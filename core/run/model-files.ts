// A model's files, in the project's format.
import type { Model, ModelHeader } from '../formats/structure/model-layout';
import { formatModel } from '../formats/structure/write-model';
import { pdbObstacle } from '../formats/structure/write-pdb';
import { pointGroup } from '../maths/point-groups';
import type { State } from '../model/assembly';
import { warningOf, type Diagnostic } from '../model/diagnostics';
import { bodiesOf, conformationOf, type Conformation } from '../model/flexible/conformation';
import type { Inputs } from '../model/inputs';
import { linksAndJoints } from '../model/molecules/molecules';
import type { OutputFile } from './events';

/** Why a project that asks for PDB files gets mmCIF too, if it does. */
export function formatWarning(inputs: Inputs): Diagnostic | undefined {
  const { project, subunits } = inputs;
  const obstacle =
    project.modelFormat === 'pdb'
      ? pdbObstacle(subunits, pointGroup(project.symmetry), linksAndJoints(inputs))
      : undefined;
  return obstacle ? warningOf('mmcif-too', { obstacle }) : undefined;
}

/** Chains that are not given are built. */
type Placement = { poses: State } & Partial<Conformation>;

export function modelOf(inputs: Inputs, placement: Placement, header: Omit<ModelHeader, 'seed'>): Model {
  const { project, subunits } = inputs;
  const { poses, chains = conformationOf(inputs, poses, 0).chains } = placement;
  return {
    ...{ subunits: bodiesOf(subunits, placement), poses, links: linksAndJoints(inputs), chains },
    ...{ chainNames: project.chainNames, ...(project.modelFormat === 'pdb' && { longestName: 1 }) },
    group: pointGroup(project.symmetry),
    header: { ...header, seed: project.search.seed ?? 0 },
  };
}

/** The file in the format that was asked for comes first. Several states are the models of one file. */
export function modelFiles(
  inputs: Inputs,
  stem: string,
  states: Placement | readonly Placement[],
  header: Omit<ModelHeader, 'seed'>,
  layout: Pick<Model, 'oneTerPerCopy'> = {},
): OutputFile[] {
  const [model, ...others] = [states].flat().map((state) => ({ ...modelOf(inputs, state, header), ...layout }));
  const formats = formatWarning(inputs) ? (['pdb', 'cif'] as const) : [inputs.project.modelFormat];
  return formats.map((format) => ({ path: `${stem}.${format}`, text: formatModel(format, model, others) }));
}
