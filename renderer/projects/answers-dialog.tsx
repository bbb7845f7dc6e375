// Makes a project from the answers to SASREF or SASREFCV, a CORAL configuration or a project's own file, and the files that it names.
import { FilePlus2, FileTerminal } from 'lucide-react';
import { useCallback } from 'react';
import type { ImportedAnswers } from '../../core/sasref/import';
import { curvesAmong } from '../../core/setup/sort-files';
import { baseName, type NamedBytes } from '../../core/formats/names';
import { unusedAmong } from '../../core/formats/project/named-files';
import { looksLikeProject } from '../../core/formats/project/project';
import { listed } from '../../core/wording';
import { edit, openDocument } from '../state/documents';
import { useImport } from '../state/dropped';
import { host } from '../state/host';
import { go } from '../state/navigation';
import { attempt } from '../state/toasts';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Badge, Notice, Spinner } from '../ui/feedback';
import { pickFiles, readEach, tellLeftOut } from '../ui/files';
import { useAsync } from '../ui/use-async';
import { quickWork } from '../workers/inputs-client';

async function contentsOf(given: Promise<File[]>): Promise<NamedBytes[]> {
  const { files, faults } = await readEach(await given);
  tellLeftOut('added', faults, files.length);
  return files;
}

const read = (answers: NamedBytes, files: readonly NamedBytes[]): Promise<ImportedAnswers> =>
  quickWork((service) => service.readAnswers(answers, files));

async function createProject(name: string, answers: NamedBytes, files: NamedBytes[]): Promise<void> {
  const { id } = await host.createProject({ name });
  const paths = await host.addInputs({ id, files });
  // Once more, so that the project names the files where they now are.
  const { project } = await read(
    answers,
    files.map(({ bytes }, i) => ({ name: paths[i], bytes })),
  );
  await openDocument(id);
  edit(id, (draft) => Object.assign(draft, project));
  // CORAL's configuration names no curve.
  if (project.curves.length === 0) {
    const kinds = await Promise.all(
      files.map((file) => quickWork((service) => service.recognise(file)).catch(() => [])),
    );
    const curves = curvesAmong(paths.flatMap((name, i) => kinds[i].map((kind) => ({ ...kind, name }))));
    edit(id, (draft) => (draft.curves = curves));
  }
  go({ project: id });
}

function Needed({
  imported: { project, files, notes, warnings },
  given,
}: {
  imported: ImportedAnswers;
  given: NamedBytes[];
}) {
  // Where no curve is named, those that were given are taken.
  const unused =
    project.curves.length > 0
      ? unusedAmong(
          given,
          files.map(({ path }) => path),
        )
      : [];
  return (
    <div className="stack tight">
      {files.map(({ kind, name, path, found }) => (
        <div key={path} className="row">
          <span className="clip">{baseName(found ? path : name)}</span>
          <span className="grow muted small">{kind}</span>
          {found ? <Badge tone="good">Found</Badge> : <Badge tone="warning">Needed</Badge>}
        </div>
      ))}
      {unused.length > 0 && (
        <Notice tone="info" inline>
          It does not use {listed(unused)}.
        </Notice>
      )}
      {[...warnings, ...notes].map((text, i) => (
        <Notice key={i} tone={i < warnings.length ? 'warning' : 'info'} inline>
          {text}
        </Notice>
      ))}
    </div>
  );
}

const NO_FILES: NamedBytes[] = [];
const onClose = (): void => useImport.setState({}, true);

export function AnswersDialog() {
  const { answers, files = NO_FILES } = useImport();
  const { value, error, pending } = useAsync(
    useCallback(async () => answers && read(answers, files), [answers, files]),
  );

  const chooseAnswers = () =>
    attempt(async () =>
      useImport.setState({ answers: (await contentsOf(pickFiles({ multiple: false })))[0] ?? answers }),
    );
  const addFiles = (given: Promise<File[]>) =>
    attempt(async () => {
      const added = await contentsOf(given);
      useImport.setState({
        files: [...files.filter(({ name }) => !added.some((other) => other.name === name)), ...added],
      });
    });
  const create = (): void => {
    onClose();
    void attempt(() => createProject(value!.project.name, answers!, files));
  };
  const complete = !pending && value !== undefined && value.files.every(({ found }) => found);
  const isProject = answers !== undefined && looksLikeProject(answers.name, answers.bytes);
  return (
    <Dialog
      title={isProject ? 'Import a project' : 'Import from SASREF, SASREFCV or CORAL'}
      onClose={onClose}
      action={{ label: 'Create the project', run: create, disabled: !complete }}
      drop={value && { label: 'Drop the files that it names', onDrop: addFiles }}
    >
      <p className="muted">
        {isProject
          ? 'This file holds only the settings. Add or drop the files that it names.'
          : 'Choose the answers that you pipe into SASREF or SASREFCV, or CORAL’s configuration, then the files that it names.'}{' '}
        With an .alm file, add its structure too.
      </p>
      <div className="row">
        <Button icon={FileTerminal} onClick={chooseAnswers}>
          {isProject ? 'Choose another' : 'Choose the answers'}
        </Button>
        <span className="grow clip muted">{answers?.name}</span>
        <Button icon={FilePlus2} disabled={!value} onClick={() => addFiles(pickFiles())}>
          Add its files
        </Button>
      </div>
      {pending && answers && <Spinner label="Reading…" />}
      {error && <Notice tone="error">{error}</Notice>}
      {value && <Needed imported={value} given={files} />}
    </Dialog>
  );
}
