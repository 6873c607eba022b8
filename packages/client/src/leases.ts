import { systemClock } from '@uncorded/transport';
import { SuspendAwareClock } from '@uncorded/transport/internal';
import { type AtomicCallOptions, atomicCall, atomicOptionNames } from './atomic-call.js';
import { ClientError, hasCode, invalidOption } from './errors.js';
import type { Failover } from './failover.js';
import { type Grant, RemoteLease } from './lease.js';
import { limits } from './limits.js';
import { checkDuration, checkNames, escapeName } from './options.js';

export interface LeaseOptions extends AtomicCallOptions {
  /** How long it outlives a holder that stops renewing it, in milliseconds. The default is 10,000. */
  ttl?: number;
  /** How long to wait while another holds it. The default is 0. */
  wait?: number;
}

export interface LeaseInfo {
  name: string;
  fence: number;
  /** The id of the member that holds it, or that got it for a client. */
  holder: string;
  leftMs: number;
}

const DEFAULT_TTL_MS = 10_000;

/** Gets leases, and keeps those that this client holds. */
export class Leases {
  readonly #failover: Failover;
  /** The cluster's time goes on while this machine is suspended. */
  readonly #clock = new SuspendAwareClock(systemClock);
  readonly #held = new Set<RemoteLease>();
  #isClosing = false;

  constructor(failover: Failover) {
    this.#failover = failover;
  }

  async acquire(name: string, options: LeaseOptions): Promise<RemoteLease | undefined> {
    checkNames(options, [...atomicOptionNames, 'ttl', 'wait']);
    const { ttl = DEFAULT_TTL_MS, signal } = options;
    if (!(Number.isFinite(ttl) && ttl >= 1)) {
      throw invalidOption('"ttl" must be a number of milliseconds, 1 or more.');
    }
    const wait = checkDuration('wait', options.wait ?? 0);
    let askedAtMs = this.#clock.monotonic();
    const grant = await this.#ask(name, Math.ceil(ttl), wait, options);
    if (!grant) return undefined;
    try {
      // It was granted at some time during the wait, so only a renewal tells how long it lasts.
      if (this.#clock.monotonic() - askedAtMs > ttl / 2) {
        askedAtMs = this.#clock.monotonic();
        if (!(await grant.renew(signal))) throw tooSlow(ttl);
      }
      if (this.#isClosing)
        throw new ClientError('CLOSED', 'This client is closed. Create another.');
    } catch (error) {
      await grant.release();
      throw error;
    }
    const lease = new RemoteLease(this.#clock, grant, askedAtMs);
    if (!lease.held) throw tooSlow(ttl);
    this.#held.add(lease);
    lease.signal.addEventListener('abort', () => this.#held.delete(lease));
    return lease;
  }

  /** `undefined` if none is held, so that an idle client closes at once. */
  releaseAll(): Promise<unknown> | undefined {
    this.#isClosing = true;
    if (this.#held.size === 0) return undefined;
    return Promise.all([...this.#held].map((lease) => lease.release()));
  }

  async #ask(name: string, ttl: number, wait: number, options: AtomicCallOptions) {
    const call = atomicCall(pathOf(name), options, { ttl, wait });
    try {
      const asking = { method: 'POST', ...call, waitMs: call.waitMs + wait };
      const { fence } = await this.#failover.json<{ fence: number }>(asking);
      return this.#grant(name, fence, ttl);
    } catch (error) {
      if (hasCode(error, 'LEASE_HELD')) return undefined;
      throw error;
    }
  }

  /** Both calls name the fence, so repeating them does no harm. */
  #grant(name: string, fence: number, ttl: number): Grant {
    // A member that is frozen or cut off must leave time to ask another.
    const limitMs = Math.ceil(Math.min(ttl / 3, limits.defaultMajorityWaitMs));
    const timeout = limitMs * 0.75;
    const send = (method: string, call: ReturnType<typeof atomicCall>) =>
      this.#failover.send({ method, ...call, limitMs, isRepeatable: true });
    return {
      name,
      fence,
      ttl,
      async renew(signal) {
        try {
          await send(
            'POST',
            atomicCall(`${pathOf(name)}/renew`, { timeout, signal }, { fence, ttl }),
          );
          return true;
        } catch (error) {
          if (hasCode(error, 'LEASE_ENDED')) return false;
          throw error;
        }
      },
      async release() {
        await send('DELETE', atomicCall(pathOf(name), { timeout }, { fence })).catch(() => {});
      },
    };
  }
}

const pathOf = (name: string) => `/v1/leases/${escapeName(name)}`;

function tooSlow(ttl: number): ClientError {
  const message = `The lease ran out before its answer came. Give it a ttl above ${ttl} ms.`;
  return new ClientError('LEASE_ENDED', message);
}
