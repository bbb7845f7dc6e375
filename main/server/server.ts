// The host for browsers: the built GUI and the API, on loopback only.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { decode, encode, HTTP } from '../../core/api/wire';
import { UserError } from '../../core/errors';
import { LIMITS, MEGABYTE, megabytes } from '../../core/model/limits';
import { plainText, readAsset, SECURITY_HEADERS, type Asset } from '../api/assets';
import { createSession, type HostHandlers, type Session, type StoreOptions } from '../api/session';
import { bundled } from '../bundled';
import { codeOf } from '../store/disk-errors';
import { createGate } from './gate';

export interface ServerOptions extends StoreOptions {
  /** 0 takes any free one. */
  readonly port: number;
  /** The folder of the built GUI. The bundled one by default. */
  readonly renderer?: string;
  readonly initialProject?: string;
}

export interface Server {
  /** The address to open, with its token. */
  readonly url: string;
  close(): Promise<void>;
}

interface Page {
  readonly session: Session;
  /** How many of its requests for presence are open. Undefined before the first. */
  presences?: number;
}

/** A page that is back after a break shows its presence within this time. */
const RETURN_MS = 5000;

const releaseIfGone = async ({ session, presences }: Page) => presences === 0 && session.release();

const UNREADABLE = plainText(400, 'The request cannot be read.');

async function answerCall(session: Session, name: string, request: IncomingMessage): Promise<Asset> {
  if (!(Number(request.headers['content-length']) <= LIMITS.archiveBytes + MEGABYTE)) {
    return plainText(413, `That is more than ${megabytes(LIMITS.archiveBytes)} at once. Send fewer or smaller files.`);
  }
  let args;
  try {
    args = decode(await buffer(request));
  } catch {
    return UNREADABLE;
  }
  const body = encode(await session.answer(name, args));
  return { status: 200, headers: { ...SECURITY_HEADERS, 'content-type': 'application/octet-stream' }, body };
}

export async function startServer(options: ServerOptions): Promise<Server> {
  const { library, port: wanted, renderer = bundled('renderer') } = options;
  const server = createServer().listen(wanted, '127.0.0.1');
  await once(server, 'listening').catch((error) => {
    const cause = { EADDRINUSE: 'is in use', EACCES: 'is reserved' }[codeOf(error)];
    throw cause ? new UserError(`Port ${wanted} ${cause}. Choose another with --port, or 0 for any.`) : error;
  });
  const { port } = server.address() as AddressInfo;
  const gate = createGate(port);

  const toShow = [options.initialProject];
  const host: HostHandlers = {
    hostInfo: async () => ({ kind: 'browser', library, initialProject: toShow.pop() }),
  };
  const pages = new Map<string, Page>();

  async function route(request: IncomingMessage, response: ServerResponse): Promise<Asset | undefined> {
    const [target, base] = [request.url ?? '/', 'http://localhost'];
    if (!URL.canParse(target, base)) return UNREADABLE;
    const url = new URL(target, base);
    const refusal = gate.refusal(request, url);
    if (refusal) return plainText(403, refusal);
    if (request.method === 'GET' || request.method === 'HEAD') {
      if (url.searchParams.has('token')) response.setHeader('set-cookie', gate.cookie);
      return readAsset(renderer, url.pathname);
    }
    const isCall = url.pathname.startsWith(HTTP.call);
    if (request.method !== 'POST' || !(isCall || url.pathname === HTTP.presence)) return plainText(404, 'Not found.');
    const name = String(request.headers[HTTP.pageHeader]);
    const page = pages.get(name) ?? { session: createSession(options, host) };
    pages.set(name, page);
    if (isCall) {
      const answer = await answerCall(page.session, url.pathname.slice(HTTP.call.length), request);
      // A write that was on its way when the page went has claimed its run again, and nobody would end that.
      if (page.presences === 0) setTimeout(releaseIfGone, RETURN_MS, page).unref();
      return answer;
    }
    request.resume();
    page.presences = (page.presences ?? 0) + 1;
    response.once('close', () => (page.presences!--, releaseIfGone(page)));
    response.writeHead(200, SECURITY_HEADERS).flushHeaders();
    return undefined;
  }

  server.on('request', async (request, response) => {
    const asset = await route(request, response).catch((error) => {
      console.error(error);
      return plainText(500, 'The server failed. The terminal that runs "rigidsas serve" shows why.');
    });
    if (asset) response.writeHead(asset.status, asset.headers).end(asset.body);
  });
  return {
    url: `http://127.0.0.1:${port}/?token=${gate.token}`,
    async close() {
      server.close().closeAllConnections();
      await Promise.all([...pages.values()].map(({ session }) => session.release()));
    },
  };
}
