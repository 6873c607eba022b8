import type { IncomingMessage, ServerResponse } from 'node:http';
import { ThrottledLog } from '@uncorded/log';
import { systemClock } from '@uncorded/transport';
import { inRanges, isLoopback } from '@uncorded/transport/internal';
import { isForwarded } from '@uncorded/transport-http';
import type { HttpContext } from '../context.js';
import { Problem, replyProblem } from '../response/problem.js';
import { isLegacyPath, isOperatorPath, isPublicPath, rawPathOf } from '../routing/paths.js';
import { cannotBeRebound, hostNameOf, isCrossOrigin } from './browsers.js';
import { ipOf, isFromOwnHost, peerOf } from './own-host.js';
import { bearerCheck } from './token.js';

/** Decides from a request's headers alone whether it may reach the routes. */
export class Gate {
  readonly #member: HttpContext;
  readonly #isToken: ReturnType<typeof bearerCheck> | undefined;
  readonly #isAllowed: (ip: string) => boolean;
  readonly #allowedHosts: ReadonlySet<string>;
  readonly #log: ThrottledLog;

  constructor(member: HttpContext) {
    this.#member = member;
    this.#isToken = member.token === undefined ? undefined : bearerCheck(member.token);
    this.#isAllowed = inRanges(member.allow);
    this.#allowedHosts = new Set(member.allowedHosts.map(hostNameOf));
    this.#log = new ThrottledLog(member.log, systemClock);
  }

  /** Answers a request that may not pass, in the form that its route's clients expect. */
  passes(request: IncomingMessage, response: ServerResponse): boolean {
    const path = rawPathOf(request.url!);
    const refusal = isPublicPath(path) ? undefined : this.#refusal(request, path);
    if (!refusal) return true;
    if (refusal.code === 'UNAUTHORIZED') {
      response.setHeader('www-authenticate', 'Bearer realm="uncorded"');
    }
    if (isLegacyPath(path)) {
      // That answer has no body, so only the log can give the cure.
      const from = peerOf(request);
      const fields = { from, code: refusal.code, reason: refusal.message };
      this.#log.warn(from, fields, 'refused a request for /sets');
    }
    replyProblem(response, refusal, this.#member.log);
    return false;
  }

  /** For a request that has passed: whether the data routes would have refused its sender. */
  admitsOnlyAsOperator(request: IncomingMessage, path: string): boolean {
    return !this.#isToken && this.#isOperator(request, path) && !isLoopback(peerOf(request));
  }

  #refusal(request: IncomingMessage, path: string): Problem | undefined {
    // The Host check is against DNS rebinding. Such a page lacks the token, so its holder is exempt.
    if (!this.#isToken?.(request.headers.authorization)) {
      const refusal = this.#withoutToken(request, path) ?? this.#wrongHost(request, path);
      if (refusal) return refusal;
    }
    // Even with the token, which a proxy may have added.
    if (!isCrossOrigin(request)) return undefined;
    const detail =
      'A page from another origin may not use this member. Call it from a server, or serve both from one origin.';
    return new Problem('CROSS_ORIGIN', detail);
  }

  #withoutToken(request: IncomingMessage, path: string): Problem | undefined {
    if (this.#member.legacy && isLegacyPath(path)) {
      const peer = peerOf(request);
      // Loopback is admitted for its own processes, not for whoever a proxy there serves.
      const isProxied = isLoopback(peer) && isForwarded(request);
      if (!isProxied && this.#member.admits(peer)) return undefined;
      const cause = isProxied
        ? 'A proxy on this machine does not admit its clients. Connect directly'
        : 'This address is not admitted. Add it to the allow option (--allow)';
      return this.#isToken
        ? new Problem('UNAUTHORIZED', `${cause}, or send the token.`)
        : new Problem('NOT_ADMITTED', `${cause}.`);
    }
    if (!this.#isToken) {
      // Metrics hold only counts, and a scraper is seldom on the member's host.
      const isOpen = path === '/metrics' || this.#isOperator(request, path);
      return isOpen ? undefined : this.#fromElsewhere(request);
    }
    const fault = request.headers.authorization === undefined ? 'missing' : 'wrong';
    const detail = `The token is ${fault}. Send this member's token as "Authorization: Bearer TOKEN".`;
    return new Problem('UNAUTHORIZED', detail);
  }

  /** Admitted only for being on this host, where a member that is bound to one address has no loopback. */
  #isOperator(request: IncomingMessage, path: string): boolean {
    if (!isOperatorPath(path) || !isFromOwnHost(request)) return false;
    return !this.#member.api || !this.#isAllowed(peerOf(request));
  }

  /** A peer's host is not enough: discovery or a join may have admitted it for links alone. */
  #fromElsewhere(request: IncomingMessage): Problem | undefined {
    const peer = peerOf(request);
    const isLocal = isLoopback(peer);
    if ((isLocal && !isForwarded(request)) || this.#isAllowed(peer)) return undefined;
    const caller = isLocal ? 'the clients of a proxy' : peer;
    const detail = `This member has no token, so it serves only its own loopback, and not ${caller}. Set its "token" (UNCORDED_TOKEN) and send that, or add ${peer} to its "allow" (--allow).`;
    return new Problem('NOT_ADMITTED', detail);
  }

  #wrongHost(request: IncomingMessage, path: string): Problem | undefined {
    const { headers, socket } = request;
    const { host } = headers;
    if (!host) return undefined;
    const name = hostNameOf(host);
    if (cannotBeRebound(name) || this.#allowedHosts.has(name)) return undefined;
    // Beyond loopback a member has names that only its operator knows: services, load balancers.
    const isChecked =
      this.#allowedHosts.size > 0 ||
      isLoopback(ipOf(socket.localAddress ?? '::1')) ||
      this.#isOperator(request, path) ||
      // The stream is on by default. No page can leave this header out, and an original sends none.
      (isLegacyPath(path) && headers['accept-encoding'] !== undefined);
    if (!isChecked || this.#isAdvertised(name)) return undefined;
    if (!/^[\w.-]+$/.test(name))
      return new Problem('INVALID_REQUEST', 'The Host header cannot be read.');
    const detail = `This member does not answer to the name ${JSON.stringify(name.slice(0, 253))}. Use its IP address, or add the name to the allowedHosts option (--allowed-hosts).`;
    return new Problem('HOST_NOT_ALLOWED', detail);
  }

  #isAdvertised(name: string): boolean {
    return name === this.#member.advertisedHost()?.toLowerCase().replace(/\.$/, '');
  }
}
