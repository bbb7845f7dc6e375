// What `import … from 'rigidsas'` gives. All of it is promised, and docs/api.md describes it.
export { isUserError } from '../core/errors';
export type { Summary } from '../core/formats/project/summary';
export type { Project } from '../core/model/settings';
export type { NewProjectOptions } from '../core/setup/new-project';
export { createProject, loadProject, oligomers, runProject } from './api/projects';
export type {
  CreatedProject,
  LoadedProject,
  OligomerOptions,
  RunOptions,
  RunProgress,
  RunResult,
} from './api/projects';
export { fitStructure, inspect, rank, refine } from './api/structures';
export type { FitOptions, Inspected, RankResult, RefineOptions, StructureFit } from './api/structures';
export type { OligomerComparison } from './oligomers';
