import { queueBackend } from '../../../integrations/src/bullmq/index.js';
import { seededDice } from '../../../member/test/simulator/dice.js';
import { demand } from './health.js';

const LOCK_MS = 1500;
const WORKER = { lockDuration: LOCK_MS, maxStalledCount: 1000 };
const UNFINISHED = ['waiting', 'prioritized', 'delayed', 'waiting-children', 'active'];
const EXPECTED_CODES = ['NO_QUORUM', 'OUTCOME_UNKNOWN', 'CLOSED', 'TIMEOUT', -1, -2, -3, -6];

/** A producer and a worker on each member, which call the backend as BullMQ does. */
export class Jobs {
  #world;
  /** Its own, so that the rest of a seed draws the same with jobs and without. */
  #dice;
  #isOn;
  #serial = 0;
  /** The data of each job that was acknowledged, and its group. */
  #added = [];
  #completed = new Set();

  constructor(world, seed) {
    this.#world = world;
    this.#dice = seededDice(`jobs ${seed}`);
    this.#isOn = this.#dice.chance(1 / 4);
  }

  start(run) {
    if (!this.#isOn) return;
    run.jobs = queueBackend(run.member, { inMemory: true })('jobs', WORKER, {
      withBlockingConnection: true,
    });
    void this.#repeat(run, [30, 400, 1200], () => this.#add(run));
    void this.#repeat(run, [1], () => this.#work(run));
    void this.#repeat(run, [1000], () => run.jobs.moveStalledJobsToWait());
  }

  /** Once the faults have ended, and nothing is added any more. */
  async check() {
    if (!this.#isOn) return;
    const world = this.#world;
    const [{ member, group }] = world.running;
    const queue = () => member.atomic.jobs.context.copy().byName.get('bull:jobs');
    const areDone = () => UNFINISHED.every((state) => !queue()?.lines[state].size);
    // A job that a wrong clock delayed is due by that clock.
    const areDoneOrDelayed = () =>
      UNFINISHED.every((state) => state === 'delayed' || !queue()?.lines[state].size);
    await world.pass(100);
    await demand(world, 'every job ends', world.wasClockWrong ? areDoneOrDelayed : areDone, 20_000);
    const held = Array.from(queue()?.jobs.values() ?? [], ({ data }) => data);
    if (new Set(held).size < held.length) world.history.fail('an add makes one job', `${held}`);
    const lost = this.#added.find((it) => it.group === group && !held.includes(it.data));
    if (lost) world.history.fail('no acknowledged job is lost', lost.data);
  }

  async #repeat(run, pausesMs, action) {
    while (run.state !== 'closing') {
      await this.#pause(run, pausesMs);
      await action().catch(({ code, stack }) => {
        if (!EXPECTED_CODES.includes(code))
          this.#world.history.fail('only documented errors', `${run.name}: ${stack}`);
      });
    }
  }

  #pause({ host }, choicesMs) {
    return new Promise((resolve) => host.clock.after(this.#dice.pick(choicesMs), resolve));
  }

  async #add(run) {
    if (this.#world.workload.isStopped) return;
    const data = `${++this.#serial}`;
    const opts = this.#dice.pick([{}, {}, { priority: 2 }, { delay: 300 }]);
    await run.jobs.addJob({ name: 'job', data, opts, timestamp: run.host.clock.now() });
    this.#added.push({ data, group: run.group });
  }

  async #work(run) {
    const { history, workload } = this.#world;
    const token = `${run.name}:${++this.#serial}`;
    await run.jobs.waitForJob(5);
    const [job] = await run.jobs.moveToActive(token);
    if (!job) return;
    if (job.stalledCounter > 0) history.count('job stalled');
    // Some outlast their lock.
    await this.#pause(run, workload.isStopped ? [1] : [1, 1, 1, 200, LOCK_MS + 500]);
    await run.jobs.moveToCompleted(job, 'done', false, token, false);
    const key = `${job.data} in ${run.group?.name}`;
    if (this.#completed.has(key)) history.fail('no job completes twice', key);
    this.#completed.add(key);
    history.count('job completed');
  }
}
