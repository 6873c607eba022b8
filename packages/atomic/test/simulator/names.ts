export const MAP = 'keys';
export const REGISTERS = ['x', 'y'];
/** The keys of `MAP` whose calls are checked against the model. */
export const KEYS = [...REGISTERS, 'count'];
export const LEASE = 'lease';
