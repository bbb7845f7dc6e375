#!/usr/bin/env node
// The `rigidsas` command. Started through a link named `sasref`, it is that subcommand alone.
import { Command } from 'commander';
import { parse } from 'node:path';
import { isUserError } from '../core/errors';
import { PROGRAM } from '../core/program';
import * as amplitudes from './commands/amplitudes';
import * as bench from './commands/bench';
import * as collect from './commands/collect';
import * as doctor from './commands/doctor';
import * as example from './commands/example';
import * as fit from './commands/fit';
import * as inspect from './commands/inspect';
import * as create from './commands/new';
import * as oligomers from './commands/oligomers';
import * as rank from './commands/rank';
import * as refine from './commands/refine';
import * as report from './commands/report';
import * as run from './commands/run';
import * as sasref from './commands/sasref';
import * as sasrefcv from './commands/sasrefcv';
import * as serve from './commands/serve';
import * as submit from './commands/submit';
import * as view from './commands/view';

/** In the order of the help. Each loads its work only when it is called, so that the command starts at once. */
const COMMANDS = [
  ...[example, create, inspect, oligomers, run, report, view, fit, rank, refine, serve],
  ...[sasref, sasrefcv, amplitudes, doctor, bench, submit, collect],
];

/** What a shell reports for a program that a closed pipe has ended. */
const BROKEN_PIPE = 141;

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit(BROKEN_PIPE);
  });
}

const program = new Command().showHelpAfterError('Add --help to see the usage.');
if (parse(process.argv[1]).name.toLowerCase() === 'sasref') sasref.asDialog(program.name('sasref'));
else {
  program
    .name('rigidsas')
    .description('Rigid-body modelling of complexes against small-angle X-ray and neutron scattering data.')
    .version(`${PROGRAM.name} ${PROGRAM.version}`, '-v, --version');
  for (const { register } of COMMANDS) register(program);
}

try {
  await program.parseAsync();
} catch (error) {
  if (!isUserError(error)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
