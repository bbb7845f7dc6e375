// Carries calls to `rigidsas serve`.
import type { HostEvent } from '../../core/api/types';
import { decode, encode, HTTP, type Bridge, type Reply } from '../../core/api/wire';

const TOKEN_KEY = 'rigidsas-token';
const RETRY_MS = 2000;
/** A run outlasts a break in the connection of about a minute. Writing a file twice does no harm. */
const WRITE_ATTEMPTS = 30;
const UNREACHABLE =
  'RigidSAS cannot reach its server. Check that "rigidsas serve" is still running, and the SSH tunnel if there is one.';

const pause = () => new Promise((resolve) => setTimeout(resolve, RETRY_MS));

/** The token of the printed address is kept for reloads and new tabs, and taken out of the address bar. */
function keepToken(): void {
  const token = new URLSearchParams(location.search).get('token');
  if (!token) return;
  localStorage.setItem(TOKEN_KEY, token);
  history.replaceState(null, '', location.pathname + location.hash);
}

export function httpBridge(): Bridge {
  keepToken();
  const page = crypto.randomUUID();
  const post = (path: string, body?: Blob) => {
    const headers = { [HTTP.tokenHeader]: localStorage.getItem(TOKEN_KEY) ?? '', [HTTP.pageHeader]: page };
    return fetch(path, { method: 'POST', body, headers });
  };

  let tell: (event: HostEvent) => void = () => undefined;
  let isConnected = true;
  const note = (connected: boolean) => {
    if (connected !== isConnected) tell({ type: 'connection', connected });
    isConnected = connected;
  };

  // While this request is open, the server knows that the page's runs are alive. A browser allows a server only six
  // connections over all its tabs, so it is not opened before it is needed.
  let presence: Promise<never> | undefined;
  const stayPresent = async () => {
    for (; ; await pause()) {
      const response = await post(HTTP.presence).catch(() => undefined);
      if (response?.ok) note(true);
      await response?.text().catch(() => undefined);
      note(false);
    }
  };

  return {
    listen: (listener) => void (tell = listener),
    async call(name, args) {
      if (name === 'beginRun' || name === 'resumeRun') presence ??= stayPresent();
      const body = new Blob([encode(args)]);
      for (let attempts = name === 'writeRunFile' ? WRITE_ATTEMPTS : 1; ; await pause()) {
        try {
          const response = await post(HTTP.call + name, body);
          // A server that was started again refuses the old token.
          note(response.status !== 403);
          if (!response.ok) return { error: await response.text(), isUserError: true };
          return decode(new Uint8Array(await response.arrayBuffer())) as Reply;
        } catch {
          note(false);
          presence ??= stayPresent();
          if (--attempts === 0) return { error: UNREACHABLE, isUserError: true };
        }
      }
    },
  };
}
