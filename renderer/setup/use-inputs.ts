// The inputs of the open project, checked and previewed again after every edit.
import { useEffect, useMemo, useState } from 'react';
import { messageOf } from '../../core/errors';
import type { Project } from '../../core/formats/project-schema';
import { useDocument } from '../state/documents';
import { allLoaded, useEpoch, type Checked, type LoadedSubunit } from '../workers/inputs-client';
import { latestOnly } from '../workers/latest-only';

export interface Following<T> {
  /** The newest result, which may be of settings a moment old. */
  readonly value?: T;
  readonly error?: string;
  readonly stale: boolean;
}

/** Every result is shown as it comes, so that a view keeps moving while a slider is dragged. */
export function useFollowing<T>(work: (id: string, project: Project) => Promise<T>): Following<T> {
  const { id, project } = useDocument();
  const epoch = useEpoch();
  const run = useMemo(() => latestOnly(work), [work]);
  const [done, setDone] = useState<{ project?: Project; value?: T; error?: string }>({});
  useEffect(() => {
    run(id, project).then(
      (result) => result && setDone({ project, value: result.value }),
      (error) => setDone({ project, error: messageOf(error) }),
    );
  }, [run, id, project, epoch]);
  return { value: done.value, error: done.error, stale: done.project !== project };
}

/** Whether residues and mates mean the same in both. */
export function sameBodies(a: Project, b: Project): boolean {
  const bodies = ({ symmetry, subunits, contacts }: Project): string =>
    JSON.stringify([symmetry, contacts, subunits.map(({ file, models }) => [file, models])]);
  return bodies(a) === bodies(b);
}

/** The subunits by which contacts can be edited: none while any is unread, has changed since, or the contacts have an error. */
export function contactBodies(
  { subunits, problems, project: checked }: Checked,
  project: Project,
): readonly LoadedSubunit[] | undefined {
  const faulty = problems.some(({ path, severity }) => path[0] === 'contacts' && severity === 'error');
  return allLoaded(subunits) && sameBodies(checked, project) && !faulty ? subunits : undefined;
}
