import { Command, Option } from 'commander';
import { failureLine } from './failure.js';
import {
  devSettings,
  flagOf,
  fromFlags,
  fromVariables,
  resolveSettings,
  type Settings,
  serveSettings,
  variableOf,
} from './settings.js';

const examples = `
Examples:
  uncorded dev                                      three members to try things on
  uncorded                                          one member on 127.0.0.1:8199
  uncorded --port 8200 --join 127.0.0.1:8199        a second, which joins it

Run "uncorded serve --help" for a member's flags and variables.`;

const serveExamples = `
Variables, which flags override:
  ${Object.keys(serveSettings).map(variableOf).join('\n  ')}

Examples:
  uncorded serve --port 8200 --join 127.0.0.1:8199
  UNCORDED_JOIN=127.0.0.1:8199,127.0.0.1:8200 uncorded serve --port 8201 --no-api`;

const devExamples = `
Examples:
  uncorded dev                 on ports 8199, 8200 and 8201
  uncorded dev --port 9000     on ports 9000, 9001 and 9002`;

/** `script` is the file that runs this command. Each command's code is loaded only if it is run. */
export function createProgram({ version, script }: { version: string; script: string }): Command {
  const program = new Command('uncorded')
    .description('A replicated store with no server and no leader.')
    .version(version)
    .addHelpText('after', examples)
    .configureOutput({
      outputError: (text, write) => write(failureLine(text.replace(/^error: /, ''))),
    })
    .exitOverride();

  addFlags(program.command('serve', { isDefault: true }), serveSettings)
    .description('run a member (the default command)')
    .addHelpText('after', serveExamples)
    // As the default command, it is also handed whatever was meant to be another.
    .allowExcessArguments()
    .action(async (flags, command: Command) => {
      const [stray] = command.args;
      if (stray !== undefined) {
        command.error(`unknown command or argument '${stray}'. See "uncorded --help".`);
      }
      const sources = [fromFlags(flags), fromVariables(process.env)];
      const settings = resolveSettings(serveSettings, sources);
      const { serve } = await import('./serve.js');
      await serve(settings);
    });

  addFlags(program.command('dev'), devSettings)
    .description('run three members on this machine, each a process')
    .addHelpText('after', devExamples)
    .action(async (flags) => {
      const { port, logLevel } = resolveSettings(devSettings, [fromFlags(flags)]);
      const { dev } = await import('./dev.js');
      await dev({ script, firstPort: port!, logLevel: logLevel! });
    });

  return program;
}

function addFlags(command: Command, table: Settings): Command {
  for (const [key, { argument, description, fallback, repeats }] of Object.entries(table)) {
    const flag = flagOf(key);
    const help = fallback === undefined ? description : `${description} (default: ${fallback})`;
    if (!argument) {
      command.option(flag, help).option(flag.replace('--', '--no-'), `do not ${description}`);
      continue;
    }
    const option = new Option(`${flag} <${argument}>`, help);
    if (repeats) option.argParser((text, earlier) => (earlier ? `${earlier},${text}` : text));
    command.addOption(option);
  }
  return command;
}
