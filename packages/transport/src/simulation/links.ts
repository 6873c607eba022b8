import type { Duplex } from 'node:stream';
import type { LinkTransport } from '../contracts.js';
import { endpointClosed, listenError, nothingListens } from '../errors.js';
import { SimulatedLink } from './link.js';
import type { SimulatedProcess } from './process.js';
import type { Wire } from './wire.js';

interface Listener {
  readonly process: SimulatedProcess;
  readonly accept: (link: Duplex, from: string) => void;
  readonly links: Set<SimulatedLink>;
  /** Each fails one dial that is under way. */
  readonly dials: Set<(reason: unknown) => void>;
  open: boolean;
}

/** The link endpoints of all hosts. */
export class Links {
  readonly #wire: Wire;
  readonly #listeners = new Map<string, Listener>();

  constructor(wire: Wire) {
    this.#wire = wire;
  }

  transportFor(process: SimulatedProcess): LinkTransport {
    const { address } = process;
    return {
      listen: async (accept) => {
        const own: Listener = { process, accept, links: new Set(), dials: new Set(), open: true };
        if (!process.crashed) {
          if (this.#listeners.has(address)) throw listenError(address, { code: 'EADDRINUSE' });
          this.#listeners.set(address, own);
        }
        return {
          address,
          dial: (to, signal) => this.#dial(own, to, signal),
          close: async () => this.#close(own),
        };
      },
    };
  }

  crash(address: string): void {
    for (const link of this.#listeners.get(address)?.links ?? []) link.abandon();
    this.#listeners.delete(address);
  }

  reset(a: string, b: string): void {
    this.#breakEnds(a, b);
    this.#breakEnds(b, a);
  }

  #breakEnds(at: string, peer: string): void {
    for (const link of this.#listeners.get(at)?.links ?? []) {
      if (link.peer.process.address === peer) link.break();
    }
  }

  #close(own: Listener): void {
    own.open = false;
    const { address } = own.process;
    if (this.#listeners.get(address) === own) this.#listeners.delete(address);
    for (const fail of own.dials) fail(endpointClosed());
    for (const link of own.links) link.destroy();
  }

  #dial(own: Listener, to: string, signal: AbortSignal): Promise<Duplex> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      if (!own.open) throw endpointClosed();
      const { process } = own;
      let link: SimulatedLink | undefined;
      const onAbort = () => fail(signal.reason);
      const finish = () => {
        signal.removeEventListener('abort', onAbort);
        return own.dials.delete(fail);
      };
      const fail = (reason: unknown) => {
        finish();
        link?.destroy();
        reject(reason);
      };
      const onAnswer = () => {
        if (process.crashed || !own.dials.has(fail)) return;
        link = this.#connect(own, to);
        process.perform('delivery', () => {
          if (!link) fail(nothingListens(to));
          else if (finish()) resolve(link);
        });
      };
      own.dials.add(fail);
      signal.addEventListener('abort', onAbort);
      this.#wire.carry(process.address, to, () => this.#wire.carry(to, process.address, onAnswer));
    });
  }

  /** The system completes a connection by itself, so this works even while the target is paused. */
  #connect(own: Listener, to: string): SimulatedLink | undefined {
    const target = this.#listeners.get(to);
    if (!target) return undefined;
    const [dialled, accepted] = SimulatedLink.pair(this.#wire, own.process, target.process);
    own.links.add(dialled.once('close', () => own.links.delete(dialled)));
    target.links.add(accepted.once('close', () => target.links.delete(accepted)));
    target.process.perform('delivery', () => {
      if (!accepted.destroyed) target.accept(accepted, own.process.address);
    });
    return dialled;
  }
}
