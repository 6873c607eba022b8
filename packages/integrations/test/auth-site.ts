import { betterAuth } from 'better-auth';
import { memoryAdapter } from 'better-auth/adapters/memory';

export const origin = 'http://127.0.0.1';

/** An instance whose users are in `tables`, and which adds each reset token to `resetTokens`. */
export function createAuth({ tables, resetTokens, ...options }) {
  return betterAuth({
    baseURL: origin,
    secret: 'a secret for tests, of 32 letters or more',
    telemetry: { enabled: false },
    logger: { disabled: true },
    database: memoryAdapter(tables),
    emailAndPassword: {
      enabled: true,
      autoSignIn: false,
      // The real hash is slow on purpose.
      password: {
        hash: async (text) => text,
        verify: async ({ hash, password }) => hash === password,
      },
      sendResetPassword: async ({ token }) => void resetTokens.push(token),
    },
    ...options,
  });
}
