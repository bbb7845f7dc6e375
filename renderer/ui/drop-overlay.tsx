// Takes files dropped anywhere on the screen, and says so while they hover.
import { FileDown } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { UserError } from '../../core/errors';
import { droppedFolders } from './files';

const MOST_IN_FOLDER = 5000;

/** Adds every file below a folder to `files`, each named by its path within the folder. */
async function collect(folder: FileSystemDirectoryEntry, prefix: string, files: File[]): Promise<File[]> {
  const reader = folder.createReader();
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (batch.length === 0) return files;
    for (const entry of batch.filter(({ name }) => !name.startsWith('.'))) {
      if (entry.isDirectory) {
        await collect(entry as FileSystemDirectoryEntry, `${prefix}${entry.name}/`, files);
        continue;
      }
      const file = await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));
      if (files.push(new File([file], prefix + file.name)) > MOST_IN_FOLDER) {
        throw new UserError(`That folder holds more than ${MOST_IN_FOLDER} files. Drop only those that you need.`);
      }
    }
  }
}

const byName = (files: File[]): File[] => files.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));

async function droppedFiles(transfer: DataTransfer, namesFolders: boolean): Promise<File[]> {
  const items = [...transfer.items].filter((item) => item.kind === 'file');
  const found = items.map(async (item) => {
    const entry = item.webkitGetAsEntry();
    if (!entry?.isDirectory) return [item.getAsFile()!];
    const files = await collect(entry as FileSystemDirectoryEntry, namesFolders ? `${entry.name}/` : '', []);
    if (!namesFolders) for (const file of files) droppedFolders.set(file, entry.name);
    return byName(files);
  });
  return (await Promise.all(found)).flat();
}

export interface DropProps {
  label: string;
  /** Whether the name of a file from a dropped folder starts with that folder's. */
  namesFolders?: boolean;
  onDrop(files: Promise<File[]>): void;
}

/** While a dialog is open, only an overlay within it takes files. */
export function DropOverlay({ label, namesFolders = false, onDrop }: DropProps) {
  const overlay = useRef<HTMLDivElement>(null);
  const [depth, setDepth] = useState(0);
  const drop = useEffectEvent((transfer: DataTransfer) => onDrop(droppedFiles(transfer, namesFolders)));
  useEffect(() => {
    const controller = new AbortController();
    const on = (type: 'dragenter' | 'dragleave' | 'dragover' | 'drop', act: (transfer: DataTransfer) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        act(event.dataTransfer);
      };
      addEventListener(type, listener, { signal: controller.signal });
    };
    const isInFront = (): boolean => overlay.current?.closest('dialog') === document.querySelector('dialog[open]');
    on('dragover', (transfer) => {
      if (document.querySelector('dialog[open]:not(:has(.drop-overlay))')) transfer.dropEffect = 'none';
    });
    on('dragenter', () => isInFront() && setDepth((old) => old + 1));
    on('dragleave', () => setDepth((old) => Math.max(0, old - 1)));
    on('drop', (transfer) => {
      setDepth(0);
      if (isInFront()) drop(transfer);
    });
    return () => controller.abort();
  }, []);
  return (
    <div ref={overlay} className="drop-overlay" hidden={depth === 0}>
      <FileDown size={32} strokeWidth={1.5} aria-hidden />
      {label}
    </div>
  );
}
