// The connection to the host, made once before anything is drawn.
import { connectHost, type Host } from '../host';

export let host: Host;

export async function connect(): Promise<void> {
  host = await connectHost();
}
