import { collectionKinds, limiterAlgorithms } from '@uncorded/api/internal';
import { type Command, Option } from 'commander';
import { remoteCommand, remoteOf, withClient, withEncoding } from '../remote.js';
import { addCallCommand } from './call.js';
import type { Invocation } from './invocation.js';

const valueRule = `
The value is the argument, or standard input if that is left out or "-". It is JSON if it parses,
and else text. Broken JSON that begins with {, [ or " is refused.`;

const recoveryNote = `
It first says what may be lost, and asks. If the missing voters are merely cut off, both groups
serve until they meet, and each can name its own winner for a key.`;

const examples = {
  get: `
  uncorded get flags theme
  uncorded get codes 7f3a --wait 2s --json
  uncorded get files logo > logo.png`,
  set: `
  uncorded set flags theme dark
  uncorded set users bob '{"admin":true}' --ttl 30m --peers all
  uncorded set pins bob 1234 --text
  uncorded set files logo --bytes < logo.png
  uncorded set orders 7 paid --if-absent        in an atomic map, for exactly one caller`,
  delete: `
  uncorded delete flags theme
  uncorded delete sessions ann --index user     all that the index "user" files under ann`,
  invalidate: `
  uncorded invalidate pages user:7 --peers all
  uncorded invalidate pages --all`,
  touch: `
  uncorded touch sessions 7f3a --ttl 30m`,
  increment: `
  uncorded increment logins ann --window 1m
  uncorded increment logins ann --by -1 --json
  uncorded increment quota ann --kind atomic-map --ttl 1h`,
  consume: `
  uncorded consume logins ann && echo welcome
  uncorded consume mail ann --cost 3 --limit 100 --window 1h
  uncorded consume logins ann --dry-run --json`,
  refund: `
  uncorded refund mail ann --cost 3`,
  reset: `
  uncorded reset logins ann`,
  publish: `
  uncorded publish prices '{"sku":"a1","cents":250}'`,
  subscribe: `
  uncorded subscribe prices --peers all
  uncorded subscribe --prefix orders/ --json`,
  presence: `
  uncorded presence                        the names, and how many keys each has
  uncorded presence online ann             a key's entries, or a failure if it has none
  uncorded presence online --watch`,
  add: `
  id=$(uncorded add codes '{"user":"bob"}' --ttl 1m)`,
  take: `
  uncorded take codes "$id" && echo welcome`,
  list: `
  uncorded list                            the collections
  uncorded list flags --prefix beta/       some keys of one, with their values
  uncorded list codes --json | head -3`,
  watch: `
  uncorded watch
  uncorded watch flags --initial --json`,
  members: `
  uncorded members --url 127.0.0.1:8199,127.0.0.1:8200`,
  join: `
  uncorded join 127.0.0.1:8199 --url 127.0.0.1:8201     the member on 8201 joins that on 8199`,
  leave: `
  uncorded leave --url 127.0.0.1:8201`,
  leases: `
  uncorded leases --json`,
  sync: `
  uncorded sync && uncorded get sessions 7f3a`,
  recover: `
  uncorded recover --url 127.0.0.1:8199
  uncorded recover --yes                   in a script`,
  'discard-set-aside': `
  uncorded export --set-aside lost.jsonl && uncorded discard-set-aside --yes`,
  status: `
  uncorded status --url 127.0.0.1:8199,127.0.0.1:8200`,
};

type Name = keyof typeof examples;
type Action = (call: Invocation, ...args: unknown[]) => Promise<void>;

/** Each command's code is loaded only if it is run. */
async function run(name: Name, command: Command): Promise<void> {
  await withClient(command, async (client) => {
    const call: Invocation = { ...remoteOf(command), client, flags: command.opts() };
    const [collection] = command.processedArgs;
    const { isAtomicMap } = await import('./lookup.js');
    if (mayBeAtomic(command) && collection !== undefined && (await isAtomicMap(call, collection))) {
      call.flags.kind = 'atomic-map';
    }
    const action = (await import('./actions.js'))[name] as Action;
    await action(call, ...command.processedArgs);
  });
}

const mayBeAtomic = ({ options }: Command) =>
  options.some(({ argChoices }) => argChoices?.includes('atomic-map'));

