// Dropped files about which the user is still to be asked.
import { create } from 'zustand';
import type { NamedBytes } from '../../core/formats/names';

export interface Restraints {
  readonly kind: 'contacts' | 'crossLinks';
  readonly file: string;
}

/** All are paths within the project. */
interface Dropped {
  /** The structures whose domains are to be shown, in turn. */
  readonly domains: readonly string[];
  /** Those that would replace the project's, to be asked about in turn. */
  readonly restraints: readonly Restraints[];
}

const NONE: Dropped = { domains: [], restraints: [] };
const useStore = create<Record<string, Dropped | undefined>>(() => ({}));

export const droppedOn = (id: string): Dropped => useStore.getState()[id] ?? NONE;
export const useDropped = (id: string): Dropped => useStore((all) => all[id] ?? NONE);

export function noteDropped(id: string, change: Partial<Dropped>): void {
  useStore.setState({ [id]: { ...droppedOn(id), ...change } });
}

export function showDomains(id: string, file: string): void {
  noteDropped(id, { domains: [...new Set([...droppedOn(id).domains, file])] });
}

/** While `files` is set, a control file is being imported as a new project. */
export const useImport = create<{ answers?: NamedBytes; files?: NamedBytes[] }>(() => ({}));
