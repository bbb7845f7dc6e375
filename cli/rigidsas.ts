#!/usr/bin/env node
// The `rigidsas` command. Started through a link named `sasref`, it is that subcommand alone.
import { Command } from 'commander';
import { parse } from 'node:path';
import { isUserError } from '../core/errors';
import { PROGRAM } from '../core/program';
import { asDialog } from './commands/sasref';

declare const COMMANDS: string[];

/** What a shell reports for a program that a closed pipe has ended. */
const BROKEN_PIPE = 141;

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit(BROKEN_PIPE);
  });
}

const program = new Command().showHelpAfterError('Add --help to see the usage.');
if (parse(process.argv[1]).name.toLowerCase() === 'sasref') asDialog(program.name('sasref'));
else {
  program
    .name('rigidsas')
    .description('Rigid-body modelling of complexes against small-angle X-ray scattering data.')
    .version(`${PROGRAM.name} ${PROGRAM.version}`, '-v, --version');
  for (const name of COMMANDS) (await import(`./commands/${name}.ts`)).register(program);
}

try {
  await program.parseAsync();
} catch (error) {
  if (!isUserError(error)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
