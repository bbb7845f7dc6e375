import { expect, it } from 'vitest';
import { viewerScripts } from '../../../core/report/viewer-scripts';
import { sampleRun } from './sample-run';

async function chimerax(change = (text) => text) {
  const { summary, files } = sampleRun();
  const { scripts } = await viewerScripts(summary, async () => change(files['model-1.cif']));
  return scripts[0].text.trim().split('\n').slice(1);
}

it("leaves a ChimeraX session's other models alone, and tells chains apart by case", async () => {
  const lines = await chimerax();
  let name;
  for (const line of lines.slice(0, -1)) {
    if (line.startsWith('open ')) [, name] = /^open \S+ name (\w+)$/.exec(line);
    else expect(line).toContain(`##name="${name}"`);
  }
  expect(lines.at(-1)).toBe('set bgColor white');
  expect(new Set(lines.join().match(/chain_id=+/g))).toEqual(new Set(['chain_id==']));
  // The first model of another search.
  expect((await chimerax((text) => `${text}#\n`))[0]).not.toBe(lines[0]);
});
