// The connection to the host, made once before anything is drawn.
import { connectHost, type Host } from '../host';

export let host: Host;

export async function connect(): Promise<void> {
  host = await connectHost();
}

/** Offers a file to the user, under a name that any file system accepts. */
export async function saveAs(name: string, content: string | Uint8Array | Blob): Promise<void> {
  const bytes = new Uint8Array(await new Blob([content as BlobPart]).arrayBuffer());
  await host.saveFile({ name: name.replace(/[\\/:*?"<>|\p{Cc}]+/gu, '_').slice(-200), bytes });
}
