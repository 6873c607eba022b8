import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { parseLinkAddresses } from '../../../member/src/joining/addresses.js';
import { Member } from '../../../member/src/member.js';
import { seededDice } from '../../../member/test/simulator/dice.js';
import { Codes } from './codes.js';
import { Disk } from './disk.js';
import { Groups } from './groups.js';
import { History } from './history.js';
import { Jobs } from './jobs.js';
import { Keepsake } from './keepsake.js';
import { Workload } from './workload.js';

const POLL_MS = 50;

/** The machines of one simulation, and the runs of members that come and go on them. */
export class World {
  machines = [];
  running = [];
  /** From here on no fault begins, and whatever has stopped starts again. */
  isCalm = false;
  /** A fault that waits for an event of the group, as `{ event, strike }`. */
  ambush;
  /** How long a machine stays down, if the plot says. */
  downMs;
  /** Without closes and joins, which excuse nothing. */
  faultCount = 0;
  /** Until when a cut or a pause lasts, the same for pauses alone, and the sum of their lengths. */
  cutUntilMs = 0;
  pausedUntilMs = 0;
  silentMs = 0;
  /** The voters whose end or change of group may have cost their group a vote. */
  struckVoters = new Set();
  #clock;
  /** Asks the present wait's condition between its polls. */
  #lookAgain;
  #hosts = [];
  #machineCount = 0;
  #endedProcesses = new Set();

  constructor(seed, plots, plotName) {
    const dice = seededDice(seed);
    const weights = Object.entries(plots).map(([name, { weight }]) => [name, weight]);
    plotName ??= dice.weighted(Object.fromEntries(weights));
    const plot = plots[plotName];
    const settings = {
      voters: dice.pick([3, 3, 3, 3, 3, 3, 5]),
      diskShare: dice.pick([0, 0, 0.5, 1, 1]),
      delayMs: dice.pick([2, 5, 30]),
      layout: dice.weighted({ apart: 5, 'one host': 2, 'two hosts': 1, zones: 2 }),
      hasBallast: dice.chance(0.02),
      ...plot.settings?.(dice),
    };
    const spares = dice.pick(settings.voters === 5 ? [0, 0, 1] : [0, 0, 0, 0, 1, 1, 1, 2, 3]);
    settings.size ??= Math.max(2, settings.voters + spares);
    Object.assign(this, settings, { dice, plot });
    this.network = new SimulatedNetwork({ seed, delayMs: [this.delayMs / 2, this.delayMs] });
    this.history = new History(this.network, plotName);
    this.groups = new Groups(this);
    this.codes = new Codes(this);
    this.keepsake = new Keepsake(this);
    this.workload = new Workload(this);
    this.jobs = new Jobs(this, seed);
    this.#clock = this.network.host('127.0.1.1:8199').clock;
    while (this.machines.length < settings.size) this.addMachine();
    this.history.note('', plotName, JSON.stringify(settings));
  }

  get leader() {
    return this.running.find(({ membership }) => membership?.holder?.raft.role === 'leader');
  }

  /** On a clock that no fault touches. */
  after(delayMs, action) {
    this.#clock.after(delayMs, action);
  }

  /** Resolves with whether the condition came true in time. A broken rule ends the wait. */
  async until(condition, limitMs, pollMs = POLL_MS) {
    let isOver = false;
    let isMet = false;
    const endsAtMs = this.history.nowMs + limitMs;
    const look = () => {
      if (isOver) return;
      this.keepsake.look();
      isMet = condition();
      isOver = isMet || this.history.nowMs >= endsAtMs;
    };
    const poll = () => {
      look();
      if (!isOver) this.after(Math.min(pollMs, endsAtMs - this.history.nowMs), poll);
    };
    this.#lookAgain = look;
    poll();
    await this.network.until(() => {
      this.groups.look();
      return isOver || this.history.violation !== undefined;
    }, limitMs + pollMs);
    return isMet;
  }

  pass(durationMs) {
    return this.until(() => false, durationMs);
  }

  /** For a long time in which little happens. */
  skip(durationMs) {
    return this.until(() => false, durationMs, durationMs);
  }

  /** A place for one process at a time. Those with the same `host` can see each other's processes. */
  addMachine({ host = this.#drawHost(), tags = this.#drawTags() } = {}) {
    const index = this.#machineCount++;
    if (!this.#hosts.includes(host)) this.#hosts.push(host);
    const machine = {
      name: String.fromCharCode(97 + index),
      host,
      tags,
      address: `127.0.0.${this.#hosts.indexOf(host) + 1}:${8200 + index}`,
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
    if (this.running.includes(machine.run) || !this.machines.includes(machine)) return;
    const { history, voters, recoverAfterMs } = this;
    const host = this.network.host(machine.address);
    host.setClockOffset(machine.clockOffsetMs);
    const name = `${machine.name}${++machine.starts}`;
    const processName = `${machine.host}:${name}`;
    const note = (event, detail) => history.note(name, event, detail);
    const log = (fields, message) => note('log', `${message ?? fields} ${fields.reason ?? ''}`);
    const [storage, logStorage] = machine.disks.map((disk) => disk.open(host.clock));
    const member = new Member({
      clock: host.clock,
      random: host.random,
      log: { info() {}, warn: log, error: log },
      name,
      tags: machine.tags,
      witness: {
        self: processName,
        hasEnded: (other) =>
          other.startsWith(`${machine.host}:`) && this.#endedProcesses.has(other),
      },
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
    const run = { name, processName, machine, host, member, note, perform, startedMs, state: 'up' };
    machine.run = Object.assign(run, { seeds: [...seeds] });
    this.running = [...this.running, run];
    note(storage ? 'start with disk' : 'start without disk');
    member.ready.then(
      () => {
        run.isReady = true;
        note('ready');
        // A deploy goes on at this very instant.
        this.#lookAgain();
      },
      ({ code }) => code === 'CLOSED' || history.fail('no member is refused', `${name}: ${code}`),
    );
    this.workload.start(run);
    this.jobs.start(run);
  }

  /** The process is gone. Another starts on its machine after a while. */
  end(run, downMs = this.dice.pick([1, 50, 300, 1500, 3000])) {
    if (run.state === 'ended') return;
    run.state = 'ended';
    this.running = this.running.filter((it) => it !== run);
    this.#endedProcesses.add(run.processName);
    if (this.faultCount > 0) this.struckVoters.add(run.membership?.voterId);
    this.network.crash(run.host);
    for (const disk of run.machine.disks) disk.crash();
    const waitMs = this.isCalm ? 1 : (this.downMs ?? downMs);
    if (waitMs < Infinity) this.after(waitMs, () => this.start(run.machine));
  }

  #drawHost() {
    if (this.layout === 'one host') return 'host';
    return `host${this.layout === 'two hosts' ? this.dice.between(1, 2) : this.#machineCount}`;
  }

  #drawTags() {
    return this.layout === 'zones' ? { zone: this.dice.pick(['north', 'east', 'west']) } : {};
  }
}
