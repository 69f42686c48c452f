import { fork } from 'node:child_process';
import { once } from 'node:events';

const idle = [];

/**
 * A process that runs the library and sh for one seed at a time. A call of the library costs a fraction of a start of
 * the command, but takes the variables of its process, so seeds that run together cannot share the test's own.
 */
export class Launcher {
  #child = fork(new URL('launcher-main.js', import.meta.url), { execArgv: [] });
  #ended = once(this.#child, 'exit').then(([code]) => [{ error: `The launcher ended with ${code}` }]);

  static take() {
    return idle.pop() ?? new Launcher();
  }

  static async endAll() {
    for (const launcher of idle.splice(0)) {
      if (launcher.#child.connected) launcher.#child.disconnect();
      await launcher.#ended;
    }
  }

  giveBack() {
    if (this.#child.connected) idle.push(this);
  }

  /** Gives the report, or a `refusal`. */
  run(options, env) {
    return this.#ask({ options, env });
  }

  /** Gives the output. */
  sh(script, cwd, env) {
    return this.#ask({ script, cwd, env });
  }

  async #ask(request) {
    this.#child.send(request);
    const [{ result, error }] = await Promise.race([once(this.#child, 'message'), this.#ended]);
    if (error) throw new Error(error);
    return result;
  }
}
