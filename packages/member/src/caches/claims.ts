import type { Clock, Timer } from '@uncorded/transport';

/** A claim is kept this long after its end, for a member that missed just before the value came. */
const LINGER_MS = 1000;

/** The serial numbers a turn among those of its holder. */
export type Claim = [holderId: string, serial: number];

/** On the owner of some keys: who has the turn to compute each. */
export class Claims {
  readonly #byPlace = new Map<string, { readonly claim: Claim; deadline: number }>();
  readonly #clock: Clock;
  #timer: Timer | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Returns the claim that is in the way, or else grants this one. */
  claim(place: string, claim: Claim, lifeMs: number, ended: Claim | null): Claim | undefined {
    const held = this.#byPlace.get(place)?.claim;
    // A member asks again only once its own last turn is over.
    if (held && held[0] !== claim[0] && !isSame(held, ended)) return held;
    this.#byPlace.set(place, { claim, deadline: this.#clock.monotonic() + lifeMs + LINGER_MS });
    this.#timer ??= this.#clock.after(LINGER_MS, () => this.#sweep());
    return undefined;
  }

  end(place: string, claim: Claim): void {
    const held = this.#byPlace.get(place);
    if (held && isSame(held.claim, claim)) held.deadline = this.#clock.monotonic() + LINGER_MS;
  }

  *takeOut(hasMoved: (place: string) => boolean) {
    for (const [place, { claim, deadline }] of this.#byPlace) {
      if (!hasMoved(place)) continue;
      this.#byPlace.delete(place);
      yield { place, claim, lifeMs: deadline - LINGER_MS - this.#clock.monotonic() };
    }
  }

  #sweep(): void {
    const now = this.#clock.monotonic();
    for (const [place, { deadline }] of this.#byPlace)
      if (deadline <= now) this.#byPlace.delete(place);
    this.#timer =
      this.#byPlace.size > 0 ? this.#clock.after(LINGER_MS, () => this.#sweep()) : undefined;
  }
}

const isSame = (a: Claim, b: Claim | null) => a[0] === b?.[0] && a[1] === b[1];
