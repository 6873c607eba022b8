import type { Duplex } from 'node:stream';
import { codeOf } from '@uncorded/error';
import type { Timer } from '@uncorded/transport';
import { hostOf } from '@uncorded/transport/internal';
import { patientTimer } from '../handshake/patient-timer.js';
import { CONTROL_CHANNEL, encodeFrame } from '../wire/frames.js';
import { encodeRefusal } from '../wire/hello.js';
import type { EncryptionContext } from './context.js';
import type { LinkKey } from './link-key.js';
import { handshakeAsAcceptor } from './tls-handshake.js';

/** No hello is so short that its frame starts with this byte. */
const TLS_HANDSHAKE_RECORD = 0x16;

const NO_SECRET = 'refused a link from a caller with no secret. Give every member the "secret".';
const OTHER_SECRET =
  'refused a link from a caller with another secret. Give both members the same "secret" and "cluster".';
const BAD_HANDSHAKE =
  'refused a link whose TLS handshake failed. Check that the caller is a member, and that no proxy changes its traffic.';

/** All that a member without a secret is told, in the form that it can read. */
const REFUSAL = encodeRefusal(
  'WRONG_SECRET',
  'The member that was dialled has a secret, and the caller has none. Set "secret".',
);

type Accept = (link: Duplex, from: string) => void;

/** Holds callers until they have proved that they have a secret. */
export class TlsAcceptor {
  readonly #context: EncryptionContext;
  readonly #keys: readonly LinkKey[];
  readonly #accept: Accept;
  /** The oldest comes first. */
  readonly #pending = new Map<Duplex, Timer>();

  constructor(context: EncryptionContext, keys: readonly LinkKey[], accept: Accept) {
    this.#context = context;
    this.#keys = keys;
    this.#accept = accept;
  }

  take(stream: Duplex, from: string): void {
    const { clock, limits, counters } = this.#context;
    if (this.#pending.size >= limits.maxPendingLinks) {
      // The oldest goes, so that idle connections cannot lock real members out.
      this.#dropSilent(this.#pending.keys().next().value!);
    }
    const timer = patientTimer(clock, limits.helloTimeoutMs, () => this.#dropSilent(stream));
    this.#pending.set(stream, timer);
    counters.linksPending++;

    const drop = () => this.#drop(stream);
    stream.on('error', drop).once('end', drop).once('close', drop);
    // TLS is set up only now, so that an idle connection costs next to nothing.
    stream.once('data', (chunk: Uint8Array) => {
      if (!this.#pending.has(stream)) return;
      if (chunk[0] !== TLS_HANDSHAKE_RECORD) return this.#refusePlain(stream, from);
      stream.pause().unshift(chunk);
      void this.#shakeHands(stream, from);
    });
    stream.resume();
  }

  dropAll(): void {
    for (const stream of this.#pending.keys()) this.#drop(stream);
  }

  async #shakeHands(stream: Duplex, from: string): Promise<void> {
    let isKeyUnknown = false;
    const link = await handshakeAsAcceptor(stream, this.#keys, () => {
      isKeyUnknown = true;
    }).catch((error) => {
      const code = codeOf(error);
      if (isKeyUnknown) this.#noteRefusal({ from }, OTHER_SECRET);
      else if (code.startsWith('ERR_SSL_')) this.#noteRefusal({ from, code }, BAD_HANDSHAKE);
      this.#drop(stream);
    });
    if (!link) return;
    if (this.#release(stream)) this.#accept(link, from);
    else link.destroy();
  }

  /** The stream stays pending until the caller hangs up, so the same limits bound it. */
  #refusePlain(stream: Duplex, from: string): void {
    this.#noteRefusal({ from }, NO_SECRET);
    stream.end(Buffer.concat(encodeFrame(CONTROL_CHANNEL, REFUSAL)));
  }

  #noteRefusal(fields: { from: string; code?: string }, message: string): void {
    this.#context.counters.linksRefused++;
    // Each call comes from a new port, which would make every one a new subject.
    const host = hostOf(fields.from);
    this.#context.log.warn(host, fields, message);
    this.#context.onRefusal?.(host, fields.code ?? 'WRONG_SECRET', `This member ${message}`);
  }

  #dropSilent(stream: Duplex): void {
    this.#context.counters.linksSilent++;
    this.#drop(stream);
  }

  #drop(stream: Duplex): void {
    if (this.#release(stream)) stream.destroy();
  }

  #release(stream: Duplex): boolean {
    const timer = this.#pending.get(stream);
    if (!timer) return false;
    timer.cancel();
    this.#pending.delete(stream);
    this.#context.counters.linksPending--;
    return true;
  }
}
