// The connection to the host, made once before anything is drawn.
import { create } from 'zustand';
import { connectHost, type Host } from '../host';

export let host: Host;

/** Only a browser can lose its host. */
export const useConnection = create(() => ({ connected: true }));

export async function connect(): Promise<void> {
  host = await connectHost();
}
