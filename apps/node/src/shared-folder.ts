import * as fs from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { ThrottledLog } from '@uncorded/log';
import { lockFolder } from '@uncorded/storage-level';

// A data folder with anything else in it is refused, unless the name begins with a dot.
export const ATOMIC_FOLDER = '.atomic';
const MEMBER_PREFIX = '.member-';
/** An empty file that is there while the folder holds a voter's log. */
const SEAT_FILE = '.seat';
/** Locked by the member whose turn it is. */
const TURN_FOLDER = '.turn';
/** A member's folder on its way out, so that none is ever left half deleted under its own name. */
const TRASH_FOLDER = '.trash';

const TURN_POLL_MS = 20;
const POLLS_BEFORE_WARNING = 500;

/**
 * A `dataDir`, which is one member's folder and may hold those of others. Members look through them in
 * turns: otherwise one could pass over a voter's folder that another has open only to read it.
 */
export class SharedFolder {
  constructor(
    private readonly root: string,
    private readonly log: ThrottledLog,
  ) {}

  /** The folders that a member might take, the best first, and then new ones without end. */
  async *candidates(isVoter: boolean): AsyncGenerator<string, never> {
    if ((await this.#memberFolders()).length === 0) yield this.root;
    const endTurn = await this.#awaitTurn();
    try {
      const paths = [this.root, ...(await this.#memberFolders())];
      const folders = await Promise.all(paths.map(describe));
      const rank = ({ hasSeat }: { hasSeat: boolean }) => Number(hasSeat === isVoter);
      // A voter that was killed may have lost its seat since, so the latest log comes first.
      folders.sort((a, b) => rank(b) - rank(a) || b.loggedAtMs - a.loggedAtMs);
      for (const { path } of folders) yield path;
      for (;;) yield await fs.mkdtemp(join(this.root, MEMBER_PREFIX));
    } finally {
      await endTurn();
    }
  }

  async *othersThan(own: string): AsyncGenerator<string, void> {
    if ((await this.#memberFolders()).length === 0) return;
    const endTurn = await this.#awaitTurn();
    try {
      yield* [this.root, ...(await this.#memberFolders())].filter((path) => path !== own);
    } finally {
      await endTurn();
    }
  }

  /** In a turn, once its data is in another folder. One with a seat stays, for the next voter. */
  async discard(path: string): Promise<void> {
    if (path === this.root || (await describe(path)).hasSeat) return;
    const trash = join(this.root, TRASH_FOLDER);
    await fs.rm(trash, { recursive: true, force: true });
    await fs.rename(path, trash);
    await fs.rm(trash, { recursive: true });
  }

  async #memberFolders(): Promise<string[]> {
    // Opening the folder itself tells best why it cannot be read.
    const names = await fs.readdir(this.root).catch(() => []);
    const members = names.filter((name) => name.startsWith(MEMBER_PREFIX));
    return members.map((name) => join(this.root, name));
  }

  async #awaitTurn(): Promise<() => Promise<void>> {
    const path = join(this.root, TURN_FOLDER);
    await fs.mkdir(path, { recursive: true, mode: 0o700 });
    for (let polls = 1; ; polls++) {
      const unlock = await lockFolder(path);
      if (unlock) return unlock;
      if (polls % POLLS_BEFORE_WARNING === 0) {
        const message = 'waiting for another member that is loading from the same dataDir';
        this.log.warn(path, { dataDir: this.root }, message);
      }
      await setTimeout(TURN_POLL_MS);
    }
  }
}

export async function markSeat(folder: string, hasSeat: boolean): Promise<void> {
  const file = join(folder, SEAT_FILE);
  await (hasSeat ? fs.writeFile(file, '', { flush: true }) : fs.rm(file, { force: true }));
}

async function describe(path: string) {
  if (!(await fs.readdir(path)).includes(SEAT_FILE)) return { path, hasSeat: false, loggedAtMs: 0 };
  const atomic = join(path, ATOMIC_FOLDER);
  // Only LevelDB's logs, since a try for the lock changes other files. One may go meanwhile.
  const logs = (await fs.readdir(atomic).catch(() => [])).filter((name) => name.endsWith('.log'));
  const stats = await Promise.allSettled(logs.map((name) => fs.stat(join(atomic, name))));
  const times = stats.map((stat) => (stat.status === 'fulfilled' ? stat.value.mtimeMs : 0));
  return { path, hasSeat: true, loggedAtMs: Math.max(0, ...times) };
}
