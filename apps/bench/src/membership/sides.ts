import { fileURLToPath } from 'node:url';
import { Child } from '../harness/child.js';
import { freePort, LOOPBACK } from '../harness/ports.js';
import { type Command, outputOf } from '../harness/program.js';

export interface Member {
  name: string;
  address: string;
  child: Child;
  join(seed: Member): Promise<unknown>;
}

/** Changes where a command runs. */
export type Place = (command: Command) => Command;

/** All that differs between the two products: how a member starts, and the words that it prints. */
export interface Side {
  /** Resolves when the member listens, alone. */
  start(name: string, place: Place): Promise<Member>;
  joining: RegExp;
  alive(member: Member): RegExp;
  dead(member: Member): RegExp;
}

const MEMBER_PROCESS = fileURLToPath(new URL('member-process.js', import.meta.url));

export const uncorded: Side = {
  async start(name, place) {
    const port = await freePort();
    const child = new Child(place([process.execPath, MEMBER_PROCESS, name, LOOPBACK, `${port}`]));
    await child.line(/^listening$/);
    const join = async (seed: Member) => child.send(seed.address);
    return { name, address: `${LOOPBACK}:${port}`, child, join };
  },
  joining: /^joining$/,
  alive: ({ name }) => new RegExp(`^alive ${name}$`),
  dead: ({ name }) => new RegExp(`^dead ${name}$`),
};

export const serf: Side = {
  async start(name, place) {
    const address = `${LOOPBACK}:${await freePort()}`;
    const rpc = `-rpc-addr=${LOOPBACK}:${await freePort()}`;
    const child = new Child(place(['serf', 'agent', `-node=${name}`, `-bind=${address}`, rpc]));
    await child.line(new RegExp(`serf: EventMemberJoin: ${name} `));
    const join = (seed: Member) => outputOf(place(['serf', 'join', rpc, seed.address]));
    return { name, address, child, join };
  },
  joining: /agent: joining: /,
  // Serf logs these at once. Its event handlers hear later, since it batches events for them.
  alive: ({ name }) => new RegExp(`serf: EventMemberJoin: ${name} `),
  dead: ({ name }) => new RegExp(`serf: EventMemberFailed: ${name} `),
};
