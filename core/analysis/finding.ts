// What a search has found, and the form in which a verdict's first question is answered.
import type { Summary, Verdict } from '../formats/project/summary';
import type { Planned } from '../model/plan';
import type { ScoredModel } from '../search/score';
import type { Diagnosed, ModelDiagnosis } from './diagnose-model';
import type { Distributed } from './distribution';
import type { Ensembles } from './ensemble';
import type { Ranking } from './rank-models';
import type { Refinement } from './refinement';

export interface Searched {
  readonly inputs: Planned;
  readonly ranking: Ranking;
  readonly stop: Summary['stop'];
  /** All the runs that were finished, the calibration run included. */
  readonly runs: number;
  readonly evaluations: number;
  /** Where more than one state was tried. */
  readonly ensembles?: Ensembles;
  /** With links. */
  readonly distribution?: Distributed;
  /** Of a structure that bends. */
  readonly refinement?: Refinement;
  /** Of a short annealing: what it began with, and how far the first model lies from that, in Å. */
  readonly start?: ScoredModel & { readonly rmsd: number };
  readonly diagnose: (model: Diagnosed) => ModelDiagnosis;
}

export type Finding = Required<Pick<Verdict, 'kind' | 'headline' | 'advice' | 'details'>>;

export const found = (kind: Finding['kind'], headline: string, advice: string, ...details: string[]): Finding => ({
  kind,
  headline,
  advice,
  details,
});

export const isNoFit = ({ diagnose }: Searched, model: Diagnosed): boolean => diagnose(model).grade === 'worse';
