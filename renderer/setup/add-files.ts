// Puts dropped or chosen files into a project, each in the place that its content calls for.
import { create } from 'zustand';
import { messageOf, UserError } from '../../core/errors';
import { baseName, nameAfter, type NamedBytes } from '../../core/formats/names';
import { looksLikeProject } from '../../core/formats/project/project';
import type { FileKind } from '../../core/formats/recognise-file';
import { subunitSchema, type Project } from '../../core/model/settings';
import { asRigid, noLongerBends } from '../../core/setup/edits/stop-bending';
import { curvesAmong, namesOfKind, subunitFiles } from '../../core/setup/sort-files';
import { counted, listed } from '../../core/wording';
import { inFormWords } from '../forms/form-words';
import { settingAt } from '../forms/settings';
import { documentOf, edit, nameFolder } from '../state/documents';
import { showDomains, useImport } from '../state/dropped';
import { host } from '../state/host';
import { attempt, notify, type Toast } from '../state/toasts';
import { bytesOf, droppedFolders, pickFiles, readEach, tellLeftOut } from '../ui/files';
import { quickWork, rereadFiles, sourceOf } from '../workers/inputs-client';
import { addAlternatives } from './add-alternatives';
import { joinMixture } from './join-mixture';
import { offerRestraints } from './offer-restraints';
import { restructure } from './restructure';

type Recognised = FileKind & NamedBytes;

/** How many batches of files are on their way in. */
export const useAdding = create(() => 0);

export const UNTITLED = settingAt(['name']).default as string;

const recognise = (name: string, bytes: Uint8Array): Promise<Recognised[]> =>
  quickWork((service) => service.recognise({ name, bytes }));

async function amplitudesIn(id: string): Promise<Recognised[]> {
  const paths = documentOf(id).project.subunits.map(({ file }) => file);
  const present = await Promise.allSettled(
    paths
      .filter((path) => /\.alm$/i.test(path))
      .map(async (path) => recognise(path, await host.readFile({ id, path }))),
  );
  return present.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
}

/** Errors go with a structure of their size that has none yet, by name and then the newest. A prediction in one piece needs no dialog. */
async function offerDomains(id: string, predictions: readonly string[], errors: readonly string[]): Promise<void> {
  const found: Record<string, string> = {};
  for (const path of errors) {
    const files = documentOf(id).project.subunits.flatMap(({ file }) =>
      /\.alm$/i.test(file) || file in found ? [] : file,
    );
    const models = [...new Set([...predictions.filter((file) => files.includes(file)), ...files.reverse()])];
    await attempt(async () => (found[await quickWork((it) => it.modelOfErrors(sourceOf(id), path, models))] = path));
  }
  edit(id, ({ subunits }) => subunits.forEach((one) => one.file in found && (one.pae = found[one.file])));
  for (const file of new Set([...Object.keys(found), ...predictions])) {
    // A structure that cannot be read says so beside its subunit.
    const proposal = await quickWork((it) => it.proposeDomains(sourceOf(id), file, found[file])).catch(() => undefined);
    if (proposal && (found[file] || !proposal.isOnePiece)) showDomains(id, file);
  }
}

/** Gives the files that were cut. */
async function cutAsStated(id: string, { name, bytes }: NamedBytes): Promise<string[]> {
  const { project } = documentOf(id);
  if (project.subunits.length === 0)
    throw new UserError(`${name} says which residues are flexible. Drop it with its structure, or after it.`);
  const edits = await quickWork((service) => service.editsFor(sourceOf(id), project, { name, bytes }));
  for (const one of edits)
    await restructure(id, one, `By ${name}, ${baseName(one.file)} has ${counted(one.ranges.length, 'rigid part')}.`);
  return edits.map(({ file }) => file);
}

