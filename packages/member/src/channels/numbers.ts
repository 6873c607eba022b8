/** The byte that marks each channel's frames. A released number never changes its meaning. */
export const channelNumbers = {
  store: 1,
  swim: 2,
  topics: 4,
  atomic: 5,
  health: 6,
  owners: 7,
  presence: 8,
  cacheReads: 9,
} as const;
