import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { StatsReport } from '@uncorded/api/internal';
import type { Client, MemberInfo } from '@uncorded/client';
import { codeOf, messageOf, UncordedError } from '@uncorded/error';
import type { Health } from '@uncorded/health';
import { isLive, isLoopback } from '@uncorded/health/internal';
import { isInDoubt } from './diagnose.js';
import {
  type Answered,
  type Examination,
  latest,
  type Sample,
  SETTLE_MS,
  type Silent,
} from './examination.js';

const SAMPLE_GAP_MS = 500;

interface Options {
  urls: readonly string[];
  hasToken: boolean;
}

/** A live member, and the URL of one that lists it. */
interface Listed {
  member: MemberInfo;
  via: string;
}

/** Asks the members at `urls`, and those that they list. Throws if none of `urls` answers. */
export async function examine(client: Client, options: Options): Promise<Examination> {
  const { urls, hasToken } = options;
  const get = async (url: string, path: string) =>
    json((await client.request({ method: 'GET', path, url })).body);
  const sample = async (url: string): Promise<Sample> => {
    const askedAt = Date.now();
    const stats = (await get(url, '/v1/stats').catch(unreadable)) as StatsReport | null;
    if (!Array.isArray(stats?.peers)) throw notAMember();
    return { stats, askedAt, answeredAt: Date.now() };
  };
  const healthAt = (url: string) => get(url, '/v1/health') as Promise<Health>;
  const visit = async (url: string): Promise<Answered> => {
    const samples = [await sample(url)];
    const members = (await get(url, '/v1/members')) as MemberInfo[];
    return { url, samples, members, health: await healthAt(url) };
  };

  const answered = new Map<string | undefined, Answered>();
  const silent: Silent[] = [];
  const noteSilent = (url: string, error: unknown, id?: string) =>
    silent.push({ url, id, code: codeOf(error), message: messageOf(error) });

  const named = await Promise.allSettled(urls.map(visit));
  for (const [index, result] of named.entries()) {
    if (result.status === 'fulfilled') answered.set(latest(result.value).id, result.value);
    else noteSilent(urls[index]!, result.reason);
  }
  if (answered.size === 0) throw (named[0] as PromiseRejectedResult).reason;

  const visitAddress = async ({ member: { id, address }, via }: Listed) => {
    const url = `http://${address}`;
    try {
      if (hasToken && wouldExposeToken(via, address)) {
        throw notAsked(
          'The token would travel unencrypted. To send it, add this address to --url.',
        );
      }
      if (isLoopback(address) && !isLoopback(via))
        throw notAsked("That is another machine's loopback.");
      const found = await visit(url);
      if (latest(found).id !== id) throw otherMember();
      answered.set(id, found);
    } catch (error) {
      noteSilent(url, error, id);
    }
  };
  const listed = listedBy([...answered.values()]);
  const byUrl = listed.filter(({ member }) => answered.has(member.id));
  await Promise.all(listed.filter((it) => !byUrl.includes(it)).map(visitAddress));
  // Lost datagrams may mean a wrong address, so then those that were named are tried at theirs too.
  if ([...answered.values()].some(losesDatagrams)) await Promise.all(byUrl.map(visitAddress));

  const examination = { answered: [...answered.values()], silent };
  const deadline = performance.now() + SETTLE_MS + SAMPLE_GAP_MS;
  let asked = examination.answered;
  while (isInDoubt(examination) && performance.now() < deadline) {
    await sleep(SAMPLE_GAP_MS);
    const again = await Promise.all(asked.map(({ url }) => sample(url).catch(() => undefined)));
    // Behind a load balancer, any member may be the one that answers.
    for (const it of again) if (it) answered.get(it.stats.id)?.samples.push(it);
    asked = asked.filter((_, index) => again[index]);
  }
  // The wait may have settled a finding, or shown that it lasts.
  for (const member of asked.filter(({ samples }) => samples.length > 1)) {
    member.health = await healthAt(member.url).catch(() => member.health);
  }
  return examination;
}

function listedBy(answered: Answered[]): Listed[] {
  const all = answered.flatMap(({ url, members }) =>
    members.filter(isLive).map((member) => [member.id, { member, via: url }] as const),
  );
  return [...new Map(all).values()];
}

/** Only a user who has already sent it in the clear, and over a network, has chosen to. */
const wouldExposeToken = (via: string, address: string) =>
  /^https:/i.test(via) || (isLoopback(via) && !isLoopback(address));

const losesDatagrams = (member: Answered) => latest(member).peers.some((it) => it.isOnSideChannel);

const notAsked = (why: string) => new UncordedError('NOT_ASKED', why);

const otherMember = () =>
  new UncordedError('WRONG_MEMBER', 'Another member answers at that address.');

const notAMember = () =>
  new UncordedError('NOT_A_MEMBER', "The answer is not a member's stats. Check the URL.");

function unreadable(error: unknown): never {
  throw error instanceof SyntaxError ? notAMember() : error;
}
