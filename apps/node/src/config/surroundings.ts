/** Where settings are looked for. */
export interface Surroundings {
  readonly env: NodeJS.ProcessEnv;
  /** Unknown if the folder has been deleted. */
  readonly cwd: string | undefined;
  /** The system's configuration folder, which Windows lacks. */
  readonly etc: string | undefined;
  /** The file that the process was started with. */
  readonly script?: string | undefined;
}

export function thisProcess(): Surroundings {
  const etc = process.platform === 'win32' ? undefined : '/etc';
  const known = { env: process.env, etc, script: process.argv[1] };
  try {
    return { ...known, cwd: process.cwd() };
  } catch {
    return { ...known, cwd: undefined };
  }
}
