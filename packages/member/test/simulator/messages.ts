import { Rule } from './history.js';

const TOPIC = 'news';

/** One run's subscription. Each sender numbers its messages from 1. */
export class Messages {
  published = 0;
  #run;
  #history;
  #gaps = 0;
  /** By sender: the last number heard, and how many gaps there had been by then. */
  #last = new Map();

  constructor(run, history) {
    this.#run = run;
    this.#history = history;
    const onGap = () => {
      this.#gaps++;
      history.count('gap');
    };
    run.member.subscribe(TOPIC, (number, { from }) => this.#heard(from, number), { onGap });
  }

  publish() {
    this.#run.member.publish(TOPIC, ++this.published);
  }

  /** Once all is calm. A sender that has gone may never have had a link to this run. */
  checkHeardAllOf(sender) {
    const { id } = sender.member;
    if (sender.state === 'ended' && (sender.hasLeft || !this.#last.has(id))) return;
    this.#checkHeardUpTo(id, sender.messages.published);
  }

  #heard(from, number) {
    const last = this.#last.get(from)?.number ?? 0;
    if (number <= last) {
      this.#history.fail(Rule.inOrder, `${this.#run.name} heard ${number} after ${last}`);
    }
    this.#checkHeardUpTo(from, number - 1);
    this.#last.set(from, { number, gaps: this.#gaps });
    if (from !== this.#run.member.id) this.#history.count('message heard');
  }

  #checkHeardUpTo(from, expected) {
    const { number = 0, gaps = 0 } = this.#last.get(from) ?? {};
    if (number >= expected) return;
    if (gaps < this.#gaps) this.#history.count('message missed');
    else this.#history.fail(Rule.gap, `${this.#run.name} missed ${number + 1} of ${from}`);
  }
}

export const messageOperations = {
  /** The longest run of them overflows the queue of its own listener. */
  publish({ dice }, run) {
    const count = dice.pick([1, 1, 3, 30]);
    run.note('publish', `${count} from ${run.messages.published + 1}, as ${run.member.id}`);
    for (let left = count; left > 0; left--) run.messages.publish();
  },
};
