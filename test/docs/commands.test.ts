// Runs each page's commands in order, in a folder of its own. Only their searches are made shorter.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { paste, tinyProject } from '../cli/search-support';
import { answers, textOf } from '../core/sasref/support';
import { put, scratch } from '../main/support';
import { BARE_PROTEIN } from '../support/glycoprotein';
import { labelledPair, SASREFCV_LISTS } from '../support/neutrons';
import { describeWithShared, ROOT, shared } from '../support/requirements';
import { commandsIn, PAGES } from './pages';

const read = (...path) => readFileSync(join(...path), 'utf8');

/** Those that take long or never end, each with the test that runs it and the words by which it does. */
const RUN_ELSEWHERE = {
  'npm start': ['test/scripts/start.test.ts', 'scripts/start.mjs'],
  'npm test': ['.ci/run', 'npm test'],
  'npm pack': ['test/package/tarball.test.ts', "'npm', 'pack'"],
  'npm install --global ./rigidsas-*.tgz': ['test/package/tarball.test.ts', "'npm', 'install', '--global'"],
  'rigidsas doctor': ['test/cli/doctor.test.ts', "'doctor'"],
};

/** The files that a page expects its reader to have. */
const FILES = {
  'docs/flexible.md': () => ({
    'rna.pdb': `${gunzipSync(readFileSync(shared('chains/trunc2a/rna.pdb.gz')))}`,
    'rna.dat': read(shared('chains/trunc2a/rna.dat')),
    'receptor.pdb': BARE_PROTEIN,
    'receptor.dat': read(ROOT, 'examples/flexible/simulated.dat'),
  }),
  'docs/data-checks.md': () => ({
    'monomer.pdb': read(shared('cases/beta-clamp/subunit.pdb')),
    'oligomer.dat': read(shared('cases/beta-clamp/complex.dat')),
  }),
  'docs/sasref.md': async () => {
    const tiny = tinyProject();
    return {
      ...(await labelledPair([0, 0.42, 1])).files,
      ...SASREFCV_LISTS,
      ...Object.fromEntries(['subunit.pdb', 'curve.dat'].map((name) => [name, read(tiny, name)])),
      'answers.txt': textOf(answers({ symmetry: 'P2', curves: [{ file: 'curve' }], subunits: [{ file: 'subunit' }] })),
      'contrasts.txt': SASREFCV_LISTS['cv.ans'],
      'config.con': 'NTER 4\nsubunit.pdb\n',
    };
  },
};

function shortened(line, folder) {
  if (line === 'npm run example') return `cd ${ROOT} && ${line} -- --max-seconds 1 --out ${join(folder, 'out')}`;
  if (/--shard/.test(line)) return `${line} --strategy classic`;
  return /^rigidsas (run|refine|oligomers|sasrefcv) /.test(line) ? `${line} --max-seconds 1` : line;
}

describeWithShared('the commands of the manual', () => {
  it.each(Object.keys(PAGES).filter((page) => commandsIn(page).length > 0))('run in %s', async (page) => {
    const folder = put(scratch(), (await FILES[page]?.()) ?? {});
    for (const line of commandsIn(page)) {
      if (line in RUN_ELSEWHERE) {
        const [file, words] = RUN_ELSEWHERE[line];
        expect(read(ROOT, file)).toContain(words);
        continue;
      }
      const { code, output } = await paste(`cd ${folder} && ${shortened(line, folder)}`);
      expect(code, `${line}\n${output}`).toBe(0);
    }
  });
});
