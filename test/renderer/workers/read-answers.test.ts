import { expect, it } from 'vitest';
import { readAnswers } from '../../../renderer/workers/read-answers';

const file = (name, text = '') => ({ name, bytes: new TextEncoder().encode(text) });

function answersNaming(...subunits) {
  const bodies = subunits.flatMap((name) => [name, '', '', '', '', '', '', '']);
  return file(
    'run.ans',
    ['', 'test', '', '2', '', '', '', 'C:\\data\\Complex', '', '', ...bodies, '', '', ''].join('\n'),
  );
}

it('finds chosen files whatever folder, case or extension the answers give them', async () => {
  const { files } = await readAnswers(answersNaming('../parts/a', 'b'), [
    file('inputs/complex.dat'),
    file('inputs/a.pdb'),
  ]);
  expect(files.map(({ path, found }) => found && path)).toEqual(['inputs/complex.dat', 'inputs/a.pdb', false]);
});

it('does not take one file for two of the same name in different folders', async () => {
  await expect(readAnswers(answersNaming('one/a', 'two/a'), [file('a.pdb')])).rejects.toThrow(
    'one/a.pdb and two/a.pdb',
  );
});
