// Takes files dropped anywhere on the screen, and says so while they hover.
import { FileDown } from 'lucide-react';
import { useFileDrop } from './files';

export function DropOverlay({ label, onDrop }: { label: string; onDrop(files: Promise<File[]>): void }) {
  if (!useFileDrop(onDrop)) return null;
  return (
    <div className="drop-overlay">
      <FileDown size={32} strokeWidth={1.5} aria-hidden />
      {label}
    </div>
  );
}
