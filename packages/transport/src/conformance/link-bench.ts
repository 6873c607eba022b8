import type { Duplex } from 'node:stream';
import type { LinkEndpoint, LinkTransport } from '../contracts.js';
import type { Trial } from './check.js';

/** One end of a link, and what has happened to it. */
export class End {
  readonly link: Duplex;
  closed = false;
  readonly #trial: Trial;

  constructor(link: Duplex, trial: Trial) {
    this.link = link;
    this.#trial = trial;
    link.on('error', () => {});
    link.on('close', () => {
      this.closed = true;
    });
    trial.defer(() => link.destroy());
  }

  /** Starts to read. Chunks are kept as given, so one that is later overwritten shows. */
  async read(sizeBytes: number): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    let readBytes = 0;
    this.link.on('data', (chunk: Uint8Array) => {
      chunks.push(chunk);
      readBytes += chunk.length;
    });
    await this.#trial.until(`${sizeBytes} bytes`, () => readBytes >= sizeBytes || this.closed);
    return Buffer.concat(chunks);
  }

  closes(): Promise<void> {
    this.link.resume();
    return this.#trial.until("a link to emit 'close'", () => this.closed);
  }
}

export interface Station {
  readonly endpoint: LinkEndpoint;
  readonly accepted: { end: End; from: string }[];
}

/** Makes the endpoints and links of one trial. */
export class LinkBench {
  readonly #create: () => LinkTransport | Promise<LinkTransport>;
  readonly #trial: Trial;

  constructor(create: () => LinkTransport | Promise<LinkTransport>, trial: Trial) {
    this.#create = create;
    this.#trial = trial;
  }

  async listen(onAccept?: (link: Duplex) => void): Promise<Station> {
    const accepted: Station['accepted'] = [];
    const endpoint = await (await this.#create()).listen((link, from) => {
      accepted.push({ end: new End(link, this.#trial), from });
      onAccept?.(link);
    });
    this.#trial.defer(() => endpoint.close());
    return { endpoint, accepted };
  }

  async dial(from: Station, to: Station, signal = neverAborted()): Promise<End> {
    return new End(await from.endpoint.dial(to.endpoint.address, signal), this.#trial);
  }

  async accepted(station: Station, index = 0): Promise<End> {
    await this.#trial.until('a link to be accepted', () => station.accepted.length > index);
    return station.accepted[index]!.end;
  }

  /** Two new endpoints, and a link that `a` dialled and `b` accepted. */
  async connect(signal?: AbortSignal) {
    const [a, b] = [await this.listen(), await this.listen()];
    const dialled = await this.dial(a, b, signal);
    return { a, b, dialled, accepted: await this.accepted(b) };
  }

  /** Two links, as `[near, far]`: the near end of the first dialled, that of the second accepted. */
  async bothWays(): Promise<[End, End][]> {
    const [first, second] = [await this.connect(), await this.connect()];
    return [
      [first.dialled, first.accepted],
      [second.accepted, second.dialled],
    ];
  }
}

export function neverAborted(): AbortSignal {
  return new AbortController().signal;
}
