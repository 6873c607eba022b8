import { stopRequest } from '@uncorded/commands';
import { UncordedError } from '@uncorded/error';
import { MemberProcess } from './member-process.js';

interface DevOptions {
  /** The file that runs `uncorded`. */
  script: string;
  firstPort: number;
  logLevel: string;
}

const names = ['one', 'two', 'three'];

/** Runs three members until it is asked to stop, or none is left. */
export async function dev({ script, firstPort, logLevel }: DevOptions): Promise<void> {
  const addresses = names.map((_, index) => `127.0.0.1:${firstPort + index}`);
  const flagsOf = (index: number, seeds: string[]) => [
    ...['--name', names[index]!, '--port', `${firstPort + index}`],
    ...['--join', seeds.join(','), '--voters', `${names.length}`, '--no-config'],
  ];
  const members: MemberProcess[] = [];
  let stopping = false;

  async function start(index: number): Promise<void> {
    if (stopping) return;
    const flags = [...flagsOf(index, addresses.slice(0, 1)), '--log-level', logLevel];
    members[index] = new MemberProcess(script, flags);
    await members[index].ready;
  }

  async function reportEnd(member: MemberProcess, index: number): Promise<void> {
    const how = await member.ended;
    if (stopping) return;
    const others = addresses.filter((_, other) => other !== index);
    const command = ['node', script, 'serve', ...flagsOf(index, others)].map(quote).join(' ');
    console.log(
      `\nMember ${names[index]} has ended (${how}). Start it again, in another terminal:`,
    );
    console.log(`  ${command}\n`);
  }

  async function run(): Promise<void> {
    // The seed goes first: if its port is taken, the others must not join whatever has it.
    await start(0);
    await Promise.all([start(1), start(2)]);
    if (stopping) return;
    console.log(welcome(addresses, members));
    await Promise.all(members.map(reportEnd));
    throw new UncordedError('MEMBER_FAILED', 'All three members have ended.');
  }

  try {
    await Promise.race([stopRequest(), run()]);
  } finally {
    stopping = true;
    await Promise.all(members.map((member) => member.stop()));
  }
}

function welcome(addresses: string[], members: MemberProcess[]): string {
  const urls = addresses.map((address) => `http://${address}`);
  const [first, second, third] = urls;
  const rows = members.map(
    ({ pid }, index) => `${names[index]!.padEnd(6)} ${urls[index]}  pid ${pid}`,
  );
  return `Three members are ready:

  ${rows.join('\n  ')}

Open any of them in a browser for the dashboard.

Write to one, and read from another:

  curl -X PUT ${first}/v1/maps/demo/greeting -H 'content-type: application/json' -d '"hello"'
  curl '${third}/v1/maps/demo/greeting?wait=1s'

Add a document that expires, and list its set:

  curl '${second}/v1/sets/codes?ttl=30s' -d '{"user":"bob"}'
  curl ${third}/v1/sets/codes

Let exactly one caller win a key, whichever member it asks:

  curl ${first}/v1/atomic-maps/orders/7/set-if-absent -H 'content-type: application/json' -d '"paid"'

See who is alive, before and after a "kill -9 ${members[1]!.pid}":

  curl ${first}/v1/members

Ctrl-C ends all three.`;
}

function quote(word: string): string {
  return /^[\w./:,@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
