import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { scripts, version } from '../../package.json';
import { succeeds } from '../cli/search-support';
import { ROOT } from '../support/requirements';
import { PAGES } from './pages';

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
const everywhere = (pattern) =>
  Object.values(PAGES).flatMap((text) => [...text.matchAll(pattern)].map(([, one]) => one));

it('links only to files and headings that exist', () => {
  const broken = Object.entries(PAGES).flatMap(([page, text]) =>
    [...text.matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const exists = existsSync(join(ROOT, target)) && (!anchor || anchorsOf(PAGES[target]).includes(anchor));
      return exists ? [] : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

it('names only scripts and source files that exist, and the present version', () => {
  expect(everywhere(/npm run ([\w:]+)/g).filter((name) => !(name in scripts))).toEqual([]);
  const paths = everywhere(/`((?:core|scripts|test|bench|shaders|\.ci|\.github)\/[\w./-]*)`/g);
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
  expect(PAGES['README.md']).toContain(`version ${version}`);
});

it('names only options that some command has', async () => {
  const commands = ['new', 'run', 'fit', 'oligomers', 'submit', 'serve', 'sasref'];
  const help = (await Promise.all(commands.map((command) => succeeds(command, '--help')))).join(' ');
  const ofOthers = /docs\/(install|gpu|accuracy|performance|architecture)/;
  const options = Object.entries(PAGES).flatMap(([page, text]) =>
    ofOthers.test(page) ? [] : (text.match(/(?<=[` ])--[a-z][a-z\d-]+/g) ?? []),
  );
  expect(options.length).toBeGreaterThan(20);
  expect(options.filter((option) => !help.includes(option))).toEqual([]);
});
