import { type ChildProcess, spawn } from 'node:child_process';
import { failurePrefix } from '@uncorded/commands/internal';
import { UncordedError } from '@uncorded/error';
import { closeTimeoutOf, withDefaults } from '@uncorded/member/internal';
import { variablePrefix } from '../config/variables.js';

/** By then a member has given up on handing over its seat and its writes, and must be stuck. */
const stopTimeoutMs = closeTimeoutOf(withDefaults({}));

/** `uncorded serve` as a child, which closes by itself if this process goes. */
export class MemberProcess {
  /** Rejects with what the member wrote to standard error, if it ends first. */
  readonly ready: Promise<void>;
  /** Resolves with how it ended: a signal's name, or an exit code. */
  readonly ended: Promise<string>;
  readonly #child: ChildProcess;

  constructor(script: string, flags: string[]) {
    // Variables meant for a real member must not lead this one to a real cluster.
    const env = Object.entries(process.env).filter(([name]) => !name.startsWith(variablePrefix));
    const child = spawn(process.execPath, [script, 'serve', ...flags], {
      env: Object.fromEntries(env),
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    });
    this.#child = child;
    this.ended = new Promise((resolve) => {
      child.once('close', (code, signal) => resolve(signal ?? `exit code ${code}`));
      child.on('error', (error) => resolve(error.message));
    });

    let errorOutput = '';
    const collect = (text: string) => {
      errorOutput += text;
    };
    const stderr = child.stderr!.setEncoding('utf8').on('data', collect);
    this.ready = new Promise((resolve, reject) => {
      child.once('message', () => {
        process.stderr.write(errorOutput);
        stderr.off('data', collect).pipe(process.stderr);
        resolve();
      });
      this.ended.then((how) => {
        const message = errorOutput.replace(failurePrefix, '') || `A member ended early (${how}).`;
        reject(new UncordedError('MEMBER_FAILED', message));
      });
    });
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  async stop(): Promise<void> {
    this.#child.kill('SIGTERM');
    // Someone trying out a pause may have left it stopped, and deaf to SIGTERM.
    if (process.platform !== 'win32') this.#child.kill('SIGCONT');
    const deadline = setTimeout(() => this.#child.kill('SIGKILL'), stopTimeoutMs);
    await this.ended;
    clearTimeout(deadline);
  }
}
