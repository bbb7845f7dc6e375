// Projects that do not describe their sample. They were listed before any was searched.
import type { Project } from '../core/model/settings';

export interface WrongProject {
  readonly name: string;
  /** In ../shared. */
  readonly folder: string;
  readonly edit: (project: Project) => Project;
}

const nameOf = (folder: string): string => folder.split('/').at(-1)!;

const withCurveOf = ([folder, other]: string[]): WrongProject => ({
  name: `${nameOf(folder)}-curve-of-${nameOf(other)}`,
  folder,
  edit: (project) => ({
    ...project,
    curves: [{ ...project.curves[0], file: `${'../'.repeat(folder.split('/').length)}${other}/complex.dat` }],
  }),
});

const inSymmetry = ([folder, symmetry]: string[]): WrongProject => ({
  name: `${nameOf(folder)}-in-${symmetry}`,
  folder,
  edit: (project) => ({ ...project, symmetry }),
});

/** The last subunit is the smallest, and so the hardest to miss. */
const withoutLast = (name: string): WrongProject => ({
  name: `${name}-without-one`,
  folder: `assemblies/${name}`,
  edit: (project) => ({ ...project, subunits: project.subunits.slice(0, -1) }),
});

/** Every fifth pair, with the next one's curve. */
const PAIRS = '1AHW 1AVX, 1DQJ 1E6E, 1F34 1FFW, 1KXQ 1M27, 1R0R 1SBB, 1VFB 1WEJ, 2AJF 2FJU, 2I25 2J0T';

export const WRONG_PROJECTS: Record<string, WrongProject[]> = {
  "Another protein's curve": [
    ...PAIRS.split(', ').map((two) => two.split(' ').map((name) => `docking/cases/${name}`)),
    ['oligomers/nup145', 'cases/main-protease'],
    ['cases/main-protease', 'cases/beta-clamp'],
  ].map(withCurveOf),
  // The first five have the right number of copies, and so the right mass.
  'A wrong symmetry': [
    ['cases/glucose-isomerase', 'P4'],
    ['oligomers/paaz', 'P6'],
    ['assemblies/1ROZ', 'P4'],
    ['assemblies/1H1T', 'P6'],
    ['assemblies/3NGK', 'P32'],
    ['oligomers/aldolase', 'P3'],
    ['cases/beta-clamp', 'P3'],
    ['cases/achbp', 'P6'],
    ['assemblies/2CI2', 'P5'],
    ['assemblies/2J5K', 'P2'],
  ].map(inSymmetry),
  'A missing subunit': '1JRH 3AAA 3SE3 4B0M 4K71 2D9Q 1YJD 1DAN 1DVF 4JGH'.split(' ').map(withoutLast),
};
