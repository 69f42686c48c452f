import { expect } from 'vitest';

const PATIENCE = { timeout: 60_000, interval: 10 };

/** A running `prek watch` on a pipe. With `-v` it says when a round has ended. */
export class Watcher {
  #read = 0;
  said = '';

  constructor(box, args = [], options = {}) {
    // It waits for its round, whose low priority gets little of a busy machine.
    const settings = { buffer: false, stdin: 'ignore', forceKillAfterDelay: PATIENCE.timeout };
    this.process = box.start(['watch', '-v', ...args], { ...settings, ...options });
    this.process.all.on('data', (bytes) => {
      this.said += bytes;
    });
  }

  /** Waits for new output that matches, and gives all since the last call. */
  async says(pattern) {
    for (const deadline = Date.now() + PATIENCE.timeout; !pattern.test(this.said.slice(this.#read)); ) {
      if (this.process.all.readableEnded || Date.now() > deadline)
        expect.fail(`The watcher never said ${pattern}:\n${this.said}`);
      await new Promise((resume) => setTimeout(resume, PATIENCE.interval));
    }
    const news = this.said.slice(this.#read);
    this.#read = this.said.length;
    return news;
  }

  /** The same, up to the end of the round that says it. */
  settles(text = '') {
    return this.says(new RegExp(`${text.source ?? text}[^]*Up to date\\n`));
  }

  /** Gives its exit code. */
  async stop(signal = 'SIGTERM') {
    this.process.kill(signal);
    return (await this.process).exitCode;
  }
}
