import { BYTES_TYPE, callableOperations, type Operation, readFields } from '@uncorded/api/internal';
import { UncordedError } from '@uncorded/error';
import type { Command } from 'commander';
import { flagOf, refuseFlag, remoteCommand, withClient, withEncoding } from '../remote.js';

const examples = `
Examples:
  uncorded call incrementAtomic quota ann --by 2
  uncorded call releaseLease nightly-report --fence 7`;

/** Gives each operation of the table a command, whose arguments are its path's parts and its body. */
export function addCallCommand(program: Command): void {
  const call = program
    .command('call')
    .description('call any operation of the HTTP API, and print its answer as JSON')
    .addHelpText('after', examples);
  // Every command starts here, and few need these.
  program.hook('preSubcommand', (_, chosen) => {
    if (chosen === call && call.commands.length === 0)
      for (const it of callableOperations) add(call, it);
  });
}

function add(parent: Command, operation: Operation): void {
  const { id, summary, parts, fields, body } = operation;
  const words = [id, ...parts.map((part) => `<${part}>`), ...(body ? ['[value]'] : [])];
  const command = remoteCommand(parent, words.join(' ')).description(summary);
  for (const [name, { description }] of Object.entries(fields)) {
    // Every command has --timeout, which here is the operation's too.
    if (name !== 'timeout') command.option(`${flagOf(name)} <value>`, description);
  }
  if (body && BYTES_TYPE in body) withEncoding(command);
  command.action(() =>
    withClient(command, async (client) => {
      const { readValue } = await import('./input.js');
      const { printJson } = await import('./output.js');
      const texts = new Map<string, string>(Object.entries(command.opts()));
      const input = readFields(fields, texts, refuseFlag);
      for (const [at, part] of parts.entries()) input[part] = command.processedArgs[at];
      if (body) input.body = await readValue(command.processedArgs[parts.length], command.opts());
      const answer = await client.call(id, input);
      if (answer === undefined)
        throw new UncordedError(operation.absent!.code, operation.absent!.detail);
      if (operation.output.content) await printJson(answer);
    }),
  );
}
