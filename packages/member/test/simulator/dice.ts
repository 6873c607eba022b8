import { seededRandom } from '@uncorded/transport';

/** Every choice that the simulator makes comes from here, so a seed fixes them all. */
export function seededDice(seed) {
  const random = seededRandom(`${seed}/dice`);
  const between = (least, most) => least + Math.floor(random.fraction() * (most - least + 1));
  return {
    between,
    chance: (share) => random.fraction() < share,
    pick: (items) => items[between(0, items.length - 1)],
    /** One of the names in `{ name: weight }`. */
    weighted(weights) {
      const entries = Object.entries(weights);
      let rest = random.fraction() * entries.reduce((sum, [, weight]) => sum + weight, 0);
      for (const [name, weight] of entries) {
        rest -= weight;
        if (rest < 0) return name;
      }
      return entries[0][0];
    },
  };
}
