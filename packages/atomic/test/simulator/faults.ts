const HOUR_MS = 3_600_000;
const AMBUSHED_EVENTS = ['elected', 'seats', 'joint seats', 'recovery'];
const HARMLESS = ['close', 'many close', 'leave', 'join'];

/** Faults of one member, or between it and others. Each ends by itself. */
export const memberFaults = {
  crash: (world, run) => world.end(run),

  'crash that loses the disk'(world, run) {
    world.end(run);
    if (run.machine.disks.length > 0) loseDisks(world, run.machine);
  },

  /** Unlike a crash, it closes no link: its peers hear only silence. */
  'power cut'(world, run) {
    const downMs = drawDurationMs(world);
    separate(world, [run.machine], downMs);
    world.end(run, downMs);
    for (const disk of run.machine.disks) if (disk.cutPower() > 0) run.note('unsynced writes lost');
  },

  close(world, run) {
    run.perform(async () => {
      if (run.state === 'closing') return;
      run.state = 'closing';
      await run.member.close();
      run.note('closed');
      world.after(1, () => world.end(run));
    });
  },

  /** It finishes its requests, and ends with no close. */
  retire(world, run) {
    run.isEnding = true;
    run.perform(() => run.member.retire());
    world.after(500, () => run.machine.run === run && world.end(run));
  },

  leave(world, run) {
    run.perform(async () => {
      if (run.state !== 'up') return;
      Object.assign(run, { state: 'left', hasLeft: true });
      await run.member.leave();
      run.host.clock.after(drawDurationMs(world), () => {
        if (run.state !== 'left') return;
        run.state = 'up';
        join(world, run);
      });
    });
  },

  pause(world, run) {
    const durationMs = drawDurationMs(world);
    world.network.pause(run.host, durationMs);
    pauseFor(world, durationMs);
  },

  /** Its monotonic clock stands still, while the group's time goes on. */
  suspension(world, run) {
    const durationMs = drawDurationMs(world);
    world.network.suspend(run.host, durationMs);
    pauseFor(world, durationMs);
  },

  'cut off': (world, run) => separate(world, [run.machine], drawDurationMs(world)),

  /** The others elect at once, so for a while two members take themselves for the leader. */
  'cut off with a reset'(world, run) {
    memberFaults['links reset'](world, run);
    memberFaults['cut off'](world, run);
  },

  /** It wakes with no way to hear what it has missed. */
  'paused and cut off'(world, run) {
    const durationMs = drawDurationMs(world);
    world.network.pause(run.host, durationMs);
    pauseFor(world, durationMs);
    separate(world, [run.machine], durationMs + 1000);
  },

  'can only send'(world, run) {
    const durationMs = drawDurationMs(world);
    for (const other of othersOf(world, run)) cut(world, other, run.machine, durationMs);
  },

  'can only receive'(world, run) {
    const durationMs = drawDurationMs(world);
    for (const other of othersOf(world, run)) cut(world, run.machine, other, durationMs);
  },

  'partial cut'(world, run) {
    const other = world.dice.pick(othersOf(world, run));
    const durationMs = drawDurationMs(world);
    cut(world, run.machine, other, durationMs);
    if (world.dice.chance(0.6)) cut(world, other, run.machine, durationMs);
  },

  'links reset'(world, run) {
    for (const other of othersOf(world, run)) world.network.resetLinks(run.machine, other);
  },

  'full disk'(world, run) {
    const [, disk = {}] = run.machine.disks;
    disk.isFailing = disk.hasFailed = true;
    world.after(drawDurationMs(world), () => {
      disk.isFailing = false;
    });
  },

  'wrong clock'(world, { machine }) {
    setClock(world, machine, world.dice.pick([HOUR_MS, -HOUR_MS, 2000, -2000]));
  },

  /** Timeouts are random, so any may fall together. Then there are several candidates in one term. */
  'timeouts coincide'(world, run) {
    separate(world, [run.machine], 400);
    world.after(world.delayMs, () => {
      for (const { perform, membership } of world.running) {
        perform(() => membership?.holder?.isWorking && membership.holder.raft.campaign());
        perform(() => membership?.holder?.wake());
      }
    });
  },

  join(world) {
    if (world.machines.length < 7) world.start(world.addMachine());
  },
};

