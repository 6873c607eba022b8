import { mkdtempSync, rmSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';

/** `npm run soak` sets it. `npm run test:slow` runs the same tests, smaller. */
export const isFull = process.env.SOAK === 'full';
export const timeoutMs = isFull ? 1_800_000 : 180_000;

/** Gives a data folder for each name. Call it first, so that they go after the processes. */
export function dataFolders() {
  const root = mkdtempSync(join(tmpdir(), 'uncorded-soak-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  return (name) => join(root, String(name));
}

const agent = new Agent({ keepAlive: true });

/** One request, never retried, and lighter than `fetch`. It rejects unless the whole answer comes. */
export async function exchange(address, method, path, { headers = {}, body = undefined } = {}) {
  const response = await new Promise((resolve, reject) => {
    request(`http://${address}${path}`, { method, agent, headers }, resolve)
      .on('error', reject)
      .end(body);
  });
  return { status: response.statusCode, headers: response.headers, text: await text(response) };
}

/**
 * A call of the HTTP API. The outcome is the status of a success or of a 404, or else the code of
 * the problem or of the system's error.
 */
export async function send(member, method, path, value): Promise<{ outcome: number | string }> {
  const headers = value === undefined ? {} : { 'content-type': 'application/json' };
  const body = JSON.stringify(value);
  try {
    const { status, text } = await exchange(member.address, method, path, { headers, body });
    return { outcome: status < 300 || status === 404 ? status : JSON.parse(text).code };
  } catch (error) {
    return { outcome: error.code ?? error.name };
  }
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
