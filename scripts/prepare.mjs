// npm's `prepare`: builds before the project is packed, linked or installed from git.
import { lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

const root = resolve(import.meta.dirname, '..');
const { env } = process;
const isGlobal = env.npm_config_global === 'true' || env.npm_config_location === 'global';

/**
 * To install from git, npm runs `npm install` in a temporary clone, then packs the clone and unpacks it in place. The
 * inner command inherits --global, and so puts in that place a link to the clone, which is about to be deleted
 * (github.com/npm/cli/issues/6984). This puts the empty folder back.
 */
function dropLinkToClone() {
  const place = join(env.npm_config_global_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/rigidsas');
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() || realpathSync(place) !== root) return;
  unlinkSync(place);
  mkdirSync(place);
}

// An install within the project builds nothing: whatever needs dist/ next builds it.
const isOwnInstall =
  ['ci', 'install'].includes(env.npm_command) &&
  !isGlobal &&
  realpathSync(env.npm_config_local_prefix ?? root) === root;
if (!isOwnInstall) await import('./setup.mjs');

// npm sets this variable for the inner command alone.
if (isGlobal && !env._PACOTE_NO_PREPARE_ && basename(root).startsWith('git-clone')) dropLinkToClone();
