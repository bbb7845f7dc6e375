// How each kind of verdict, and each state of a run, is named and marked.
import type { RunEntry } from '../../core/api/types';
import { isRefinement } from '../../core/formats/project-schema';
import type { Verdict } from '../../core/formats/summary';
import type { Tone } from '../ui/feedback';

interface Mark {
  readonly tone: Tone;
  readonly text: string;
}

export const VERDICTS: Record<Verdict['kind'], Mark> = {
  unique: { tone: 'good', text: 'One solution' },
  ambiguous: { tone: 'warning', text: 'Ambiguous' },
  'no-fit': { tone: 'error', text: 'No good fit' },
  undecided: { tone: 'info', text: 'Undecided' },
};

export function markOf({ state, result }: RunEntry): Mark {
  if (state === 'running') return { tone: 'info', text: 'Running' };
  if (state === 'interrupted') return { tone: 'info', text: 'Stopped' };
  if (state === 'crashed') return { tone: 'warning', text: 'Cut short' };
  if (!result) return { tone: 'error', text: 'Unreadable' };
  // A refinement does not set out to decide anything.
  const refined = isRefinement(result) && result.verdict === 'undecided';
  return refined ? { tone: 'info', text: 'Refined' } : VERDICTS[result.verdict];
}
