// Made once: a stack trace for each bad datagram would make a flood of them costly.
const WRONG_FIELD = new Error('A field of the packet has the wrong type or size.');

/** Ends the decoding of a datagram, which then counts as malformed. */
export function refuse(): never {
  throw WRONG_FIELD;
}
