// Turns a control file into a project: answers to the dialog of SASREF or SASREFCV, or a CORAL configuration.
import { isUserError, UserError } from '../errors';
import { controlFileKind, CORAL_ANSWERS, refuseControlFile } from '../formats/atsas/control-files';
import { parseCoral } from '../formats/atsas/coral';
import { stemOf } from '../formats/names';
import { decodeText } from '../formats/text';
import { noteOf, remarksOf, warningOf, type Diagnostic, type Remarks } from '../model/diagnostics';
import { checkSize, LIMITS } from '../model/limits';
import { projectSchema, type Project } from '../model/settings';
import type { InputCache } from '../run/load/file-cache';
import { checkInputs } from '../run/load/load-inputs';
import { loadSubunitFile } from '../run/load/load-subunit';
import { answerIn } from './answers';
import { conductDialog, type DialogOptions, type Examiner } from './dialog';
import { findNamed, spellingsOf, type FileKind, type Folder } from './file-names';
import { askSasrefcv, projectOfLists } from './sasrefcv';
import { linesOf, needsOtherOrder, scriptOf } from './script';
import { loadWholeRange } from './whole-range';

interface NeededFile {
  readonly kind: FileKind | 'cross-links';
  /** As the answer has it. */
  readonly name: string;
  /** As the project has it: what `find` gave, or else the likeliest spelling. */
  readonly path: string;
  readonly found: boolean;
}

export interface ImportedAnswers extends Remarks {
  readonly project: Project;
  /** Each once. An .alm needs the structure that it names too. */
  readonly files: readonly NeededFile[];
}

/** A file that is missing or damaged does not stop an import: the project's own checks will show it. */
function unlessBad<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown) => (isUserError(error) ? undefined : Promise.reject(error)));
}

/** The project with its contacts in the numbering from before ATSAS 4.0.1, if they make sense only in that. */
async function renumbered(project: Project, { read }: Folder): Promise<Project | undefined> {
  if (!project.contacts || project.symmetry === 'P1') return undefined;
  const cache: InputCache = new Map();
  const resolves = async (trial: Project): Promise<boolean> =>
    (await checkInputs({ ...trial, curves: [] }, read, cache)).conditions.length > 0;
  const legacy: Project = { ...project, contacts: { ...project.contacts, numbering: 'legacy' } };
  return !(await resolves(project)) && (await resolves(legacy)) ? legacy : undefined;
}

async function fromCoral(text: string, file: string, { locate, remark }: Examiner): Promise<Project> {
  const { structures, links, uncounted } = parseCoral(text, file);
  const subunits = [];
  for (const name of structures) subunits.push({ file: await locate(name, 'subunit') });
  remark(noteOf('coral-read', { file }), ...uncounted.map((line) => noteOf('coral-tail-uncounted', { file, line })));
  if (structures.length > 1) remark(warningOf('coral-bodies-free', { file }));
  return projectSchema.parse({ name: stemOf(file), subunits, ...(links.length > 0 && { links }) });
}

/** CORAL's answers can begin as SASREFCV's do. The configuration that they name tells them apart. */
async function refuseCoralAnswers(lines: readonly string[], file: string, folder: Folder): Promise<void> {
  const path = await findNamed(folder, answerIn(lines[4] ?? ''), 'list');
  const text = path && (await unlessBad(folder.read(path).then((bytes) => decodeText(bytes, path))));
  if (text && controlFileKind(text, path) === 'coral')
    throw new UserError(
      `${file} looks like CORAL's answers, since it names the configuration ${path}. Give that in its place, with the curve.\n${CORAL_ANSWERS}`,
    );
}

/** While a list is missing, the project has no subunits and no curves. */
async function fromSasrefcv(text: string, file: string, examiner: Examiner, folder: Folder): Promise<Project> {
  const [{ find, read }, lines] = [folder, linesOf(text)];
  await refuseCoralAnswers(lines, file, folder);
  const script = scriptOf(file, (index) => lines[index]);
  const answers = await askSasrefcv(script.respondent, examiner.locate);
  examiner.remark(...script.leftOver(lines));
  const found = await Promise.all(Object.values(answers.lists).map(find));
  return found.includes(undefined)
    ? projectSchema.parse(answers.settings)
    : projectOfLists(answers, { ...examiner, read });
}

/** Takes SASpy's order of prompts where only that parses. */
async function fromSasref(text: string, file: string, examiner: Examiner, given: DialogOptions): Promise<Project> {
  const lines = linesOf(text);
  const options = (await needsOtherOrder(lines, given)) ? { ...given, saspy: !given.saspy } : given;
  if (options.saspy) examiner.remark(noteOf('saspy-order', { file }));
  const script = scriptOf(file, (index) => lines[index]);
  const { project } = await conductDialog(script.respondent, examiner, options).catch((error: unknown) => {
    if (isUserError(error)) refuseControlFile(text, file);
    throw error;
  });
  examiner.remark(...script.leftOver(lines));
  return project;
}

/** Throws a UserError with the line of a bad answer. */
export async function importAnswers(
  bytes: Uint8Array,
  fileName: string,
  folder: Folder,
  given: DialogOptions = {},
): Promise<ImportedAnswers> {
  const text = decodeText(bytes, fileName);
  checkSize(text.length, fileName, LIMITS.settingsBytes);
  const diagnostics: Diagnostic[] = [];
  const files = new Map<string, NeededFile>();
  const examiner: Examiner = {
    say() {},
    remark: (...found) => diagnostics.push(...found),
    async locate(name, kind) {
      const found = await findNamed(folder, name, kind);
      const path = found ?? spellingsOf(name, kind)[0];
      files.set(path, { kind, name, path, found: found !== undefined });
      return path;
    },
    range: async (curve) => (await unlessBad(loadWholeRange(curve, folder.read)))?.settings ?? curve,
    async centre({ subunits }) {
      const last = subunits[subunits.length - 1];
      return (await unlessBad(loadSubunitFile(last.file, last, folder.read)))?.centre;
    },
  };
  const kind = controlFileKind(text, fileName);
  const project = await (kind === 'coral'
    ? fromCoral(text, fileName, examiner)
    : kind === 'sasrefcv'
      ? fromSasrefcv(text, fileName, examiner, folder)
      : fromSasref(text, fileName, examiner, given));

  const legacy = given.numbering ? undefined : await renumbered(project, folder);
  if (legacy?.contacts) diagnostics.push(noteOf('legacy-contacts', { file: legacy.contacts.file }));
  return { project: legacy ?? project, files: [...files.values()], ...remarksOf(diagnostics) };
}
