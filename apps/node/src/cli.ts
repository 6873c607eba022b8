#!/usr/bin/env node
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { reportFailure } from '@uncorded/commands';
import { endQuietlyOnClosedPipe } from '@uncorded/commands/internal';
import { createProgram } from './cli/program.js';

const { version } = createRequire(import.meta.url)('../package.json') as { version: string };

endQuietlyOnClosedPipe();
createProgram({ version, script: fileURLToPath(import.meta.url) })
  .parseAsync(process.argv)
  .catch(reportFailure);
