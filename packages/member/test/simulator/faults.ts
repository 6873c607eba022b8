export const POWER_CUT = { losesPower: true };

const HOUR_MS = 3_600_000;
/** A hand-over takes about three round trips and two batches. */
const AMBUSH_LOOKS = 30;

/** What goes wrong. Each takes the world and the run that it strikes, and ends by itself. */
export const faults = {
  crash,
  close,

  loss(world, run) {
    const loss = world.dice.pick([0.1, 0.4, 1]);
    run.note('datagram loss', `${loss} everywhere`);
    world.network.configure({ loss, duplication: 0.1 });
    world.after(drawDurationMs(world), () => world.network.configure({ loss: 0, duplication: 0 }));
  },

  partition(world, run) {
    const near = world.machines.filter((it) => it === run.machine || world.dice.chance(0.2));
    const far = world.machines.filter((it) => !near.includes(it));
    const durationMs = drawDurationMs(world);
    run.note('partition', `${namesOf(near)} | ${namesOf(far)} for ${durationMs} ms`);
    for (const a of near) {
      for (const b of far) {
        cut(world, a, b, durationMs);
        cut(world, b, a, durationMs);
      }
    }
  },

  cutOneWay(world, run) {
    const other = drawOther(world, run);
    const durationMs = drawDurationMs(world);
    run.note('one-way cut', `to ${other.name} for ${durationMs} ms`);
    cut(world, run.machine, other, durationMs);
  },

  reset: (world, run) => reset(world, run, drawOther(world, run)),

  /** Strikes as the next data arrives, so often in the middle of a repair. */
  interrupt(world, run) {
    run.onArrival = () => {
      run.onArrival = undefined;
      if (world.isCalm) return;
      for (const other of world.machines) if (other !== run.machine) reset(world, run, other);
    };
  },

  pause(world, run, durationMs = drawDurationMs(world)) {
    run.note('pause', `for ${durationMs} ms`);
    run.pausedUntilMs = Math.max(run.pausedUntilMs, world.history.nowMs + durationMs);
    world.network.pause(run.host, durationMs);
  },

  crashAll(world) {
    for (const run of world.running) crash(world, run);
  },

  closeAll(world) {
    for (const run of world.running) close(world, run);
  },

  leave(world, run) {
    run.perform(async () => {
      if (run.state !== 'up') return;
      run.state = 'left';
      run.hasLeft = true;
      run.note('leave');
      maybeAmbushHeir(world, run);
      await run.call('leave', run.member.leave(), []);
      world.after(world.dice.pick([1, 300, 1500]), () => run.perform(() => rejoin(world, run)));
    });
  },

  /** As on a signal that the application handles: it then exits with no `close`, or goes on. */
  retire(world, run) {
    run.perform(() => {
      if (run.state !== 'up') return;
      run.note('retire');
      run.hasLeft = true;
      if (run.disk) run.disk.mayHaveHandedOver = true;
      run.member.store.retire(3000);
      maybeAmbushHeir(world, run);
      world.after(drawDurationMs(world) / 4, () => {
        if (!world.isCalm && world.dice.chance(0.7)) crash(world, run);
        else run.perform(() => run.state === 'up' && run.member.store.resume());
      });
    });
  },

  failDisk(world, run) {
    const { disk } = run;
    if (!disk) return;
    const durationMs = drawDurationMs(world);
    run.note('disk fails', `for ${durationMs} ms`);
    disk.isFailing = true;
    world.after(durationMs, () => {
      disk.isFailing = false;
    });
  },

  wrongClock(world, run) {
    const offsetMs = world.dice.pick([HOUR_MS, HOUR_MS, -HOUR_MS, 2000, -2000]);
    run.note('wrong clock', `by ${offsetMs} ms`);
    setClock(world, run.machine, offsetMs);
    world.after(drawDurationMs(world), () => setClock(world, run.machine, 0));
  },
};

export function crash(world, run, losses = drawLosses(world)) {
  if (run.state === 'ended') return;
  run.note('crash');
  world.end(run, losses);
}

/** Ends every fault that can be ended early. */
export function calm(world) {
  world.isCalm = true;
  world.history.note('', 'calm');
  world.network.heal();
  world.network.configure({ loss: 0, duplication: 0 });
  for (const machine of world.machines) {
    setClock(world, machine, 0);
    if (machine.disk) machine.disk.isFailing = false;
  }
}

export function close(world, run) {
  run.perform(async () => {
    run.state = 'closing';
    run.closingSinceMs = world.history.nowMs;
    run.note('close');
    maybeAmbushHeir(world, run);
    await run.call('close', run.member.close(), []);
    run.note('closed');
    world.after(1, () => world.end(run));
  });
}

function rejoin(world, run) {
  run.state = 'up';
  run.note('join');
  const addresses = world.machines.filter((it) => it !== run.machine).map((it) => it.address);
  void run.call('join', run.member.join(addresses), ['JOIN_FAILED', 'CLOSED']);
}

/** Resets the link, or kills the leaver, once a successor has accepted, before its answer gets back. Chance rarely does. */
function maybeAmbushHeir(world, leaver) {
  if (!world.dice.chance(0.3)) return;
  const owned = (run) => run.member.store.stats().replicasOwned;
  const successors = world.running.filter((run) => run !== leaver && run.state === 'up');
  const before = successors.map(owned);
  const look = (looksLeft) => {
    if (world.isCalm || looksLeft === 0) return;
    const successor = successors.find((run, index) => owned(run) > before[index]);
    if (!successor) world.after(world.delayMs / 2, () => look(looksLeft - 1));
    else if (world.dice.chance(0.5)) reset(world, leaver, successor.machine);
    else crash(world, leaver, POWER_CUT);
  };
  look(AMBUSH_LOOKS);
}

function reset({ network }, run, other) {
  run.note('link reset', `with ${other.name}`);
  network.resetLinks(run.machine, other);
}

export function cut(world, from, to, durationMs) {
  world.network.cut(from, to);
  world.after(durationMs, () => world.network.heal(from, to));
}

export function setClock({ history }, machine, offsetMs) {
  if (offsetMs !== 0) history.wereClocksRight = false;
  machine.clockOffsetMs = offsetMs;
  machine.run.host.setClockOffset(offsetMs);
}

const drawLosses = ({ dice }) => ({ losesDisk: dice.chance(0.2), losesPower: dice.chance(0.5) });
const drawDurationMs = ({ dice }) => dice.pick([30, 200, 600, 1500, 1500, 4000, 12_000]);
const drawOther = ({ dice, machines }, run) =>
  dice.pick(machines.filter((it) => it !== run.machine));
const namesOf = (machines) => machines.map(({ name }) => name).join('');
