// What the names of a prediction's files tell: which are its models and in what order, and which are of no use for modelling.
// They are those of AlphaFold 2 and 3, AlphaFold Server, ColabFold, Boltz, Chai, Protenix and OpenFold.
import { baseName, isStructureName, stemOf } from '../names';

export interface ModelName {
  /** The models of one prediction share these two. Some programs give no name of a job, or not to every model. */
  readonly folder: string;
  readonly job: string;
  /** The lowest is the best, or else the first. */
  readonly order: number;
  /** Only a prediction program names files so. */
  readonly isOfProgram: boolean;
}

/** In the order in which they are preferred. Each finds the job, and the model's number. */
const MODELS: readonly (readonly [pattern: RegExp, isOfProgram: boolean])[] = [
  [/^(.*)_relaxed_(?:.*_)?rank_(\d+)/, true],
  [/^(.*)_unrelaxed_(?:.*_)?rank_(\d+)/, true],
  [/^()ranked_(\d+)$/, true],
  [/^(.*?)_?(?<![a-z])relaxed_(?:.*_)?model_(\d+)/, true],
  [/^(.*?)_?unrelaxed_(?:.*_)?model_(\d+)/, true],
  [/^(.*)pred\.(?:model_idx_\d+\.)?rank_(\d+)$/, true],
  [/^(.*)pred\.model_idx_(\d+)$/, true],
  [/^(?!.*seed.\d+_sample)(.*)_model()$/, false],
  [/^(.*?)_?seed[-_]\d+_sample[-_](\d+)(?:_model)?$/, true],
  [/^(.*?)[-_. ]?(?:model|rank|ranked|sample)[-_. ]?(\d+)$/i, false],
];
const SAMPLE_FOLDER = /(?:seed-\d+_sample-(\d+)|seed_\d+(?:\/predictions)?)\/$/;
/** More than any prediction has of one kind of model. */
const MOST_MODELS = 1e6;

export const folderOf = (path: string): string => path.slice(0, -baseName(path).length).replaceAll('\\', '/');

export const isTemplate = (path: string): boolean => /(?:^|\/)(?:templates|msas?)(?:_\d+)?\/|_template_hit_/.test(path);

/** Undefined for a name that is not that of one model among several. */
export function modelNameOf(path: string): ModelName | undefined {
  if (!isStructureName(path)) return undefined;
  const inSample = SAMPLE_FOLDER.exec(folderOf(path));
  const folder = folderOf(path).replace(SAMPLE_FOLDER, '');
  // Earlier versions of AlphaFold 3 call every sample "model".
  const stem = inSample && stemOf(path) === 'model' ? `seed-0_sample-${inSample[1] ?? 0}` : stemOf(path);
  const kind = MODELS.findIndex(([pattern]) => pattern.test(stem));
  if (kind < 0) return undefined;
  const [, job, number] = MODELS[kind][0].exec(stem)!;
  return { folder, job, order: kind * MOST_MODELS + Number(number), isOfProgram: MODELS[kind][1] || !!inSample };
}

const SIDE_FILE =
  /\.(?:pkl|png|pdf|svg|html|md|log|sto|hhr|m8|a3m|bibtex|ya?ml|sh|tar|done\.txt)(?:\.gz)?$|^(?:log\.txt|config\.json|timings?\.json)$|ranking_|job_request|(?<!full)_data\.json$|summary_confidence|distogram|embeddings|^(?:pde|plddt)[._]/i;

/** Beside its models, such a file is a prediction's input, log, alignment, plot or table of scores. */
export const isSideFileName = (path: string): boolean => SIDE_FILE.test(baseName(path));
