/** A seeded generator, so that a failing test's name is enough to replay it. */
export function seeded(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (limit: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  return {
    below,
    pick: <T>(items: readonly T[]) => items[below(items.length)]!,
    shuffled: <T>(items: readonly T[]) =>
      items
        .map((item) => ({ item, rank: below(2 ** 30) }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ item }) => item),
  };
}

export const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);
