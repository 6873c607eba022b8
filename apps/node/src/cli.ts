#!/usr/bin/env node
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { endQuietlyOnClosedPipe, reportFailure } from '@uncorded/commands';
import { createProgram } from './cli/program.js';

const { version } = createRequire(import.meta.url)('../package.json') as { version: string };

endQuietlyOnClosedPipe();
createProgram({ version, script: fileURLToPath(import.meta.url) })
  .parseAsync(process.argv)
  .catch(reportFailure);
