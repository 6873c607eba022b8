import { mapKind } from '../../src/maps/kind.js';

const MAP = 'keepsakes';
const KEY = 'keepsake';
/** What a member has applied for this long is on its disk. */
const SAVED_MS = 500;

const isIn = (log) => log?.state.partOf(mapKind).row(MAP, KEY) !== undefined;
const logsOf = ({ membership: { holder, setAside } }) => [
  holder,
  setAside.ancestor,
  setAside.loser,
];

/**
 * A key that is written once and never deleted. It shows what becomes of data across recoveries and
 * rivalries, where linearizability promises nothing: only a fault may take it from a member.
 */
export class Keepsake {
  #world;
  /** The runs without a disk, and the disks, that have had it. */
  #keepers = new Set();
  #isWritten = false;
  #isWriting = false;

  constructor(world) {
    this.#world = world;
  }

  look() {
    const { running, history } = this.#world;
    for (const run of running.filter((it) => it.group)) {
      if (!this.#isWritten && !this.#isWriting) this.#write(run);
      if (!isIn(run.membership.holder)) continue;
      run.keepsakeSinceMs ??= history.nowMs;
      const [, disk] = run.machine.disks;
      const isSaved = history.nowMs - run.keepsakeSinceMs > SAVED_MS + this.#world.silentMs;
      if (!disk || (isSaved && !disk.hasFailed)) this.#keepers.add(disk ?? run);
    }
  }

  /** That member leaves its group for `next`, or for none. */
  moving(run, next, move) {
    const { history, groups } = this.#world;
    const { holder, isClosing, setAside } = run.membership;
    const hadIt = isIn(holder);
    // A group whose members all close ends with its data, and a member keeps one losing log.
    const isExcused = (isClosing && !next) || setAside.loser !== undefined;
    move();
    if (isExcused) this.#keepers.delete(run.machine.disks[1] ?? run);
    if (hadIt && logsOf(run).some(isIn)) run.note('log set aside');
    else if (hadIt && !isExcused)
      history.fail('no log is dropped until its successor is safe', `${run.name} kept none`);
    const { disk } = groups.byId(next?.id)?.recoverer ?? {};
    if (disk && !disk.hasEverSyncedGroup(next.id))
      history.fail('no log is dropped until its successor is safe', `${run.name} heard too soon`);
  }

  /** To be called once all have healed. */
  check() {
    const { running, history } = this.#world;
    const keeper = running.find((run) => this.#keepers.has(run.machine.disks[1] ?? run));
    if (keeper && !running.flatMap(logsOf).some(isIn))
      history.fail('only a fault loses data', `${keeper.name} had the keepsake, and nobody has`);
  }

  get isServed() {
    return this.#world.running.every(({ membership }) => isIn(membership?.holder));
  }

  #write(run) {
    this.#isWriting = true;
    this.#world.after(1000, () => {
      this.#isWriting = false;
    });
    const written = () => {
      this.#isWritten = true;
    };
    run.perform(() =>
      run.member
        .createAtomicMap(MAP)
        .set(KEY, true, { timeout: 1000 })
        .then(written, () => {}),
    );
  }
}
