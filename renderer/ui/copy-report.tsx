// A button that copies a text, and shows it where the clipboard is denied.
import { Check, Copy } from 'lucide-react';
import { useState } from 'react';
import { Button } from './button';

export function CopyReport({ text }: { text: string }) {
  const [outcome, setOutcome] = useState<'copied' | 'refused'>();
  const copy = () =>
    navigator.clipboard.writeText(text).then(
      () => setOutcome('copied'),
      () => setOutcome('refused'),
    );
  return (
    <div>
      <Button icon={outcome === 'copied' ? Check : Copy} onClick={copy}>
        {outcome === 'copied' ? 'Copied' : 'Copy as text for a report'}
      </Button>
      {outcome === 'refused' && <pre className="small">{text}</pre>}
    </div>
  );
}
