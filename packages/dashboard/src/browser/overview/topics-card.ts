import { byId, element, row, setChildren } from '../dom.js';
import { distinctNames, formatCount, formatRate } from '../format.js';
import type { Stats, TopicTraffic } from '../snapshot.js';

/** Long enough that rows do not change places each second. */
const WINDOW_MS = 5000;
const MAX_GAP_MS = 20_000;

interface Sample {
  memberId: string;
  atMs: number;
  byTopic: Map<string, TopicTraffic>;
}

/** Each topic's messages a second on this member, the busiest first. */
export class TopicsCard {
  #samples: Sample[] = [];

  show({ id: memberId, now: atMs, topics: { topics } }: Stats): void {
    const earlier = this.#samples.filter(
      (it) => it.memberId === memberId && it.atMs < atMs && it.atMs >= atMs - MAX_GAP_MS,
    );
    const recent = earlier.filter((it) => it.atMs >= atMs - WINDOW_MS);
    const base = recent[0] ?? earlier.at(-1);
    const byTopic = new Map(topics.map((it) => [it.topic, it]));
    this.#samples = [...recent, { memberId, atMs, byTopic }];

    const rateOf = (traffic: TopicTraffic, way: 'published' | 'received') => {
      if (!base) return 0;
      const before = base.byTopic.get(traffic.topic)?.[way] ?? 0;
      // The member counts a bounded number of topics, so a count may have started again.
      const grown = traffic[way] >= before ? traffic[way] - before : traffic[way];
      return (grown * 1000) / (atMs - base.atMs);
    };
    const cell = (rate: number) => [base ? formatRate(rate) : '–'];
    const labelOf = distinctNames([...byTopic.keys()]);
    const rows = topics
      .map((it) => ({ ...it, sent: rateOf(it, 'published'), heard: rateOf(it, 'received') }))
      .sort((a, b) => b.sent + b.heard - a.sent - a.heard || (a.topic < b.topic ? -1 : 1))
      .map(({ topic, sent, heard, subscribers }) =>
        row([element('bdi', '', labelOf(topic))], cell(sent), cell(heard), [
          formatCount(subscribers),
        ]),
      );
    setChildren(byId('topics'), rows);
    byId('topics-card').hidden = rows.length === 0;
  }
}
