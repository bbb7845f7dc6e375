// Small pieces that say how things stand. None relies on colour alone.
import { CircleAlert, CircleCheck, Info, LoaderCircle, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

export type Tone = 'info' | 'good' | 'warning' | 'error';

export const TONE_ICONS: Record<Tone, LucideIcon> = {
  info: Info,
  good: CircleCheck,
  warning: TriangleAlert,
  error: CircleAlert,
};

interface NoticeProps {
  tone: Tone;
  children: ReactNode;
  /** A line of text under a field, rather than a box. */
  inline?: boolean;
  actions?: ReactNode;
}

export function Notice({ tone, children, inline, actions }: NoticeProps) {
  const Icon = TONE_ICONS[tone];
  return (
    <div className={`notice ${tone} ${inline ? 'inline' : ''}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon size={inline ? 14 : 16} aria-hidden />
      <div className="notice-text">{children}</div>
      {actions}
    </div>
  );
}

export function Badge({ tone, children }: { tone: Tone; children: ReactNode }) {
  const Icon = TONE_ICONS[tone];
  return (
    <span className={`badge ${tone}`}>
      <Icon size={13} aria-hidden />
      {children}
    </span>
  );
}

interface PlaceholderProps {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
  actions?: ReactNode;
}

export function Placeholder({ icon: Icon, title, children, actions }: PlaceholderProps) {
  return (
    <div className="placeholder">
      <Icon size={28} strokeWidth={1.5} aria-hidden />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}

/** With `cover`, it is centred over its parent. */
export function Spinner({ label, cover }: { label: string; cover?: boolean }) {
  return (
    <span className={`spinner ${cover ? 'cover' : ''}`} role="status">
      <LoaderCircle size={15} aria-hidden />
      {label}
    </span>
  );
}
