/** Where settings are looked for. */
export interface Surroundings {
  readonly env: NodeJS.ProcessEnv;
  /** Unknown if the folder has been deleted. */
  readonly cwd: string | undefined;
  /** The system's configuration folder, which Windows lacks. */
  readonly etc: string | undefined;
}

export function thisProcess(): Surroundings {
  const etc = process.platform === 'win32' ? undefined : '/etc';
  try {
    return { env: process.env, cwd: process.cwd(), etc };
  } catch {
    return { env: process.env, cwd: undefined, etc };
  }
}
