import { randomBytes } from 'node:crypto';
import { addDataCommands, addDoctorCommands, addTransferCommands } from '@uncorded/commands';
import { failureLine } from '@uncorded/commands/internal';
import { Command, Option } from 'commander';
import type * as z from 'zod';
import { aboutOf } from '../config/option.js';
import { optionShape } from '../config/schema.js';
import { thisProcess } from '../config/surroundings.js';
import { variableOf } from '../config/variables.js';
import { report } from './report.js';
import { defaultOf, devShape, flagOf, resolveDev, resolveServe, variableKeys } from './settings.js';

const SECRET_BYTES = 32;

const examples = `
Examples:
  uncorded dev                                      three members to try things on
  uncorded                                          one member on 127.0.0.1:8199
  uncorded --port 8200 --join 127.0.0.1:8199        a second, which joins it
  uncorded set flags theme dark                     write to a running member
  uncorded get flags theme                          and read it back

Exit codes:
  0 done   1 failed or refused   2 wrong usage   3 not found
  4 no member reached   5 the outcome is unknown, or not confirmed

Run "uncorded COMMAND --help" for a command's flags and examples.`;

const serveExamples = `
A flag that takes a list or pairs may be repeated, or given them with commas.

Variables, which beat the file and yield to flags:
  ${variableKeys.map(variableOf).join('\n  ')}

Examples:
  uncorded serve --port 8200 --join 127.0.0.1:8199
  UNCORDED_JOIN=127.0.0.1:8199,127.0.0.1:8200 uncorded serve --port 8201 --no-api
  uncorded serve -c uncorded.json --limits maxValueBytes=1MiB
  uncorded serve --host 0.0.0.0 --discovery dns:name=uncorded.default.svc.cluster.local`;

const configExamples = `
Examples:
  uncorded config -c uncorded.json      check a file, and start nothing`;

const devExamples = `
Examples:
  uncorded dev                 on ports 8199, 8200 and 8201
  uncorded dev --port 9000     on ports 9000, 9001 and 9002`;

const keygenExamples = `
Examples:
  (umask 077; uncorded keygen > secret)     a file that only you can read
  uncorded serve --secret-file secret       a member that uses it`;

/** `script` is the file that runs this command. Each command's code is loaded only if it is run. */
export function createProgram({ version, script }: { version: string; script: string }): Command {
  const program: Command = new Command('uncorded')
    .description('A replicated store with no server and no leader.')
    .version(version)
    .addHelpText('after', examples)
    .configureOutput({
      outputError: (text, write) => write(usageLine(text, program)),
    })
    .exitOverride();

  addMemberFlags(program.command('serve', { isDefault: true }))
    .description('run a member (the default command)')
    .addHelpText('after', serveExamples)
    // As the default command, it is also handed whatever was meant to be another.
    .allowExcessArguments()
    .action(async (flags, command: Command) => {
      const [stray] = command.args;
      if (stray !== undefined) {
        command.error(`unknown command or argument '${stray}'. See "uncorded --help".`);
      }
      const settings = resolveServe(flags, thisProcess());
      const { serve } = await import('./serve.js');
      await serve(settings);
    });

  addMemberFlags(program.command('config'))
    .description('check the settings that serve would use, and print them with their sources')
    .addHelpText('after', configExamples)
    .action((flags) => console.log(report(resolveServe(flags, thisProcess()))));

  addFlags(program.command('dev'), devShape)
    .description('run three members on this machine, each a process')
    .addHelpText('after', devExamples)
    .action(async (flags) => {
      const { port, logLevel } = resolveDev(flags);
      const { dev } = await import('./dev.js');
      await dev({ script, firstPort: port, logLevel });
    });

  program
    .command('keygen')
    .description('print a new random secret')
    .addHelpText('after', keygenExamples)
    // In hex, which no shell, list, INI file or flag parser takes for anything else.
    .action(() => console.log(randomBytes(SECRET_BYTES).toString('hex')));

  addDataCommands(program);
  addTransferCommands(program);
  addDoctorCommands(program);
  return program;
}

function addMemberFlags(command: Command): Command {
  command
    .option('-c, --config <file>', "a file of JSON or INI, or YzmaDB's")
    .option('--no-config', 'read no such file, not even /etc/yzma/yzma.json');
  return addFlags(command, optionShape);
}

function addFlags(command: Command, shape: Record<string, z.ZodType>): Command {
  for (const [key, schema] of Object.entries(shape)) {
    const { description, form, short } = aboutOf(schema);
    if (!form) continue;
    const flag = flagOf(key);
    const fallback = defaultOf(schema);
    const isPlain = fallback !== undefined && typeof fallback !== 'object';
    const help = isPlain ? `${description} (default: ${fallback})` : description;
    if (!form.argument) {
      command.option(flag, help).option(flag.replace('--', '--no-'), `do not ${description}`);
      continue;
    }
    const option = new Option(`${short ? `${short}, ` : ''}${flag} <${form.argument}>`, help);
    if (!('read' in form) || form.isList) {
      option.argParser((text, earlier) => (earlier ? `${earlier},${text}` : text));
    }
    command.addOption(option);
  }
  return command;
}

/** A mistyped `--flag=value` is shown without its value, which may be a secret. */
function usageLine(text: string, program: Command): string {
  const fault = text.replace(/^error: /, '').replace(/^(unknown option '[^=]*)=.*'/s, "$1'");
  const late = fault.startsWith('unknown ') && lateCommand(program);
  return failureLine(late ? `${fault}(To run "${late}", put it before the flags.)` : fault);
}

/** After a flag, a command's name goes to `serve`, which knows neither it nor its flags. */
function lateCommand({ args, commands }: Command): string | undefined {
  if (!args[0]?.startsWith('-')) return undefined;
  return args.find((word) => commands.some((it) => it.name() === word));
}
