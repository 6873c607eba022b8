/** The least ratio for the rows whose names match. */
const TARGETS: [RegExp, number][] = [
  [/^member: atomic map update of one key, 64/, 1],
  [/^client: map (set|get), 200 B, 64/, 1],
  [/^client: map (set|get), 200 B, 1/, 0.5],
  [/^member: atomic map get, 200 B, 1/, 0.6],
  [/^member: atomic map get, 200 B, 64/, 2],
  [/^member: atomic map get, 200 kB/, 1],
  [/^(member|leader): (atomic map increment|lease acquire \+ release), 1/, 0.7],
  [/^(member|leader): (atomic map increment|lease acquire \+ release), 64/, 2],
  [/^member: (session )?map (delete \+ flush|set \+ flush, 200 B),/, 1],
  [/^member: map set, 5 kB/, 3],
  [/^member: map set, 200 kB/, 1.25],
  [/^member: map get, 5 kB, 1/, 4],
  [/^member: counters increment, 1/, 20],
];

export const targetOf = (name: string) => TARGETS.find(([pattern]) => pattern.test(name))?.[1];
