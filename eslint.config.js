import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

const NODE = ['node:*', ...builtinModules.map((name) => `/${name}`)];
const folders = (...names) => names.map((name) => `../**/${name}/**`);
const forbid = (group, message) => ({ 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] });

export default tseslint.config(
  { ignores: ['dist', 'release', '.cache', 'core/backends/cpu/generated'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['{core,cli,main,renderer,bench}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['core/**'],
    rules: {
      ...forbid([...NODE, 'electron', ...folders('cli', 'main', 'renderer')], 'Core runs in Node and in a worker.'),
      'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'process', 'Buffer', 'require'],
    },
  },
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
