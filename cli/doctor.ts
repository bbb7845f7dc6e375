// The checks of an installation under Node.
import { readdir, rmdir, stat } from 'node:fs/promises';
import { checkPlatform } from '../core/run/doctor/check-platform';
import { checked, checkLine, checksHeading, checksInWords, type Check } from '../core/run/doctor/checks';
import { bundled } from '../main/bundled';
import { checkLibrary } from '../main/store/check-library';
import { openLibrary } from '../main/store/library';
import { describeMachine, nodePlatform } from './platform';

/** A command has no window, so it can only see that the view is there to be served. */
async function findViewer(): Promise<string> {
  const files = await readdir(bundled('renderer'), { recursive: true }).catch(() => []);
  if (!files.some((file) => file.includes('viewer-worker')))
    throw new Error('The app is not built or not whole. Install it again.');
  return 'It is installed. To draw with it, choose Help, then "Check this installation", in the app.';
}

/** A library that only this check made is taken away again. */
async function tryLibrary(): Promise<Check> {
  const began = Date.now() - 1000;
  let library: string | undefined;
  const check = await checkLibrary(async () => (library = await openLibrary(undefined, () => {})));
  if (library && check.passed && (await stat(library)).birthtimeMs >= began) await rmdir(library).catch(() => {});
  return check;
}

export async function doctor(json: boolean): Promise<void> {
  const checks: Check[] = [];
  const say = (line: string): unknown => json || console.log(line);
  const onCheck = (check: Check): unknown => (checks.push(check), say(checkLine(check)));
  say(checksHeading(describeMachine()));
  onCheck(await tryLibrary());
  onCheck(await checked('3D view', findViewer));
  await checkPlatform(nodePlatform(), onCheck);
  console.log(json ? JSON.stringify({ checks }, null, 2) : checksInWords(checks));
  if (checks.some(({ passed }) => !passed)) process.exitCode = 1;
}
