// Another process that claims each run folder named on its input, and answers "claimed" or why not. It releases none.
import { createInterface } from 'node:readline';
import { claimRun } from '../../../main/store/run-claim';

for await (const folder of createInterface({ input: process.stdin })) {
  console.log(
    await claimRun(folder).then(
      () => 'claimed',
      (error) => error.message,
    ),
  );
}
