/** Orders what is said about one member. Only that member raises it. Both are safe integers. */
export interface Incarnation {
  /** When the member started, in microseconds since 1970. */
  generation: number;
  /** Counts its refutations and changes of payload. */
  version: number;
}

export function compareIncarnations(a: Incarnation, b: Incarnation): number {
  return a.generation - b.generation || a.version - b.version;
}

export function incarnationOf({ generation, version }: Incarnation): Incarnation {
  return { generation, version };
}

export function nextIncarnation({ generation, version }: Incarnation): Incarnation {
  if (version < Number.MAX_SAFE_INTEGER) return { generation, version: version + 1 };
  return nextGeneration({ generation, version });
}

export function nextGeneration({ generation, version }: Incarnation): Incarnation {
  if (generation < Number.MAX_SAFE_INTEGER) return { generation: generation + 1, version: 0 };
  return { generation, version };
}
