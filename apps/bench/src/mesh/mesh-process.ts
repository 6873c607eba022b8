// Many whole members of this release or the last, each with its own sockets.

import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as Uncorded from '@uncorded/node';
import { memoryBytes } from '../harness/memory.js';
import { serveCalls } from '../harness/remote.js';
import { processorUs } from '../harness/timing.js';

const POLL_MS = 20;

let createServer: typeof Uncorded.createServer;
const members: Uncorded.Server[] = [];

const notesOf = (member: Uncorded.Server) => member.createMap<boolean>('notes');

const calls = {
  async load(entry: string) {
    ({ createServer } = await import(entry));
  },
  start(host: string, ports: number[], seed: string) {
    for (const port of ports) {
      members.push(createServer({ host, port, join: [seed], log: false }));
    }
  },
  write(key: string) {
    notesOf(members[0]!).set(key, true);
  },
  async allHold(key: string) {
    while (!members.every((member) => notesOf(member).has(key))) await sleep(POLL_MS);
  },
  /** Whether each member is linked to all the others, lists them as alive, and holds `key`. */
  isWhole: (size: number, key: string) =>
    members.every((member) => {
      const stats = member.stats();
      const isLinked = stats.links.open === size - 1;
      return stats.ready && isLinked && stats.members.alive === size && notesOf(member).has(key);
    }),

  bytesSent: () =>
    members
      .map((member) => member.stats())
      .reduce((sum, { links, swim }) => sum + links.bytesSent + swim!.bytesSent, 0),
  processorUs,
  memoryBytes,
  residentBytes: () => process.memoryUsage.rss(),
  descriptors: () => readdirSync('/dev/fd').length,
};

export type MeshCalls = typeof calls;

serveCalls(calls);
