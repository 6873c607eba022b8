/** Work for which one member decides about each key. Questions and answers are plain values. */
export interface Service<Question = unknown, Answer = unknown> {
  /** Marks its questions on the wire. */
  readonly name: string;
  /** What fails these closes the link that it came on. */
  isQuestion(value: unknown): value is Question;
  isAnswer(value: unknown): value is Answer;
  /** Runs on the key's owner. It never throws or rejects: a refusal is an answer. */
  answer(key: string, question: Question): Answer | Promise<Answer>;
  /**
   * Some keys are getting a new owner. It catches up with this member's store before it decides,
   * so write there what it needs. It is also asked each question that this gives, before any other.
   */
  handOver?(hasMoved: (key: string) => boolean): Iterable<[key: string, Question]>;
}

/** How a service's callers reach it. */
export interface Asker<Question, Answer> {
  /** Asks the key's owner, or the next if that is silent. Rejects only with `CLOSED`. */
  ask(key: string, question: Question): Promise<Answer>;
  /** Asks one member, whoever owns the key. `undefined` if it is silent or gone. */
  askMember(memberId: string, key: string, question: Question): Promise<Answer | undefined>;
}
