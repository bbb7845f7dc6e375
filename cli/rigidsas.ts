#!/usr/bin/env node
// The `rigidsas` command.
import { Command } from 'commander';
import { isUserError } from '../core/errors';
import { PROGRAM } from '../core/program';

declare const COMMANDS: string[];

const program = new Command('rigidsas')
  .description('Rigid-body modelling of complexes against small-angle X-ray scattering data.')
  .version(`${PROGRAM.name} ${PROGRAM.version}`, '-v, --version')
  .showHelpAfterError('Add --help to see the usage.');
for (const name of COMMANDS) (await import(`./commands/${name}.ts`)).register(program);

try {
  await program.parseAsync();
} catch (error) {
  if (!isUserError(error)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
