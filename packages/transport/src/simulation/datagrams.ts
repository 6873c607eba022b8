import type { DatagramTransport } from '../contracts.js';
import { datagramTooLarge, listenError } from '../errors.js';
import type { SimulatedProcess } from './process.js';
import type { Wire } from './wire.js';

interface Binding {
  readonly process: SimulatedProcess;
  readonly receive: (bytes: Uint8Array, from: string) => void;
  open: boolean;
}

/** The datagram endpoints of all hosts. */
export class Datagrams {
  readonly #wire: Wire;
  readonly #maxDatagramBytes: number;
  readonly #bindings = new Map<string, Binding>();

  constructor(wire: Wire, maxDatagramBytes: number) {
    this.#wire = wire;
    this.#maxDatagramBytes = maxDatagramBytes;
  }

  transportFor(process: SimulatedProcess): DatagramTransport {
    const { address } = process;
    return {
      bind: async (receive) => {
        const binding = { process, receive, open: true };
        if (!process.crashed) {
          const earlier = this.#bindings.get(address);
          if (earlier?.open && !earlier.process.crashed) {
            throw listenError(address, { code: 'EADDRINUSE' });
          }
          this.#bindings.set(address, binding);
        }
        return {
          address,
          maxDatagramBytes: this.#maxDatagramBytes,
          send: (bytes, to) => this.#send(binding, bytes, to),
          async close() {
            binding.open = false;
          },
        };
      },
    };
  }

  #send({ process, open }: Binding, bytes: Uint8Array, to: string): void {
    if (bytes.length > this.#maxDatagramBytes) {
      throw datagramTooLarge(bytes.length, this.#maxDatagramBytes);
    }
    if (!open || process.crashed) return;
    process.traffic.datagramsSent++;
    process.traffic.datagramBytesSent += bytes.length;

    const wire = this.#wire;
    if (wire.isCut('datagrams', process.address, to)) return;
    for (let copies = wire.drawCopies(); copies > 0; copies--) {
      const copy = Buffer.from(bytes);
      wire.timeline.at(wire.drawArrivalMs(), () => this.#arrive(copy, process.address, to));
    }
  }

  #arrive(bytes: Uint8Array, from: string, to: string): void {
    const binding = this.#bindings.get(to);
    if (!binding?.process.hasRoomForDatagram || this.#wire.isCut('datagrams', from, to)) return;
    binding.process.perform('delivery', () => {
      if (binding.open) binding.receive(bytes, from);
    });
  }
}
