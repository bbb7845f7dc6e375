// How each kind of verdict, and each state of a run, is named and marked.
import type { RunEntry } from '../../core/api/types';
import type { Verdict } from '../../core/formats/project/summary';
import { askedSampler } from '../../core/model/plan';
import type { Project } from '../../core/model/settings';
import type { Tone } from '../ui/feedback';

interface Mark {
  readonly tone: Tone;
  readonly text: string;
}

const VERDICTS: Record<Verdict['kind'], Mark> = {
  unique: { tone: 'good', text: 'One solution' },
  ambiguous: { tone: 'warning', text: 'Ambiguous' },
  'no-fit': { tone: 'error', text: 'No good fit' },
  undecided: { tone: 'info', text: 'Undecided' },
};

/** A refinement does not set out to decide anything. */
export function verdictMark(kind: Verdict['kind'], settings: Pick<Project, 'search'>, bends = false): Mark {
  return kind === 'undecided' && (bends || askedSampler(settings).kind === 'local')
    ? { tone: 'info', text: 'Refined' }
    : VERDICTS[kind];
}

export function markOf({ state, result }: RunEntry): Mark {
  if (state === 'running') return { tone: 'info', text: 'Running' };
  if (state === 'interrupted') return { tone: 'info', text: 'Stopped' };
  if (state === 'crashed') return { tone: 'warning', text: 'Cut short' };
  return result ? verdictMark(result.verdict, result, result.bends) : { tone: 'error', text: 'Unreadable' };
}
