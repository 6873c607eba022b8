import type { Command } from 'commander';
import { connect, remoteOf } from '../remote.js';
import { join, leave, members, status } from './cluster.js';
import type { Invocation } from './invocation.js';
import { get, list, watch } from './reads.js';
import { add, remove, set, take } from './writes.js';

const actions = { get, set, delete: remove, add, take, list, watch, members, join, leave, status };

type Action = (call: Invocation, ...args: unknown[]) => Promise<void>;

export async function runDataCommand(name: keyof typeof actions, command: Command): Promise<void> {
  const client = await connect(command);
  try {
    const call = { ...remoteOf(command), client, flags: command.opts() };
    await (actions[name] as Action)(call, ...command.processedArgs);
  } finally {
    await client.close();
  }
}
