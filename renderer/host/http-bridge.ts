// Carries calls to `rigidsas serve`.
import { decode, encode, HTTP, type Bridge, type Reply } from '../../core/api/wire';

const TOKEN_KEY = 'rigidsas-token';
const RETRY_MS = 2000;
const UNREACHABLE =
  'RigidSAS cannot reach its server. Check that "rigidsas serve" is still running, and the SSH tunnel if there is one.';

/** The printed address ends in #token=…. It is kept for reloads and new tabs, and taken out of the address bar. */
function takeToken(): string {
  const given = /^#token=([\w-]+)$/.exec(location.hash)?.[1];
  if (given) {
    localStorage.setItem(TOKEN_KEY, given);
    history.replaceState(null, '', location.pathname + location.search);
  }
  return localStorage.getItem(TOKEN_KEY) ?? '';
}

export function httpBridge(): Bridge {
  const page = crypto.randomUUID();
  takeToken();
  // Pasting the address of a restarted server changes only the fragment, which reloads nothing.
  addEventListener('hashchange', () => location.hash.startsWith('#token=') && location.reload());
  const post = (path: string, body?: BodyInit) =>
    fetch(path, { method: 'POST', body, headers: { [HTTP.tokenHeader]: takeToken(), [HTTP.pageHeader]: page } });

  return {
    async call(name, args) {
      try {
        const response = await post(HTTP.call + name, new Blob([encode(args)]));
        if (!response.ok) return { error: await response.text(), isUserError: true };
        return decode(new Uint8Array(await response.arrayBuffer())) as Reply;
      } catch {
        return { error: UNREACHABLE, isUserError: true };
      }
    },
    // While this request is open, the server knows that the page's runs are alive.
    async listen(listener) {
      for (let lost = false; ; lost = true) {
        const response = await post(HTTP.presence).catch(() => undefined);
        if (response?.ok) {
          if (lost) listener({ type: 'connection', connected: true });
          await response.text().catch(() => undefined);
          listener({ type: 'connection', connected: false });
        }
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    },
  };
}
