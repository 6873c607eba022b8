import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { parseLinkAddresses } from '../../../member/src/joining/addresses.js';
import { Member } from '../../../member/src/member.js';
import { seededDice } from '../../../member/test/simulator/dice.js';
import { Disk } from './disk.js';
import { Groups } from './groups.js';
import { History } from './history.js';
import { Workload } from './workload.js';

/** The machines of one simulation, and the runs of members that come and go on them. */
export class World {
  machines = [];
  running = [];
  /** From here on no fault begins, and whatever has stopped starts again. */
  isCalm = false;
  /** A fault that waits for an event of the group, as `{ event, strike }`. */
  ambush;
  #clock;

  constructor(seed) {
    const dice = seededDice(seed);
    this.dice = dice;
    /** A gentle seed strikes one member at a time, so a majority is always connected. */
    this.isGentle = dice.chance(0.25);
    this.voters = dice.pick(this.isGentle ? [3, 3, 3, 5] : [1, 2, 3, 3, 3, 3, 3, 3, 3, 5]);
    this.diskShare = dice.pick([0, 0, 0.5, 1, 1]);
    this.recoverAfterMs = !this.isGentle && dice.chance(0.15) ? 1000 : undefined;
    this.delayMs = dice.pick([2, 5, 30]);
    this.network = new SimulatedNetwork({ seed, delayMs: [this.delayMs / 2, this.delayMs] });
    this.history = new History(this.network);
    this.groups = new Groups(this);
    this.workload = new Workload(this);
    this.#clock = this.network.host('127.0.1.1:8199').clock;
    const size = this.voters + dice.pick(this.voters === 5 ? [0, 1] : [0, 0, 0, 1, 1, 1, 2, 3]);
    while (this.machines.length < Math.max(2, size)) this.addMachine();
    const { isGentle, voters, diskShare, recoverAfterMs, delayMs } = this;
    const settings = { isGentle, size, voters, diskShare, recoverAfterMs, delayMs };
    this.history.note('', 'world', JSON.stringify(settings));
  }

  /** On a clock that no fault touches. */
  after(delayMs, action) {
    this.#clock.after(delayMs, action);
  }

  /** Resolves with whether the condition came true in time. A broken rule ends the wait. */
  async until(condition, limitMs) {
    let isOver = false;
    let isMet = false;
    const endsAtMs = this.history.nowMs + limitMs;
    const poll = () => {
      isMet = condition();
      isOver = isMet || this.history.nowMs >= endsAtMs;
      if (!isOver) this.after(Math.min(100, endsAtMs - this.history.nowMs), poll);
    };
    poll();
    await this.network.until(() => {
      this.groups.look();
      return isOver || this.history.violation !== undefined;
    });
    return isMet;
  }

  pass(durationMs) {
    return this.until(() => false, durationMs);
  }

  addMachine() {
    const index = this.machines.length;
    const machine = {
      name: String.fromCharCode(97 + index),
      address: `127.0.0.${index + 1}:8199`,
      disks: this.dice.chance(this.diskShare) ? this.newDisks() : [],
      clockOffsetMs: 0,
      starts: 0,
    };
    this.machines.push(machine);
    return machine;
  }

  /** One for the local data, and one for the log. */
  newDisks() {
    const slowestMs = this.dice.pick([2, 10, 80]);
    return [new Disk(this.dice, slowestMs), new Disk(this.dice, slowestMs)];
  }

  start(machine, seeds = this.machines) {
    if (this.running.includes(machine.run)) return;
    const { history, voters, recoverAfterMs } = this;
    const host = this.network.host(machine.address);
    host.setClockOffset(machine.clockOffsetMs);
    const name = `${machine.name}${++machine.starts}`;
    const note = (event, detail) => history.note(name, event, detail);
    const log = (fields, message) => note('log', `${message ?? fields} ${fields.reason ?? ''}`);
    const [storage, logStorage] = machine.disks.map((disk) => disk.open(host.clock));
    const member = new Member({
      clock: host.clock,
      random: host.random,
      log: { info() {}, warn: log, error: log },
      name,
      cluster: 'uncorded',
      seeds: seeds.map(({ address }) => address),
      storage,
      atomic: { voters, recoverAfterMs, storage: logStorage },
      openNetwork: () => ({ datagram: host.datagram, link: host.link }),
      parseAddresses: (addresses) => parseLinkAddresses(addresses, true),
    });
    /** Does it within the process: late if that is paused, and never if it has ended. */
    const perform = (action) => host.clock.soon(action);
    const startedMs = history.nowMs;
    machine.run = { name, machine, host, member, seeds, note, perform, startedMs, state: 'up' };
    this.running.push(machine.run);
    note(storage ? 'start with disk' : 'start without disk');
    this.workload.start(machine.run);
  }

  /** The process is gone. Another starts on its machine after a while. */
  end(run, downMs = this.dice.pick([1, 50, 300, 1500, 3000])) {
    if (run.state === 'ended') return;
    run.state = 'ended';
    this.running = this.running.filter((it) => it !== run);
    this.network.crash(run.host);
    for (const disk of run.machine.disks) disk.crash();
    this.after(this.isCalm ? 1 : downMs, () => this.start(run.machine));
  }
}
