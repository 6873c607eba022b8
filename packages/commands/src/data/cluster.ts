import type { StatsReport } from '@uncorded/api/internal';
import type { Stats } from '@uncorded/client';
import { codeOf, messageOf } from '@uncorded/error';
import { inert, word } from '@uncorded/log';
import { exitCodes, failureLine } from '../failure.js';
import { onlyUrl } from '../remote.js';
import type { Invocation } from './invocation.js';
import { printJson, printLine, printTable } from './output.js';

export async function members({ client, json }: Invocation) {
  const all = await client.members();
  if (json) return printJson(all);
  const rows = all.map(({ name, address, status, id, tags }) => {
    const pairs = Object.entries(tags).map(([key, value]) => `${word(key)}=${word(value)}`);
    return [word(name), word(address), status, id, pairs.join(',')];
  });
  await printTable([['NAME', 'ADDRESS', 'STATUS', 'ID', 'TAGS'], ...rows]);
}

export async function join(call: Invocation, given: string[]) {
  const url = onlyUrl(call, 'join');
  const addresses = given.flatMap((text) => text.split(',')).filter(Boolean);
  await call.client.join(addresses);
  if (call.json) await printJson({ url, joined: addresses });
  else await printLine(inert(`${url} has joined ${addresses.join(', ')}.`));
}

export async function leave(call: Invocation) {
  const url = onlyUrl(call, 'leave');
  await call.client.leave();
  if (call.json) await printJson({ url, left: true });
  else await printLine(inert(`${url} has left. It serves its data alone until it joins again.`));
}

type Status = { url: string; stats?: Stats; error?: unknown };

export async function status({ client, urls, json }: Invocation) {
  const ask = (url: string): Promise<Status> =>
    client.stats({ url }).then(
      (stats) => ({ url, stats }),
      (error) => ({ url, error }),
    );
  const all = await Promise.all(urls.map(ask));
  if (all.length === 1 && all[0]!.error) throw all[0]!.error;

  const heading = 'URL STATE VERSION ALIVE SUSPECT DEAD LINKS RECORDS HASH'.split(' ');
  if (all.some(({ stats }) => stats?.atomic)) heading.push('QUORUM', 'VOTERS', 'LEADER');
  const rowsOf = () => all.map((it) => heading.map((_, column) => `${cellsOf(it)[column] ?? '-'}`));
  if (json) for (const it of all) await printJson(documentOf(it));
  else await printTable([heading, ...rowsOf()]);

  for (const { error } of all) if (error) process.stderr.write(failureLine(messageOf(error)));
  if (all.every(({ error }) => codeOf(error) === 'UNREACHABLE')) {
    process.exitCode = exitCodes.unreachable;
  } else if (!all.every(({ stats }) => stats?.ready)) process.exitCode = exitCodes.failure;
}

function documentOf({ url, stats, error }: Status): object {
  if (stats) return { url, ...stats };
  return { url, error: { code: codeOf(error), message: messageOf(error) } };
}

function cellsOf({ url, stats, error }: Status): unknown[] {
  if (!stats) return [url, codeOf(error).toLowerCase()];
  const { ready, version, members, links, store, atomic } = stats as Stats & StatsReport;
  const counts = [members.alive, members.suspect, members.dead, links.open, store.records];
  const quorum = atomic
    ? [atomic.state, `${atomic.voters.length}/${atomic.seats}`, atomic.leader]
    : ['off'];
  return [url, ready ? 'ready' : 'not ready', version, ...counts, store.stateHash, ...quorum];
}
