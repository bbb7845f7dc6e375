// What the run amounts to, before any number.
import { sentencesOf } from '../../core/formats/project/summary';
import { withFileNames } from '../../core/model/diagnostics/terms';
import { counted } from '../../core/wording';
import { FORM_TERMS, inFormWords } from '../forms/form-words';
import { Notice, TONE_ICONS } from '../ui/feedback';
import { Fold } from '../ui/layout';
import { CauseActions } from './cause-actions';
import type { Result } from './run-files';
import { verdictMark } from './verdicts';

const showTellingPairs = (): void => document.querySelector('.telling')!.scrollIntoView({ block: 'center' });

/** The details are folded away, with the warnings. An older verdict has no sentences but those, so its general ones show. */
export function VerdictCard({ result }: { result: Result }) {
  const { summary } = result;
  const { verdict, curves, project } = summary;
  const files = [...project.curves, ...project.subunits].map(({ file }) => file);
  const named = (text: string): string => withFileNames(text, files, FORM_TERMS);
  const warnings = summary.diagnostics?.map(inFormWords) ?? summary.warnings.map(named);
  const { tone } = verdictMark(verdict.kind, project);
  const Icon = TONE_ICONS[tone];
  const [headline, ...sentences] = sentencesOf(verdict);
  const promoted = sentences.length > 0 ? 0 : verdict.details.length - curves.length;
  const title =
    warnings.length > 0 ? (
      <span className="warning toned">Details and {counted(warnings.length, 'warning')}</span>
    ) : (
      'Details'
    );
  return (
    <section className={`verdict ${tone}`} aria-label="Verdict">
      <Icon size={22} aria-hidden />
      <h2>{headline}</h2>
      <p>
        {[...sentences, ...verdict.details.slice(0, promoted)].map(named).join(' ')}{' '}
        {verdict.tellingPairs.length > 0 && (
          <button type="button" className="link" onClick={showTellingPairs}>
            What would tell them apart?
          </button>
        )}
      </p>
      <CauseActions result={result} />
      <Fold title={title}>
        <div className="problems">
          {warnings.map((text, i) => (
            <Notice key={i} tone="warning" inline>
              {text}
            </Notice>
          ))}
          <ul>
            {verdict.details.slice(promoted).map((text, i) => (
              <li key={i}>{named(text)}</li>
            ))}
          </ul>
        </div>
      </Fold>
    </section>
  );
}
