// Who may talk to the server. Loopback alone is not enough: any web page can aim requests at it, and so can the
// machine's other users.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { HTTP } from '../../core/api/wire';

/** Any port, since a tunnel may end on another. A name other than these is a rebound one. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/;
const NO_TOKEN = 'Open RigidSAS by the whole address that "rigidsas serve" printed. It is new at each start.';

export interface Gate {
  readonly token: string;
  /** A Set-Cookie value that admits the page's files. */
  readonly cookie: string;
  /** Why a request is refused, if it is. */
  refusal(request: IncomingMessage, url: URL): string | undefined;
}

const hash = (text: string) => createHash('sha256').update(text).digest();
const matches = (given: unknown, secret: string) =>
  typeof given === 'string' && timingSafeEqual(hash(given), hash(secret));

export function createGate(port: number): Gate {
  const token = randomBytes(24).toString('base64url');
  // Browsers send a cookie to every port of a host, so it is a secret of its own, and opens no call.
  const pass = `rigidsas-${port}=${randomBytes(24).toString('base64url')}`;
  return {
    token,
    cookie: `${pass}; Path=/; HttpOnly; SameSite=Lax`,
    refusal({ headers }, url) {
      const { host = '', origin, cookie = '' } = headers;
      if (!LOOPBACK.test(host)) return 'RigidSAS answers only at 127.0.0.1 or localhost. From afar, use an SSH tunnel.';
      if (origin !== undefined && origin !== `http://${host}`) return 'RigidSAS answers only its own page.';
      const isAdmitted = url.pathname.startsWith('/api/')
        ? matches(headers[HTTP.tokenHeader], token)
        : matches(url.searchParams.get('token'), token) || cookie.split(/; */).some((given) => matches(given, pass));
      return isAdmitted ? undefined : NO_TOKEN;
    },
  };
}
