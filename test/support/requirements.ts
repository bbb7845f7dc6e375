// What some tests need beyond the repository. Without it they skip and say why; in CI they fail.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, it } from 'vitest';

export const ROOT = resolve(import.meta.dirname, '../..');
export const shared = (...parts) => join(ROOT, '../shared', ...parts);
export const hasProgram = (name) => spawnSync('sh', ['-c', `command -v ${name}`]).status === 0;

/** A suite that runs only when `available`; `what` names the missing thing. */
export function describeWith(what, available, name, body) {
  if (available) return describe(name, body);
  if (!process.env.RIGIDSAS_NO_SKIPS) {
    process.stderr.write(`Skipped "${name}": it needs ${what}.\n`);
    return describe.skip(`${name} (needs ${what})`, () => it('is skipped', () => {}));
  }
  return it(name, () => {
    throw new Error(`This suite needs ${what}, and may not be skipped in CI.`);
  });
}

export const describeWithShared = (name, body) =>
  describeWith('the reference data in ../shared', existsSync(shared('cases')), name, body);
