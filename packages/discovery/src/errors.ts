/** Programs may depend on its `code`; its message is for people. */
export class DiscoveryError extends Error {
  override readonly name = 'DiscoveryError';
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function invalidOption(option: string, advice: string): DiscoveryError {
  return new DiscoveryError('INVALID_OPTION', `Invalid discovery option ${option}: ${advice}`);
}

export function codeOf(error: unknown): string {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : 'UNKNOWN';
}
