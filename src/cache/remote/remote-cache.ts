// The shared cache's entries, read and written by name as the local results are. Whatever goes wrong is a miss.
import { remember } from '../../support/collections.ts';
import { type Diagnostic, errorCode, PrekError } from '../../support/errors.ts';
import { trace } from '../../support/trace.ts';
import { Artifacts } from './artifacts.ts';
import type { RemoteSettings } from './settings.ts';
import { hashOfName, signatureOf, signed, verified } from './signing.ts';
import { WaitBudget } from './wait-budget.ts';

/** With the loading of this code, a server costs a command at most two seconds. */
const MAX_WAIT_MS = 1800;
const MAX_ENTRY_BYTES = 1024;

interface Answer {
  /** The server has said that it has nothing under the name. */
  isFree: boolean;
  data?: Buffer | undefined;
}

/** One for a whole command, however many runs that has. */
export class RemoteCache {
  private readonly budget = new WaitBudget(MAX_WAIT_MS);
  private readonly questions = new Map<string, Promise<Answer>>();
  private readonly answers = new Map<string, Answer>();
  private readonly uploads = new Map<string, Promise<void>>();
  private artifacts: Artifacts | undefined;
  private fault: Diagnostic | undefined;
  private hasWarned = false;

  constructor(readonly settings: RemoteSettings) {
    // A pull request from a fork gets no secrets, and its hooks still have to run.
    if (!settings.key) this.fault = { message: 'the shared cache is off, since PREK_REMOTE_KEY is not set' };
  }

  private get isUsable(): boolean {
    return this.settings.key !== '' && !this.budget.isSpent;
  }

  /** The server is asked once for each name. */
  async read(name: string): Promise<Buffer | undefined> {
    const hash = this.hashOf(name);
    if (!this.answers.has(hash) && this.isUsable) await this.budget.waitFor(this.ask(hash));
    return this.answers.get(hash)?.data;
  }

  /** It goes on in the background until `close`. An entry that is there already stays, even a damaged one. */
  write(name: string, data: Buffer): void {
    const hash = this.hashOf(name);
    if (this.settings.mayWrite && this.isUsable) remember(this.uploads, hash, () => this.upload(hash, data));
  }

  hashOf(name: string): string {
    return hashOfName(this.settings.key, name);
  }

  /** Ends a run's use of it. Gives the warning about the server, but only once. */
  async close(): Promise<Diagnostic | undefined> {
    if (this.isUsable) await this.budget.waitFor(Promise.all(this.uploads.values()));
    if (this.budget.isSpent) this.fail(new PrekError('it took too long, so the run went on without it'));
    this.artifacts?.close();
    this.artifacts = undefined;
    const warning = this.hasWarned ? undefined : this.fault;
    this.hasWarned ||= warning !== undefined;
    return warning;
  }

  private ask(hash: string): Promise<Answer> {
    return remember(this.questions, hash, async () => {
      const answer = await this.download(hash).catch((error: unknown): Answer => {
        this.fail(error);
        return { isFree: false };
      });
      this.answers.set(hash, answer);
      return answer;
    });
  }

  private async download(hash: string): Promise<Answer> {
    const body = await this.server().get(hash, MAX_ENTRY_BYTES);
    const data = body && verified(this.settings.key, hash, body);
    trace(() => `the shared cache has ${data ? 'an' : body ? 'a forged or damaged' : 'no'} entry ${hash}`);
    return { isFree: !body, data };
  }

  private async upload(hash: string, data: Buffer): Promise<void> {
    const { key } = this.settings;
    try {
      if (!(await this.ask(hash)).isFree || !this.isUsable) return;
      await this.server().put(hash, signed(key, hash, data), signatureOf(key, hash, data));
      trace(() => `uploaded the entry ${hash} to the shared cache`);
    } catch (error) {
      this.fail(error);
    }
  }

  private server(): Artifacts {
    this.artifacts ??= new Artifacts(this.settings);
    return this.artifacts;
  }

  /** Another error's message may quote a header or an answer. */
  private fail(error: unknown): void {
    const { message, hint } =
      error instanceof PrekError
        ? error
        : new PrekError(`no answer came through (${errorCode(error) ?? 'no reason given'})`);
    this.fault ??= { message: `the shared cache at ${this.settings.address.host} failed: ${message}`, hint };
  }
}