async function place(id: string, files: readonly Recognised[]): Promise<void> {
  const paths = await host.addInputs({ id, files: files.map(({ name, bytes }) => ({ name, bytes })) });
  const added = files.map((file, i) => ({ ...file, name: paths[i] }));
  const pathsOf = (kind: FileKind['kind']): string[] => namesOfKind(added, kind);
  const bodies = subunitFiles(added, await amplitudesIn(id));
  const [contacts, crossLinks] = [pathsOf('contacts'), pathsOf('cross-links')];
  const held = documentOf(id).project.curves.length;
  const bent = bodies.length > 0 ? documentOf(id).project.subunits.find(({ bends }) => bends) : undefined;
  let mixture: Toast | undefined;
  edit(id, (project) => {
    if (bent) project.subunits = project.subunits.map(asRigid);
    if (project.name === UNTITLED && bodies.length > 0) project.name = nameAfter(bodies);
    project.subunits.push(...bodies.map((file) => subunitSchema.parse({ file })));
    for (const { deuteration } of project.curves) deuteration?.push(...bodies.map(() => 0));
    project.curves.push(...curvesAmong(added));
    mixture = joinMixture(project.curves.slice(0, held), project.curves.slice(held));
    if (pathsOf('sequence').length > 0)
      project.sequences = [...new Set([...(project.sequences ?? []), ...pathsOf('sequence')])];
    if (contacts.length > 0) offerRestraints(id, project, 'contacts', contacts.at(-1)!);
    if (crossLinks.length > 0) offerRestraints(id, project, 'crossLinks', crossLinks.at(-1)!);
  });
  if (mixture) notify(mixture);
  if (bent) notify({ tone: 'info', text: noLongerBends(bent) });
  // A structure that an .alm was waiting for changes no setting, but mends the project.
  rereadFiles();
  for (const [kind, list] of Object.entries({ contacts, 'cross-links': crossLinks })) {
    if (list.length > 1)
      notify({ tone: 'warning', text: `A project has one ${kind} file, so only ${baseName(list.at(-1)!)} is used.` });
  }
  const cut: string[] = [];
  for (const list of files.filter(({ kind }) => kind === 'rigid-parts'))
    await attempt(async () => cut.push(...(await cutAsStated(id, list))));
  const predictions = bodies.filter((path) => files[paths.indexOf(path)].isPrediction && !cut.includes(path));
  await offerDomains(id, predictions, pathsOf('pae'));
  await nameFolder(id);
}

/** Files of one name cannot lie side by side, so each batch has a name once. A file that is given twice is taken once. */
function batchesOf(files: readonly Recognised[]): Recognised[][] {
  const batches: Recognised[][] = [];
  for (const file of files) {
    const namesakes = batches.flat().filter(({ name }) => name.toLowerCase() === file.name.toLowerCase());
    const isSame = ({ bytes }: Recognised) =>
      bytes.length === file.bytes.length && bytes.every((byte, i) => byte === file.bytes[i]);
    if (!namesakes.some(isSame)) (batches[namesakes.length] ??= []).push(file);
  }
  return batches;
}

async function sortOut(target: () => Promise<string> | string, given: readonly File[]): Promise<void> {
  const { files, faults: unread } = await readEach(given.filter(({ name }) => !name.includes('/')));
  const dropped = given.map((file) => ({ file, folder: droppedFolders.get(file) }));
  const gathered = await quickWork((service) => service.gatherDropped(dropped));
  const { faults } = gathered;
  let { files: found, remarks } = gathered;
  const answers =
    files.find(({ name, bytes }) => looksLikeProject(name, bytes)) ?? found.find(({ kind }) => kind === 'control');
  if (answers) {
    // It says what each file is for, so one that is of no use by itself, such as a beam profile, goes with it too.
    useImport.setState({ answers, files: files.filter(({ name }) => name !== answers.name) });
    return tellLeftOut('added', unread, 0);
  }
  for (const { name } of found.filter(({ kind }) => kind === 'list'))
    faults.push(`${name} is one of SASREFCV’s lists. Drop it together with the answers that name it.`);
  let id: string | undefined;
  let added = 0;
  if (gathered.areAlternatives && documentOf((id = await target())).project.subunits.length === 0) {
    await addAlternatives(id, given, UNTITLED);
    await nameFolder(id);
    added++;
    found = found.filter(({ kind }) => kind === 'curve');
    remarks = remarks.filter(
      ({ code }) => !['alternative-models', 'models-as-copies', 'errors-surplus', 'side-files'].includes(code),
    );
  }
  for (const batch of batchesOf(found.filter(({ kind }) => kind !== 'list'))) {
    try {
      await place((id ??= await target()), batch);
      added += batch.length;
    } catch (error) {
      faults.push(`${listed(batch.map(({ name }) => name))}. ${messageOf(error)}`);
    }
  }
  const tone = remarks.some(({ severity }) => severity === 'warning') ? 'warning' : 'info';
  // The dialog of domains may hide it for a long while.
  if (remarks.length > 0) notify({ tone, stays: true, text: remarks.map(inFormWords).join('\n') });
  tellLeftOut('added', faults, added);
}

/** A control file, or a project's own, makes a project of its own. Other files go into the project that `target` gives. */
export function addFiles(target: () => Promise<string> | string, given: readonly File[]): Promise<void> {
  useAdding.setState((batches) => batches + 1);
  return sortOut(target, given).finally(() => useAdding.setState((batches) => batches - 1));
}

export function chooseFiles(id: string): Promise<void> {
  return attempt(async () => addFiles(() => id, await pickFiles()));
}

/** Asks for one file whose part is already known, and copies it into the project. */
export function chooseFile(id: string, use: (path: string) => unknown): Promise<void> {
  return attempt(async () => {
    const [file] = await pickFiles({ multiple: false });
    if (!file) return;
    const [path] = await host.addInputs({ id, files: [{ name: file.name, bytes: await bytesOf(file) }] });
    await use(path);
  });
}

export const chooseFileFor = (id: string, use: (draft: Project, path: string) => void): Promise<void> =>
  chooseFile(id, (path) => edit(id, (draft) => use(draft, path)));