/** Faults that can cost the group its majority. */
export const groupFaults = {
  partition(world, run) {
    const near = world.machines.filter((it) => it === run.machine || world.dice.chance(0.35));
    separate(world, near, drawDurationMs(world));
  },

  /** No two members need agree on who is there, and local data takes long to reach them all. */
  'scattered cuts'(world) {
    const durationMs = drawDurationMs(world);
    for (const [at, a] of world.machines.entries()) {
      for (const b of world.machines.slice(at + 1).filter(() => world.dice.chance(0.4))) {
        cut(world, a, b, durationMs);
        cut(world, b, a, durationMs);
      }
    }
  },

  'datagram loss'(world) {
    world.network.configure({ loss: world.dice.pick([0.1, 0.4, 1]), duplication: 0.1 });
    world.after(drawDurationMs(world), () => world.network.configure({ loss: 0, duplication: 0 }));
  },

  'many crash': (world) => strikeMany(world, 'crash'),
  'many close': (world) => strikeMany(world, 'close'),
  'many lose power': (world) => strikeMany(world, 'power cut'),

  /** An operator who does not wait to see whether the voters come back. */
  'hasty recovery'(world) {
    const run = world.running.find((it) => it.member.quorum().state === 'lost');
    if (run) recover(run);
  },
};

export function strike(world, run, fault) {
  if (world.isCalm || run.state === 'ended') return;
  run.note(fault);
  if (!HARMLESS.includes(fault)) world.faultCount++;
  (memberFaults[fault] ?? groupFaults[fault])(world, run);
}

/** Half of the seeds keep to a few kinds of fault, since some trouble needs one kind many times over. */
export function drawFault(world) {
  const { dice } = world;
  const all = Object.keys({ ...memberFaults, ...groupFaults });
  world.faults ??= dice.chance(0.5)
    ? all
    : [dice.pick(['crash', 'close', 'power cut']), dice.pick(all), dice.pick(all)];
  return dice.pick(world.faults);
}

/** Chance rarely strikes within the few milliseconds of an election or a change of seats. */
export function layAmbush(world, event = world.dice.pick(AMBUSHED_EVENTS)) {
  const spring = (run) => {
    const { dice, running, history } = world;
    history.count(`ambush on ${event}`);
    for (const it of running)
      if (dice.chance(it === run ? 0.6 : 0.25)) strike(world, it, drawFault(world));
    if (dice.chance(0.5)) layAmbush(world);
  };
  world.ambush = { event, strike: spring };
}

export function loseDisks(world, machine) {
  world.struckVoters.add(machine.run.voterId);
  machine.disks = world.newDisks();
  world.wasDiskLost = true;
}

export function setClock(world, machine, offsetMs) {
  world.wasClockWrong = machine.hasClockJumped = true;
  machine.clockOffsetMs = offsetMs;
  machine.run.host.setClockOffset(offsetMs);
}

export function recover(run) {
  run.perform(() =>
    run.member.recoverQuorum().catch(({ code }) => run.note('not recovered', code)),
  );
}

export function join(world, run) {
  run.note('join again');
  const addresses = othersOf(world, run).map(({ address }) => address);
  run.member.join(addresses).catch(({ code }) => run.note('not joined', code));
}

function strikeMany(world, fault) {
  const share = world.dice.pick([0.6, 1]);
  for (const run of world.running) if (world.dice.chance(share)) strike(world, run, fault);
}

function separate(world, near, durationMs) {
  const far = world.machines.filter((it) => !near.includes(it));
  world.history.note('', 'separated', `${near.map(({ name }) => name)} for ${durationMs} ms`);
  for (const a of near) {
    for (const b of far) {
      cut(world, a, b, durationMs);
      cut(world, b, a, durationMs);
    }
  }
}

function cut(world, from, to, durationMs) {
  world.network.cut(from, to);
  world.after(durationMs, () => world.network.heal(from, to));
  silenceFor(world, durationMs);
}

function silenceFor(world, durationMs) {
  const untilMs = Math.max(world.cutUntilMs, world.history.nowMs + durationMs);
  world.silentMs += untilMs - Math.max(world.cutUntilMs, world.history.nowMs);
  world.cutUntilMs = untilMs;
}

function pauseFor(world, durationMs) {
  world.pausedUntilMs = Math.max(world.pausedUntilMs, world.history.nowMs + durationMs);
  silenceFor(world, durationMs);
}

const drawDurationMs = ({ dice }) => dice.pick([50, 400, 400, 1500, 1500, 2500, 2500, 4000, 7000]);
const othersOf = ({ machines }, run) => machines.filter((it) => it !== run.machine);
