// The settings for going on from a past run.
import type { ModelSummary, Summary } from '../../core/formats/project/summary';
import type { Project } from '../../core/model/settings';

/** A model, or a state of an ensemble. */
export type Placed = Pick<ModelSummary, 'file' | 'poses'>;

/** The same seed on the same back end, which gives the same result. */
export function repeated({ project, backend, seed }: Summary): Project {
  return { ...project, search: { ...project.search, seed, backend } };
}

/** The run's settings with a fresh seed, and with its subunits starting where a model has them, if one is given. */
export function reseeded({ project }: Summary, model?: Placed): Project {
  const subunits = project.subunits.map((subunit, i) => ({ ...subunit, ...(model?.poses[i] as object | undefined) }));
  return { ...project, subunits, search: { ...project.search, seed: undefined } };
}

export function refined(summary: Summary, model: Placed): Project {
  const project = reseeded(summary, model);
  return { ...project, search: { ...project.search, strategy: 'auto', effort: 'refine', runs: undefined } };
}
