// The files of the built GUI, with the headers that both hosts send.
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { pathWithin } from '../store/place';

/** Nothing comes from the network, and no text becomes code. Mol* and Plotly write styles inline. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "connect-src 'self' data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

export const SECURITY_HEADERS = {
  'content-security-policy': POLICY.join('; '),
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.ico': 'image/x-icon',
  '.woff2': 'font/woff2',
};

export interface Asset {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly body: Uint8Array<ArrayBuffer> | string;
}

export function plainText(status: number, body: string): Asset {
  return { status, headers: { ...SECURITY_HEADERS, 'content-type': 'text/plain; charset=utf-8' }, body };
}

/** `pathname` is that of a URL, still percent-encoded. */
export async function readAsset(folder: string, pathname: string): Promise<Asset> {
  try {
    const path = join(folder, pathname === '/' ? 'index.html' : decodeURIComponent(pathname));
    if (pathWithin(folder, path) === undefined) return plainText(404, 'Not found.');
    const type = TYPES[extname(path)] ?? 'application/octet-stream';
    return { status: 200, headers: { ...SECURITY_HEADERS, 'content-type': type }, body: await readFile(path) };
  } catch {
    return plainText(404, pathname === '/' ? 'The GUI has not been built. Run "npm run build".' : 'Not found.');
  }
}
