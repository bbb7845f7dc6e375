// Cards, folds, lists of facts and tables.
import { ChevronRight } from 'lucide-react';
import { useId, useState, type ReactNode } from 'react';
import { explained } from './help';

interface CardProps {
  title: ReactNode;
  /** A remark at the end of its heading. */
  note?: string | false;
  tools?: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Card({ title, note, tools, className = '', children }: CardProps) {
  const id = useId();
  return (
    <section className={`card ${className}`} aria-labelledby={id}>
      <div className="card-head">
        <h2 id={id}>{title}</h2>
        {note && <span className="card-note clip muted small">{note}</span>}
        {tools && <div className="row">{tools}</div>}
      </div>
      {children}
    </section>
  );
}

interface FoldProps {
  title: ReactNode;
  /** Holds it open, as when a problem lies inside. */
  forced?: boolean;
  children: ReactNode;
}

/** Its content is made only while it is open. */
export function Fold({ title, forced = false, children }: FoldProps) {
  const [open, setOpen] = useState(forced);
  if (forced && !open) setOpen(true);
  return (
    <div className="fold">
      <button type="button" className="fold-title" aria-expanded={open} onClick={() => setOpen(!open)}>
        <ChevronRight size={14} aria-hidden />
        {title}
      </button>
      {open && <div className="fold-body">{children}</div>}
    </div>
  );
}

export type Fact = [name: string, value: ReactNode, help?: string];

export function Facts({ facts }: { facts: Fact[] }) {
  return (
    <dl className="facts">
      {facts.map(([name, value, help]) => (
        <div key={name}>
          <dt>{help ? explained(name, help) : name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A table that scrolls within its box. An empty heading is for a column of buttons. */
export function Table({ label, heads, children }: { label: string; heads: ReactNode[]; children: ReactNode }) {
  return (
    <div className="table-box" tabIndex={0} role="group" aria-label={label}>
      <table>
        <thead>
          <tr>{heads.map((head, i) => (head ? <th key={i}>{head}</th> : <td key={i} />))}</tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}
