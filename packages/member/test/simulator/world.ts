import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { seededDice } from './dice.js';
import { Disk } from './disk.js';
import { History } from './history.js';
import { Run } from './run.js';

/** The machines of one simulation, and the runs that come and go on them. */
export class World {
  machines = [];
  runs = [];
  /** From here on no fault begins, and whatever has stopped starts again. */
  isCalm = false;
  #clock;
  #diskShare;

  constructor(seed) {
    const dice = seededDice(seed);
    this.dice = dice;
    this.delayMs = dice.pick([2, 5, 20]);
    this.network = new SimulatedNetwork({ seed, delayMs: [this.delayMs / 2, this.delayMs] });
    this.history = new History(this.network);
    this.limits = { maxQueueBytes: dice.pick([512, 4096, 100_000]), maxTopicQueueBytes: 2000 };
    this.#clock = this.network.host('127.0.1.1:8199').clock;
    this.#diskShare = dice.pick([0, 0.6, 1, 1]);
    for (let count = dice.pick([2, 3, 3, 3, 4, 5]); count > 0; count--) this.addMachine();
    for (const machine of this.machines) this.start(machine);
  }

  get running() {
    return this.runs.filter(({ state }) => state !== 'ended');
  }

  /** On a clock that no fault touches. */
  after(delayMs, action) {
    this.#clock.after(delayMs, action);
  }

  /** Only the runs that start from now on have it for a seed. */
  addMachine() {
    const index = this.machines.length;
    const machine = {
      name: 'abcdef'[index],
      address: `127.0.0.${index + 1}:8199`,
      disk: this.dice.chance(this.#diskShare) ? this.#newDisk() : undefined,
      clockOffsetMs: 0,
      starts: 0,
    };
    this.machines.push(machine);
    return machine;
  }

  /** Gives the new run, unless one is there already. */
  start(machine) {
    if (machine.run && machine.run.state !== 'ended') return;
    const run = new Run(this, machine);
    machine.run = run;
    this.runs.push(run);
    run.note(machine.disk ? 'start with disk' : 'start without disk');
    // A member that cannot use up its claim must not start.
    run.loaded.catch(() => this.after(1, () => this.end(run)));
    return run;
  }

  /** The process is gone. Another starts on its machine after a while. */
  end(run, { losesDisk = false, losesPower = false } = {}) {
    if (run.state === 'ended') return;
    const { machine, disk } = run;
    this.network.crash(run.host);
    if (disk?.isWriting) {
      const doesLand = !disk.isFailing && this.dice.chance(0.5);
      run.note(doesLand ? 'batch in flight landed' : 'batch in flight lost');
      disk.endBatch(doesLand);
    }
    if (disk && losesPower) {
      run.note(disk.fsync ? 'power cut' : 'power cut without fsync');
      machine.disk = disk.cutPower();
    }
    run.ended();
    if (disk && losesDisk) {
      run.note('disk lost');
      disk.isLost = true;
      machine.disk = this.#newDisk();
    }
    const downMs = this.isCalm ? 1 : this.dice.pick([1, 50, 300, 1500]);
    this.after(downMs, () => this.start(machine));
  }

  #newDisk() {
    const slowestMs = this.dice.pick([2, 10, 80]);
    return new Disk(() => this.dice.between(1, slowestMs), this.dice.chance(0.7));
  }
}
