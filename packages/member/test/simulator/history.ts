/** What was done in one simulation, and the first rule that it broke. */
export class History {
  /** Each write that never expires, by its id: `{ id, collection, key, atMs, mayBeGone }`. */
  writes = new Map();
  /** Each entry that expires, by its id: `{ id, expiresAt, endsAtMs, mayBeGone, seenBy }`. */
  codes = new Map();
  /** Each increment of a counter, in order: `{ id, key, by, mayBeGone }`. */
  increments = [];
  /** Who won each entry that was taken. */
  winners = new Map();
  /** Each flush that resolved: `{ run, wrote, killed, claims, count, witnesses }`. */
  confirmations = [];
  /** How often each kind of event happened. */
  tally = {};
  trace = [];
  violation;
  /** A wrong time lives on in the records that were written by it, and in those that replace them. */
  wereClocksRight = true;
  #network;
  #serial = 0;

  constructor(network) {
    this.#network = network;
  }

  get nowMs() {
    return this.#network.elapsedMs;
  }

  newId(prefix) {
    return `${prefix}${this.#serial++}`;
  }

  count(event, times = 1) {
    this.tally[event] = (this.tally[event] ?? 0) + times;
  }

  note(who, event, detail = '') {
    this.count(event);
    if (this.violation) return;
    this.trace.push(`${this.nowMs.toFixed(1).padStart(9)}  ${who.padEnd(4)} ${event} ${detail}`);
  }

  /** It does not throw, because a member would catch what its listener throws. */
  fail(rule, detail) {
    this.note('!!', rule, `- ${detail}`);
    this.violation ??= `${rule} - ${detail}`;
  }
}

/** The value of a write that is replaced within its own turn, and is not followed. */
export const FILLER = 'filler';

export const Rule = {
  converge: 'ALL CONVERGE',
  survive: 'A CONFIRMED WRITE SURVIVES',
  stayRemoved: 'NO REMOVAL IS UNDONE',
  neverMissing: 'AN OVERWRITTEN KEY IS NEVER MISSING',
  takeOnce: 'AN ENTRY IS TAKEN ONCE',
  takeExactlyOnce: 'WITH NO CRASH OR CUT, EACH ENTRY IS WON',
  takeAfterCrash: 'AN ENTRY THAT ITS ISSUER STORED IS WON AFTER A CRASH',
  laterShows: 'THE LATER OF TWO WRITES SHOWS',
  readConfirmed: 'A CONFIRMED WRITE IS WHAT ITS CONFIRMERS READ',
  readyIsFull: 'NOBODY IS READY AND EMPTY BESIDE A FULL MEMBER',
  fewSiblings: 'SIBLINGS STAY BOUNDED',
  notEarly: 'NOTHING IS ERASED EARLY',
  stayDeleted: 'A DELETED SESSION STAYS DELETED',
  touchKeepsValue: 'A TOUCH CHANGES NO VALUE',
  inUse: 'A SESSION IN USE IS NOT LOST',
  index: 'AN INDEX MATCHES A SCAN',
  exactSum: 'A COUNT IS THE EXACT SUM',
  inOrder: 'MESSAGES COME ONCE AND IN ORDER',
  gap: 'A MISSING MESSAGE HAS ITS GAP',
  presence: "PRESENCE ENDS AS THE LIVE MEMBERS' ENTRIES",
  behave: 'EVERY CALL ENDS AS DOCUMENTED',
};
