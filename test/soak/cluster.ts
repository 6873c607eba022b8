import { mkdtempSync, rmSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';

/** `npm run soak` sets it. `npm test` runs the same tests, smaller. */
export const isFull = process.env.SOAK === 'full';
export const timeoutMs = isFull ? 1_800_000 : 180_000;

/** Gives a data folder for each name. Call it first, so that they go after the processes. */
export function dataFolders() {
  const root = mkdtempSync(join(tmpdir(), 'uncorded-soak-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  return (name) => join(root, String(name));
}

const agent = new Agent({ keepAlive: true });

/**
 * One request, never retried, and lighter than `fetch`. The outcome is the status of a success or
 * of a 404, or else the code of the problem or of the system's error.
 */
export function send(member, method, path, value): Promise<{ outcome: number | string }> {
  return new Promise((resolve) => {
    const fail = (error) => resolve({ outcome: error.code ?? error.name });
    const headers = value === undefined ? {} : { 'content-type': 'application/json' };
    request(`http://${member.address}${path}`, { method, agent, headers }, (response) => {
      const status = response.statusCode;
      if (status === 204) return response.resume().on('end', () => resolve({ outcome: status }));
      json(response).then(
        (body) => resolve({ outcome: status < 300 || status === 404 ? status : body.code }),
        fail,
      );
    })
      .on('error', fail)
      .end(JSON.stringify(value));
  });
}

export async function itemsOf(member, collection) {
  const items = [];
  for (let after = ''; ; ) {
    const page = await member.get(`${collection}?limit=1000${after}`);
    items.push(...page.items);
    if (!page.next) return items;
    after = `&after=${encodeURIComponent(page.next)}`;
  }
}

export async function untilAgreed(members) {
  const look = async () => {
    const stats = await Promise.all(members.map((member) => member.get('/v1/stats')));
    return {
      states: new Set(stats.map((it) => it.store.stateHash)).size,
      links: stats.map((it) => it.links.open),
    };
  };
  await expect.poll(look).toEqual({ states: 1, links: members.map(() => members.length - 1) });
}
