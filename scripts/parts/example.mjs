// The example project, where the command and the app look for it.
import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from '../bundle.mjs';

export default async function buildExample() {
  await rm(join(root, 'dist/example'), { recursive: true, force: true });
  await cp(join(root, 'examples/enterotoxin'), join(root, 'dist/example'), { recursive: true });
}
