import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

const NODE = ['node:*', ...builtinModules.map((name) => `/${name}`)];
const folders = (...names) => names.map((name) => `../**/${name}/**`);
const forbid = (group, message, ...more) => ({
  'no-restricted-imports': ['error', { patterns: [{ group, message }, ...more] }],
});

/** The folders of core. Each imports only from those before it, and the files at core's top from none. */
export const LAYERS =
  'maths model formats scattering target checks backends search analysis run sasref setup report api'.split(' ');

const layerRule = (files, later) => ({
  files: [files],
  rules: forbid([...NODE, 'electron', ...folders('cli', 'main', 'renderer')], 'Core runs in Node and in a worker.', {
    regex: `^[./]+/(core/)?(${later.join('|')})/`,
    message: 'A layer of core imports only from the layers before it: see docs/architecture.md.',
  }),
});

export default tseslint.config(
  { ignores: ['dist', 'release', '.cache', 'core/**/generated'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['{core,cli,main,renderer,bench}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['core/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'process', 'Buffer', 'require'] },
  },
  layerRule('core/**', LAYERS),
  ...LAYERS.map((layer, i) => layerRule(`core/${layer}/**`, LAYERS.slice(i + 1))),
  {
    files: ['renderer/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: {
      ...forbid([...NODE, 'electron', ...folders('cli', 'main')], 'The renderer uses only core.'),
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
    },
  },
  { files: ['main/**'], rules: forbid(folders('cli', 'renderer'), 'Main uses only core.') },
  { files: ['cli/**'], rules: forbid(['electron', ...folders('renderer')], 'The command line uses core and main.') },
);
