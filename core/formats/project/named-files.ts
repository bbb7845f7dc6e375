// The files that a project's settings name.
import { structureNamedBy, structuresBeside } from '../atsas/alm-companion';
import type { Project } from '../../model/settings';
import { baseName, type NamedBytes } from '../names';

/** The same project, with each path passed through `change`. */
export function withPaths(project: Project, change: (path: string) => string): Project {
  const moved = <Item extends { file: string }>(item: Item) => ({ ...item, file: change(item.file) });
  const withErrors = <Model extends { file: string; pae?: string }>(model: Model) => ({
    ...moved(model),
    ...(model.pae && { pae: change(model.pae) }),
  });
  return {
    ...project,
    subunits: project.subunits.map((one) => ({
      ...withErrors(one),
      ...(one.alternatives && { alternatives: one.alternatives.map(withErrors) }),
    })),
    ...(project.sequences && { sequences: project.sequences.map((path) => change(path)) }),
    curves: project.curves.map(({ smearing, ...curve }) => ({
      ...moved(curve),
      ...(smearing && { smearing: { ...smearing, ...(smearing.profile && { profile: change(smearing.profile) }) } }),
    })),
    ...(project.contacts && { contacts: moved(project.contacts) }),
    ...(project.crossLinks && { crossLinks: moved(project.crossLinks) }),
  };
}

export function pathsOf(project: Project): string[] {
  const paths = new Set<string>();
  withPaths(project, (path) => (paths.add(path), path));
  return [...paths];
}

/** Where the structure that an .alm names may lie beside it, the likeliest first. Nowhere for any other file. */
export function companionsOf(path: string, bytes: Uint8Array): string[] {
  try {
    const name = structureNamedBy(bytes, path);
    return name === undefined ? [] : structuresBeside(path, name);
  } catch {
    // A damaged .alm is reported when the inputs are checked.
    return [];
  }
}

/** The names of those `files` that are neither among the `paths` nor the structure of an .alm that is. */
export function unusedAmong(files: readonly NamedBytes[], paths: readonly string[]): string[] {
  const named = new Set(paths.map(baseName));
  const companions = files.flatMap(({ name, bytes }) => (named.has(baseName(name)) ? companionsOf(name, bytes) : []));
  return files.map(({ name }) => name).filter((name) => !named.has(baseName(name)) && !companions.includes(name));
}