export function addDataCommands(program: Command): void {
  const add = (name: Name, args: string, description: string, note = '') => {
    const command = remoteCommand(program, `${name} ${args}`.trim());
    return command
      .description(description)
      .addHelpText('after', `${note && `${note}\n`}\nExamples:${examples[name]}`)
      .action(() => run(name, command));
  };

  withWindow(
    withKind(add('get', '<collection> <key>', "print a value, a set's document or a count")),
  )
    .option('--wait <duration>', 'how long to wait for a key that is not there yet')
    .addOption(
      new Option('--siblings', "print each of a map's concurrent values").conflicts('wait'),
    );
  withValueFlags(
    withKind(add('set', '<map> <key> [value]', 'write a value', valueRule), [
      'map',
      'session-map',
      'cache',
      'atomic-map',
    ]),
  )
    .option('--tags <tags>', "a cache entry's tags, with commas between them")
    .addOption(
      new Option('--if-absent', 'only if the atomic map lacks the key').conflicts('ifVersion'),
    )
    .addOption(ifVersion());
  const remove = add(
    'delete',
    '<collection> <key>',
    "delete a key, remove a set's entry, or reset a count",
  );
  withPeers(withWindow(withKind(remove)))
    .addOption(ifVersion())
    .option('--index <name>', 'take the key as a term of this index, and delete all that it finds');
  withPeers(add('invalidate', '<cache> [tag]', "delete a cache's entries that have a tag")).option(
    '--all',
    'empty the cache',
  );
  withExpiry(withPeers(add('touch', '<session-map> <key>', "lengthen a session's life")));
  withWindow(
    withExpiry(
      withPeers(
        withKind(add('increment', '<collection> <key>', 'add to a count, and print it'), [
          'counters',
          'atomic-map',
        ]),
      ),
    ),
  ).option('--by <number>', 'what to add, which may be negative (default: 1)');
  withValueFlags(
    add('add', '<set> [value]', 'add a document to a set, and print its id', valueRule),
  ).option('--id <id>', 'its id, in place of a random one');
  withPeers(
    withKind(
      add(
        'take',
        '<collection> <key>',
        'remove a document or an atomic value and print it, for at most one caller',
      ),
      ['set', 'atomic-map'],
    ),
  )
    .option('--wait <duration>', 'how long to wait for it, and then for its issuer (default: 1s)')
    .option('--allow-duplicates', 'just remove it if its issuer does not answer');
  withWindow(withKind(add('list', '[collection]', 'print the collections, or what one holds')))
    .addOption(
      new Option('--index <name>', 'print the keys that this index files under --term').conflicts(
        'prefix',
      ),
    )
    .option('--term <term>', 'what to look up in the index')
    .option('--prefix <text>', 'only keys, or names of collections, that begin with this')
    .option('--keys', 'only the keys, or the names');
  withKind(add('watch', '[collection]', 'print changes as they happen'), [
    'set',
    'map',
    'session-map',
    'atomic-map',
  ])
    .option('--prefix <text>', 'only keys that begin with this')
    .option('--initial', 'first print what the collection holds');
  withEncoding(add('publish', '<topic> [value]', 'send a message to the subscribers', valueRule));
  add('subscribe', '[topic]', 'print messages as they come')
    .option('--prefix <text>', 'in place of a topic, all that begin with this')
    .option('--peers <count>', 'how many other members must know of it first, or "all"');
  add('presence', '[name] [key]', 'print who is online')
    .option('--prefix <text>', 'only keys that begin with this')
    .option('--watch', 'go on to print who joins and leaves');
  withLimit(add('consume', '<limiter> <key>', "use some of a key's limit, and print what remains"))
    .option('--cost <number>', 'how much (default: 1)')
    .option('--dry-run', 'only ask, and use nothing');
  withLimit(add('refund', '<limiter> <key>', 'give back what a key has used')).option(
    '--cost <number>',
    'how much (default: 1)',
  );
  withLimit(add('reset', '<limiter> <key>', 'give a key its whole limit again'));
  add('leases', '', 'print the leases that are held, and by whom');
  add(
    'sync',
    '',
    'wait until the member at --url shows every write that had --peers majority',
  ).option('--max-age <duration>', 'it may miss those this recent (default: 0)');
  add(
    'recover',
    '',
    'go on without a lost majority of the voters, which may lose data',
    recoveryNote,
  ).option('--yes', 'do not ask');
  add(
    'discard-set-aside',
    '',
    'erase the log that the member at --url kept when its group lost to another',
  ).option('--yes', 'do not ask');
  add('members', '', 'print the members of the cluster');
  add('join', '<addresses...>', 'tell the member at --url to join others');
  add('leave', '', 'tell the member at --url to leave its cluster');
  add('status', '', 'print the state of each member in --url, and fail unless all are ready');
  addCallCommand(program);
}

function withPeers(command: Command): Command {
  return command.option(
    '--peers <count>',
    'how many other members must confirm, "all" or "majority"',
  );
}

function withKind(
  command: Command,
  kinds: readonly string[] = [...collectionKinds, 'atomic-map'],
): Command {
  return command.addOption(
    new Option('--kind <kind>', 'the kind of collection, if its name does not tell').choices(kinds),
  );
}

const ifVersion = () =>
  new Option('--if-version <version>', "only if the atomic map's key has this version");

function withWindow(command: Command): Command {
  return command.option(
    '--window <duration>',
    'the window of counters that the member does not know yet, or "never"',
  );
}

function withLimit(command: Command): Command {
  return command
    .option('--limit <number>', 'for a limiter that the member has not opened: its limit')
    .option('--window <duration>', 'and its window')
    .addOption(new Option('--algorithm <name>', 'and its algorithm').choices(limiterAlgorithms));
}

function withValueFlags(command: Command): Command {
  return withExpiry(withEncoding(withPeers(command)));
}

function withExpiry(command: Command): Command {
  return command
    .option('--ttl <duration>', 'how long it lives: 30s, 5m, 7d, bare milliseconds, or "never"')
    .addOption(
      new Option('--expires-at <time>', 'when it expires, as 2030-01-31T12:00:00Z').conflicts(
        'ttl',
      ),
    );
}
