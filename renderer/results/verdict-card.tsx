// What the run amounts to, before any number.
import type { Summary } from '../../core/formats/summary';
import { inFormWords } from '../forms/form-words';
import { Notice, TONE_ICONS } from '../ui/feedback';
import { count } from '../ui/format';
import { Fold } from '../ui/layout';
import { VERDICTS } from './verdicts';

export function VerdictCard({ summary: { verdict, warnings } }: { summary: Summary }) {
  const { tone } = VERDICTS[verdict.kind];
  const Icon = TONE_ICONS[tone];
  return (
    <section className={`verdict ${tone}`} aria-label="Verdict">
      <Icon size={22} aria-hidden />
      <div className="grow">
        <h2>{verdict.headline}</h2>
        <p>{verdict.details.map(inFormWords).join(' ')}</p>
        {warnings.length > 0 && (
          <Fold title={count(warnings.length, 'warning')}>
            <div className="problems">
              {warnings.map((warning, i) => (
                <Notice key={i} tone="warning" inline>
                  {inFormWords(warning)}
                </Notice>
              ))}
            </div>
          </Fold>
        )}
      </div>
    </section>
  );
}
