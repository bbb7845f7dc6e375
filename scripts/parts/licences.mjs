// The licences of the packages whose code is in dist/. They ship with the app and with the command.
import { build } from 'esbuild';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { root } from '../bundle.mjs';

const ENTRIES = ['cli/*.ts', 'main/electron/*.ts', 'renderer/main.tsx', 'renderer/**/*-worker.ts'];
/** No import shows that its standard library is compiled into the kernel. */
const COMPILER = 'node_modules/assemblyscript';
/** It is a bundle itself, and ends with the notices of the libraries in it. */
const PLOTLY = /plotly\.js-dist[/\\]plotly\.js$/;
const RULE = `\n\n${'='.repeat(80)}\n`;

async function bundledFiles() {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ENTRIES,
    outdir: 'dist',
    write: false,
    metafile: true,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    logLevel: 'error',
    external: ['electron', 'webgpu', '*?raw', '*?url', '*.svg', '*.woff2'],
    plugins: [{ name: 'unread', setup: (bundler) => bundler.onLoad({ filter: PLOTLY }, () => ({ contents: '' })) }],
  });
  return Object.keys(metafile.inputs);
}

async function noticeOf(folder) {
  const read = (name) => readFile(join(folder, name), 'utf8');
  const { name, version, license, author } = JSON.parse(await read('package.json'));
  const files = (await readdir(folder)).filter((file) => /^(licen[sc]e|copying|notice)/i.test(file));
  const texts = await Promise.all(files.map(read));
  if (!license && texts.length === 0) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  if (texts.length === 0) texts.push(`By ${author?.name ?? author ?? 'its authors'}. It comes with no licence file.`);
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...texts.map((text) => text.trim())].join('\n\n');
}

export default async function buildLicences() {
  const files = await bundledFiles();
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = await Promise.all([...folders, COMPILER].map((folder) => noticeOf(resolve(root, folder))));
  const plotly = await readFile(resolve(root, files.find(PLOTLY.test, PLOTLY)), 'utf8');
  const inner = /^\/\*! Bundled license information:[^]*?^\*\//m.exec(plotly)?.[0];
  if (inner) notices.push(`plotly.js-dist: the libraries within it\n\n${inner}`);
  const text = ['RigidSAS contains the following software, each under its own licence.', ...notices.sort()].join(RULE);
  await writeFile(join(root, 'dist/THIRD-PARTY-LICENCES.txt'), `${text}\n`);
}
