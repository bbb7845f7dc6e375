// The pages of the manual, and the commands in them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/requirements';

const names = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
export const PAGES = Object.fromEntries(
  ['README.md', ...names.map((name) => `docs/${name}`)].map((page) => [page, readFileSync(join(ROOT, page), 'utf8')]),
);

/** The lines of a page's shell blocks, without their comments. */
export const commandsIn = (page) =>
  [...PAGES[page].matchAll(/```sh\n(.*?)\n```/gs)].flatMap(([, block]) =>
    block.split('\n').map((line) => line.replace(/\s+#.*/, '')),
  );
