import { codeOf, UncordedError } from '@uncorded/error';
import { hasNoSecret, type Network } from '@uncorded/links/internal';
import type { LinkEndpoint } from '@uncorded/transport';

interface Options {
  secure(network: Network): Network;
  /** On a range of ports, a 404 may come from any program. Elsewhere it is the original Uncorded's. */
  readonly hasRange: boolean;
  isReady(): boolean;
}

/**
 * Secures a network with a secret that came from a variable, which the running members may ignore.
 * Until the member is ready, a dial to one that has no secret fails with `PEER_HAS_NO_SECRET`.
 */
export function withImplicitSecret(
  plain: Network,
  { secure, hasRange, isReady }: Options,
): Network {
  let plainEndpoint: LinkEndpoint;
  const secured = secure({
    ...plain,
    link: {
      async listen(accept) {
        plainEndpoint = await plain.link.listen(accept);
        return plainEndpoint;
      },
    },
  });

  async function isUnsecured(to: string, signal: AbortSignal, error: unknown): Promise<boolean> {
    if (codeOf(error) === 'UPGRADE_REFUSED') {
      return !hasRange && (error as { status?: number }).status === 404;
    }
    if (codeOf(error) !== 'WRONG_SECRET') return false;
    return hasNoSecret(await plainEndpoint.dial(to, signal), signal);
  }

  const dialWith =
    (endpoint: LinkEndpoint): LinkEndpoint['dial'] =>
    (to, signal, onConnected) =>
      endpoint.dial(to, signal, onConnected).catch(async (error) => {
        if (isReady() || !(await isUnsecured(to, signal, error).catch(() => false))) throw error;
        throw new UncordedError(
          'PEER_HAS_NO_SECRET',
          `The member at ${to} has no secret, and this one has the secret in UNCORDED_SECRET or UNCORDED_SECRET_FILE. To join it, pass \`secret: false\` to createServer. To use the secret, restart all members with it.`,
        );
      });

  return {
    ...secured,
    link: {
      async listen(accept) {
        const endpoint = await secured.link.listen(accept);
        return {
          address: endpoint.address,
          dial: dialWith(endpoint),
          close: () => endpoint.close(),
        };
      },
    },
  };
}
