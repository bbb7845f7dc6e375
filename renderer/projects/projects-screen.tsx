// The list of projects.
import {
  FileArchive,
  FileTerminal,
  FlaskConical,
  FolderInput,
  FolderOpen,
  ListOrdered,
  Plus,
  Search,
  Trash2,
} from 'lucide-react';
import { useCallback, useState } from 'react';
import { ARCHIVE_ENDINGS } from '../../core/api/archives';
import { EXAMPLE_NAMES, EXAMPLES } from '../../core/api/examples';
import { useLookingAgain, useRunChanges } from '../run/use-runs';
import { saveAll } from '../state/documents';
import { useImport } from '../state/dropped';
import { host } from '../state/host';
import { attempt } from '../state/toasts';
import { Button } from '../ui/button';
import { Notice } from '../ui/feedback';
import { pickFiles } from '../ui/files';
import { Menu } from '../ui/menu';
import { useAsync } from '../ui/use-async';
import { changeLibrary, newProject, openExample, openFromDisk, useLibraryChanges } from './actions';
import { ProjectRow } from './project-row';
import { RankDialog } from './rank-dialog';
import { importArchives } from './receive-files';
import { TrashDialog } from './trash-dialog';
import { Welcome } from './welcome';

async function readLibrary() {
  await saveAll();
  const [projects, trash] = await Promise.all([host.listProjects(), host.listTrash()]);
  return { projects, trash };
}

export function ProjectsScreen() {
  const changes = useLibraryChanges() + useRunChanges();
  const { value: library, error } = useAsync(useCallback(() => (void changes, readLibrary()), [changes]));
  useLookingAgain(library?.projects.some(({ newestRun }) => newestRun?.state === 'running') ?? false);
  const [query, setQuery] = useState('');
  const [dialog, setDialog] = useState<'trash' | 'rank'>();
  const close = (): void => setDialog(undefined);

  const words = query.toLowerCase().split(/\s+/);
  const shown = library?.projects.filter(({ name, description, symmetry }) =>
    words.every((word) => `${name} ${description} ${symmetry}`.toLowerCase().includes(word)),
  );
  const any = library !== undefined && library.projects.length > 0;
  const chooseArchives = async (): Promise<void> => {
    const files = await pickFiles({ accept: ARCHIVE_ENDINGS.map((ending) => `.${ending}`).join() });
    await changeLibrary(() => importArchives(files));
  };

  return (
    <div className="projects-screen">
      <div className="row">
        <h1 className="grow">Projects</h1>
        {any && (
          <div className="search">
            <Search size={14} aria-hidden />
            <input
              className="control"
              type="search"
              aria-label="Search the projects"
              placeholder="Search"
              value={query}
              onChange={(event) => setQuery(event.target.value)}
            />
          </div>
        )}
        {library && library.trash.length > 0 && (
          <Button look="quiet" icon={Trash2} onClick={() => setDialog('trash')}>
            Trash ({library.trash.length})
          </Button>
        )}
        <Button icon={ListOrdered} onClick={() => setDialog('rank')}>
          Rank models
        </Button>
        <Menu
          label="Import"
          icon={FolderInput}
          items={[
            host.info.kind === 'electron' && {
              label: 'A project on disk…',
              icon: FolderOpen,
              run: () => attempt(openFromDisk),
            },
            { label: 'An exported project (.rigidsas)…', icon: FileArchive, run: chooseArchives },
            {
              label: 'A SASREF, SASREFCV or CORAL file…',
              icon: FileTerminal,
              run: () => useImport.setState({ files: [] }),
            },
            ...EXAMPLE_NAMES.map((example) => ({
              label: `Example: ${EXAMPLES[example].toLowerCase()}`,
              icon: FlaskConical,
              run: () => attempt(() => openExample({ example })),
            })),
          ]}
        />
        <Button look={any ? 'primary' : 'plain'} icon={Plus} onClick={() => attempt(() => newProject())}>
          New project
        </Button>
      </div>
      {error && <Notice tone="error">{error}</Notice>}
      {library && !any && <Welcome />}
      {any && (
        <div className="card">
          <ul aria-label="Projects">
            {shown!.map((entry) => (
              <ProjectRow
                key={entry.id}
                entry={entry}
                namesake={library.projects.some((other) => other !== entry && other.name === entry.name)}
              />
            ))}
          </ul>
          {shown!.length === 0 && <p className="placeholder">No project matches “{query}”.</p>}
        </div>
      )}
      {dialog === 'trash' && <TrashDialog trash={library?.trash ?? []} onClose={close} />}
      {dialog === 'rank' && <RankDialog onClose={close} />}
    </div>
  );
}
