/** So that one bit of an integer can stand for each counter of a page. */
export const PAGE_SIZE = 32;

/** Where a held record lies: its page's id and its offset there, in one small integer. */
export type Handle = number;

export const handleOf = (pageId: number, offset: number): Handle => pageId * PAGE_SIZE + offset;
export const pageIdOf = (handle: Handle): number => (handle / PAGE_SIZE) | 0;
/** Of a handle or a counter. A mask, since `%` is a library call once V8 has seen a double. */
export const offsetOf = (handle: number): number => handle & (PAGE_SIZE - 1);

/** The first offset among a page's bits. */
export const lowestBit = (bits: number) => 31 - Math.clz32(bits & -bits);
