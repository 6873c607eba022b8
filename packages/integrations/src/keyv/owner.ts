import { UncordedError } from '@uncorded/error';

/**
 * Follows which Keyv has taken a store. None says so, but each does the same things in its
 * constructor. Keyv 5 listens for errors, sets the namespace and reads `opts`. Keyv 6 reads
 * `capabilities` before all else.
 */
export class Owner {
  version: 5 | 6 | undefined;
  namespace: string | undefined;
  #isBeingTakenAgain = false;

  optsRead(): void {
    this.version ??= 5;
  }

  capabilitiesRead(): void {
    if (this.version) throw sharedStore();
    this.version = 6;
  }

  /** The application may listen too, so this alone proves nothing. */
  listenerAdded(): void {
    if (this.version !== 5) return;
    this.#isBeingTakenAgain = true;
    queueMicrotask(() => {
      this.#isBeingTakenAgain = false;
    });
  }

  /** One Keyv may change its namespace. A second would change it under the first. */
  setNamespace(namespace: string | undefined): void {
    const isSecondKeyv = this.#isBeingTakenAgain;
    this.#isBeingTakenAgain = false;
    if (isSecondKeyv && namespace !== this.namespace) throw sharedStore();
    this.namespace = namespace;
  }
}

const sharedStore = () =>
  new UncordedError(
    'INVALID_OPTION',
    "This store already serves a Keyv, and a second would read and clear the first one's entries. Call keyvStore(db) once for each Keyv.",
  );
