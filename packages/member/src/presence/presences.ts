import { UncordedError } from '@uncorded/error';
import { rules } from '@uncorded/store';
import { Presence, type PresenceOptions } from './presence.js';
import type { PresenceChannel } from './presence-channel.js';

/** An application declares few with a schema. One that opens one for each room must not fill the memory. */
const MAX_PINNED = 1000;

interface Opened {
  readonly options: object;
  readonly handle: WeakRef<object>;
  /** The first with a schema are kept, so that the schema holds for every later opening. */
  readonly pin: object | undefined;
}

/** Gives one handle for each name. A program may open one for each room, so unused ones are freed. */
export class Presences {
  readonly #channel: PresenceChannel;
  readonly #onWarning: (warning: UncordedError) => void;
  readonly #opened = new Map<string, Opened>();
  readonly #freed = new FinalizationRegistry<string>((name) => {
    if (!this.#opened.get(name)?.handle.deref()) this.#opened.delete(name);
  });
  #withSchema = 0;

  constructor(channel: PresenceChannel, onWarning: (warning: UncordedError) => void) {
    this.#channel = channel;
    this.#onWarning = onWarning;
  }

  open<T, Input>(name: string, given?: PresenceOptions<T, Input>): Presence<T, Input> {
    const options = rules.checkOptions(given, ['schema']);
    rules.checkSchema(options.schema);
    const first = this.#opened.get(name);
    const known = first?.handle.deref();
    if (first && known) {
      this.#checkReopening(name, first.options, options);
      return known as Presence<T, Input>;
    }
    const presence = new Presence(this.#channel, name, options);
    const pin = options.schema && this.#withSchema++ < MAX_PINNED ? presence : undefined;
    this.#opened.set(name, { options: { ...options }, handle: new WeakRef(presence), pin });
    this.#freed.register(presence, name);
    return presence;
  }

  /** For reading on a client's behalf. It fixes no options. */
  view(name: string): Presence {
    return new Presence(this.#channel, name);
  }

  /** The names that have entries, in order. */
  list(): { name: string; size: number }[] {
    return this.#channel.roster.list().sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  #checkReopening(name: string, first: object, options: object): void {
    const differences = rules.differencesBetween(first, options);
    if (!differences) return;
    const message = `The presence ${JSON.stringify(name)} ${differences.text}`;
    if (!differences.areOnlyInCode) throw new UncordedError('COLLECTION_MISMATCH', message);
    this.#onWarning(new UncordedError('OPTIONS_IGNORED', message));
  }
}
