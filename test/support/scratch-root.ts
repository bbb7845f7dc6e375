// The folder in which the tests make their scratch folders. It is removed once they have all run.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setUp(project) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'rigidsas-host-')));
  project.provide('scratchRoot', root);
  return () => rmSync(root, { recursive: true, force: true });
}
