// `rigidsas oligomers`: a saved search in each symmetry, and one table of them.
import { relative } from 'node:path';
import { candidatesFor, checkAnySymmetry, inSymmetry } from '../core/analysis/oligomers';
import { oligomerFinding, oligomerResult, rankOligomers, type OligomerResult } from '../core/analysis/oligomers';
import { isSettled } from '../core/model/freedom';
import type { Project } from '../core/model/settings';
import { table } from '../core/run/describe';
import type { ReadFile } from '../core/run/load/file-cache';
import { loadInputs } from '../core/run/load/load-inputs';
import { runProject } from '../core/run/run-project';
import { listed, tenths } from '../core/wording';
import { releaseRun } from '../main/store/run-claim';
import { createRunFolder } from '../main/store/runs';
import { openProject } from './files';
import { interruptibly } from './interruptible';
import { withSearchFlags, type SearchFlags } from './options';
import { nodePlatform } from './platform';
import { writerIn } from './run-folder';

interface Flags extends SearchFlags {
  symmetries?: string[];
  json?: boolean;
}

export interface OligomerComparison {
  /** By the curve, where no symmetries were named. */
  massKDa?: number;
  /** The best first, each with the folder of its search. */
  oligomers: (OligomerResult & { folder: string; competitive: boolean })[];
  /** Absent if the comparison was stopped. `oligomers` then has those that were finished. */
  finding?: string;
}

interface Opened {
  readonly project: Project;
  readonly folder: string;
  readonly read: ReadFile;
}

export async function searchSymmetries(
  { project, folder: home, read }: Opened,
  { symmetries: asked, ...flags }: Omit<Flags, 'json'>,
  { signal, say = () => {} }: { signal?: AbortSignal; say?: (line: string) => void },
): Promise<OligomerComparison> {
  checkAnySymmetry(project);
  const candidates = asked ? undefined : candidatesFor(await loadInputs(project, read));
  const named = [...new Set(asked)];
  // One symmetry alone would be compared with nothing.
  const symmetries = candidates?.compared ?? (named.length > 1 ? named : [...new Set([project.symmetry, ...named])]);
  if (candidates)
    say(
      `The curve shows about ${candidates.massKDa.toFixed(0)} kDa, and one copy of the subunits has ${candidates.unitKDa.toFixed(1)} kDa. That allows ${listed(candidates.symmetries)}. The project has ${project.symmetry}.`,
    );
  const results: (OligomerResult & { folder: string })[] = [];
  for (const symmetry of symmetries) {
    say(`Searching in ${symmetry}…`);
    const inputs = await loadInputs(withSearchFlags(inSymmetry(project, symmetry), flags), read);
    const folder = await createRunFolder(home);
    const summary = await runProject(inputs, nodePlatform(), { signal, write: writerIn(folder) }).finally(() =>
      releaseRun(folder),
    );
    if (summary.stop.reason === 'interrupted')
      return { massKDa: candidates?.massKDa, oligomers: rankOligomers(results) };
    results.push({ ...oligomerResult(summary), folder });
  }
  const oligomers = rankOligomers(results);
  return { massKDa: candidates?.massKDa, oligomers, finding: oligomerFinding(oligomers) };
}

export async function compareOligomers(path: string, { json, ...flags }: Flags): Promise<void> {
  const opened = await openProject(path);
  const [{ project, folder: home }, say] = [opened, json ? console.error : console.log];
  const comparison = await interruptibly(({ signal }) => searchSymmetries(opened, flags, { signal, say }));
  const { oligomers, finding } = comparison;
  if (!finding) return say(`Stopped. The searches so far are saved in ${home}.`);
  if (json) return console.log(JSON.stringify(comparison));
  const rows = oligomers.map(({ symmetry, copies, chi2, interfaceScore = 0, verdict, folder, competitive }) => [
    `${competitive ? '*' : ' '} ${symmetry}`,
    ...[`${copies}`, chi2.toFixed(2), tenths(interfaceScore), verdict, relative(home, folder)],
  ]);
  const heads = ['  Symmetry', 'Copies', 'Least χ²', 'Interface/kT', 'Verdict', 'Search'];
  console.log(['', ...table([heads, ...rows]), '* As good as the best.', '', finding].join('\n'));
  const [{ symmetry }] = oligomers;
  if (!isSettled({ ...project, symmetry }))
    console.log(
      `These searches were quick. ${symmetry === project.symmetry ? `Keep ${symmetry}` : `Set "symmetry" to "${symmetry}"`}, and run the project in full.`,
    );
}
