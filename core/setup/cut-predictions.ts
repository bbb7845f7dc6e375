// Cuts the predictions among a new project's structures into rigid parts and links.
import { readPae } from '../formats/alphafold/pae';
import { readStructure } from '../formats/structure/read-structure';
import { decodeText } from '../formats/text';
import { noteOf, warningOf, type Diagnostic } from '../model/diagnostics';
import type { Project } from '../model/settings';
import type { Structure } from '../model/structure/structure';
import { FLEXIBLE, predictedResidues, proposeParts, rangesOf, type ModelErrors } from './domains';
import type { Recognised } from './gather-files';
import { paeOfAnotherModel, rowsIn } from '../formats/alphafold/pae-rows';
import { mapCurves, partition, withPartition } from './partition';
import { bFactorsOf, looksPredicted } from '../model/structure/plddt';
import { namesakesFirst } from './sort-files';

interface Model {
  readonly name: string;
  readonly structure: Structure;
  /** The file says that it is a prediction, or came as one of a prediction's models. */
  readonly isPrediction?: boolean;
  readonly mayBePrediction: boolean;
  pae?: ModelErrors;
}

/** Errors go with a structure of their size that has none yet, and make a prediction of it. */
function pairWithErrors(models: readonly Model[], given: readonly Recognised[], remarks: Diagnostic[]): void {
  for (const pae of given.filter(({ kind }) => kind === 'pae').map(({ bytes, name }) => readPae(bytes, name))) {
    const suiting = namesakesFirst(pae.file, models).filter(({ structure }) => rowsIn(pae, structure));
    if (suiting.length === 0) throw paeOfAnotherModel(pae, models);
    const model = suiting.find((one) => !one.pae);
    if (model) model.pae = { ...pae, rows: rowsIn(pae, model.structure)! };
    else remarks.push(noteOf('errors-surplus', { file: pae.file, model: suiting[0].name, used: suiting[0].pae!.file }));
  }
}

/** A structure that only looks like a prediction stays whole, unless the user asks to `cut` it. */
export async function withDomains(
  project: Project,
  given: readonly Recognised[],
  cut: boolean,
  remarks: Diagnostic[],
): Promise<Project> {
  const models: Model[] = [];
  for (const { name, bytes, isPrediction } of given.filter(({ kind }) => kind === 'structure')) {
    const { structure } = await readStructure(bytes, name);
    const mayBePrediction = isPrediction || looksPredicted(structure, decodeText(bytes, name));
    models.push({ name, structure, isPrediction, mayBePrediction });
  }
  pairWithErrors(models, given, remarks);
  const predicted = models.filter((one) => one.pae ?? one.mayBePrediction);
  for (const { name: file, structure, pae, isPrediction } of cut && predicted.length === 0 ? models : predicted) {
    if (project.subunits.some((subunit) => subunit.file === file && subunit.residues)) continue;
    const residues = predictedResidues(structure);
    const parts = proposeParts(residues, pae);
    const [ranges, flexible] = [rangesOf(residues, parts), parts.filter((part) => part === FLEXIBLE).length];
    const isOnePiece = ranges.length <= 1 && flexible === 0;
    if (!(pae || isPrediction || cut)) {
      if (!isOnePiece) remarks.push(noteOf('domains-offered', { file, ranges, flexible }));
      continue;
    }
    remarks.push(noteOf('domains-found', { file, ranges, flexible, errors: pae?.file }));
    const held = bFactorsOf(structure);
    if (held === 'inverted' || held === 'other')
      remarks.push(warningOf('not-plddt', { file, inverted: held === 'inverted' }));
    const index = project.subunits.findIndex((subunit) => subunit.file === file && !subunit.residues);
    if (index < 0 || isOnePiece) continue;
    const { origins, ...changed } = withPartition(project, index, partition(structure, ranges));
    project = { ...project, ...changed, curves: mapCurves(project.curves, origins) };
  }
  return project;
}
