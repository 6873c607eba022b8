import { exchange } from './cluster.js';

/** One process of site.mjs. */
export interface Site {
  address: string;
  /** It has had its signal, so a request may fail. */
  isStopping: boolean;
}

const LANES = 6;
const CHECKING_LANES = 64;

const randomIndex = (list) => Math.floor(Math.random() * list.length);
export const pick = (list) => list[randomIndex(list)];
export const pull = (list) => list.splice(randomIndex(list), 1)[0];

/**
 * People who log in and out, and get and spend codes, behind a load balancer that sends each request
 * to any site, even one that is stopping. They trust only answers that came whole.
 */
export class Visitors {
  /** What went wrong, by kind: how often, and the first case. */
  readonly faults = {};
  readonly counts = { login: 0, logout: 0, issue: 0, take: 0 };
  /** The same, for the answers of sites that had had their signal. */
  readonly lateCounts = { ...this.counts };
  /** Codes that were won by a request whose process ended before it could answer. */
  unansweredWins = 0;
  /** Each is absent from these lists while a lane uses it, so what it should answer is certain. */
  readonly #loggedIn = [];
  readonly #loggedOut = [];
  readonly #unspent = [];
  readonly #spent = [];
  readonly #sites: () => Promise<Site[]>;
  readonly #hasCodes: boolean;
  #users = 0;

  /** `sites` resolves once there is at least one. Codes are not flushed, so a crash may lose some. */
  constructor(sites: () => Promise<Site[]>, { hasCodes = true } = {}) {
    this.#hasCodes = hasCodes;
    this.#sites = sites;
  }

  /** Visits until `work` has ended. Half of the logins and codes are left for later. */
  async during(work: () => Promise<void>) {
    let isOver = false;
    const lane = async () => {
      for (let round = 0; !isOver; round++) {
        await this.#logIn();
        if (this.#hasCodes) await this.#issue();
        await this.#revisit(round % 2 ? this.#loggedIn : this.#loggedOut);
        await (round % 2 ? this.#logOut() : this.#spend(pull(this.#unspent)));
      }
    };
    const lanes = Promise.all(Array.from({ length: LANES }, lane));
    await work().finally(() => (isOver = true));
    await lanes;
  }

  /** Shows every cookie to every site, spends the codes that are left, and tries each code again. */
  async checkAll() {
    const inLanes = (items, check) => {
      const left = items.values();
      const lane = async () => {
        for (const item of left) await check(item);
      };
      return Promise.all(Array.from({ length: CHECKING_LANES }, lane));
    };
    for (const site of await this.#sites()) {
      await inLanes([...this.#loggedIn, ...this.#loggedOut], (it) => this.#identify(it, site));
    }
    await inLanes(this.#unspent.splice(0), (code) => this.#spend(code));
    await inLanes(this.#spent, async (code) => {
      const answer = await this.#take(code);
      if (answer?.text === 'won') this.#report('a code was taken twice', code, answer);
    });
  }

  async #logIn() {
    const user = `user-${++this.#users}`;
    const answer = await this.#ask('login', `/login/${user}${pick(['', '?save'])}`);
    if (!answer) return;
    const [cookie] = answer.headers['set-cookie'][0].split(';');
    this.#loggedIn.push({ user, cookie, origin: answer.origin });
  }

  async #logOut() {
    const visitor = pull(this.#loggedIn);
    if (!visitor) return;
    const answer = await this.#ask('logout', '/logout', visitor);
    if (answer) this.#loggedOut.push({ ...visitor, user: 'nobody', origin: answer.origin });
  }

  /** The latest, which has had the least time to spread. */
  async #revisit(visitors) {
    const visitor = visitors.pop();
    if (!visitor) return;
    await this.#identify(visitor);
    visitors.push(visitor);
  }

  async #identify(visitor, site?: Site) {
    const answer = await this.#ask('me', '/me', visitor, site);
    if (!answer || answer.text === visitor.user) return;
    const fault = visitor.user === 'nobody' ? 'a logout was undone' : 'a login was lost';
    this.#report(fault, visitor, answer);
  }

  async #issue() {
    const answer = await this.#ask('issue', '/codes');
    if (answer) this.#unspent.push({ id: answer.text, origin: answer.origin });
  }

  #take(code) {
    return this.#ask('take', `/codes/${code.id}/take`, code);
  }

  async #spend(code) {
    if (!code) return;
    const answer = await this.#take(code);
    (answer ? this.#spent : this.#unspent).push(code);
    if (answer?.text !== 'gone') return;
    if (code.wasCutOff) this.unansweredWins++;
    else this.#report('a code was lost', code, answer);
  }

  /** Gives a successful answer, or else nothing. Only a site that is stopping may fail. */
  async #ask(kind, path, subject = {}, chosen?: Site) {
    const site = chosen ?? pick(await this.#sites());
    const isLate = site.isStopping;
    const headers = subject.cookie ? { cookie: subject.cookie } : {};
    const method = kind === 'me' ? 'GET' : 'POST';
    const answer = await exchange(site.address, method, path, { headers }).catch((error) => ({
      text: error.code,
    }));
    const when = `${new Date().toISOString()}${site.isStopping ? ', after its signal' : ''}`;
    answer.origin = `${path} on process ${site.pid} at ${when}`;
    if (answer.status !== 200) {
      if (!site.isStopping) this.#report(`${kind} failed with ${answer.text}`, subject, answer);
      if (answer.text === 'ECONNRESET') subject.wasCutOff = true;
      return undefined;
    }
    if (kind in this.counts) {
      this.counts[kind]++;
      if (isLate) this.lateCounts[kind]++;
    }
    return answer;
  }

  #report(fault, subject, answer) {
    this.faults[fault] ??= { count: 0, first: answer.origin, after: subject.origin };
    this.faults[fault].count++;
  }
}
