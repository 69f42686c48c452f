import { join } from 'node:path';
import type { Piscina } from 'piscina';
import { settleAll, within } from '../support/async.ts';
import { clockMs, nextTurn } from '../support/clock.ts';
import { takesShortcut } from '../support/shortcuts.ts';
import { trace } from '../support/trace.ts';
import { type FileReport, type MainThreadLimits, type Pass, type PassResult, runPass } from './pass.ts';
import { runWithin } from './watchdog.ts';

const FILES_PER_SLICE = 100;
/** A worker has its next slice waiting while the main thread is busy with its own. */
const SLICES_PER_WORKER = 3;
const MAIN_THREAD_BYTES = 2 * 2 ** 20;
const MAIN_THREAD_PATTERN_MS = 250;
const IDLE_MS = 600_000;
const STOP_GRACE_MS = 1000;

type Findings = Omit<PassResult, 'done'> & { isTimedOut?: boolean };

type Work = Omit<Pass, 'stop' | 'notes'>;

interface Slice {
  pass: Pass;
  resolve(findings: Findings | Promise<Findings>): void;
}

/** Spreads passes over the main thread and, for a large run, a pool of workers. */
export class Dispatcher {
  private readonly queue: Slice[] = [];
  private readonly stop = new Uint8Array(new SharedArrayBuffer(1));
  private workersStarted = 0;
  private filesSeen = 0;
  private pool: Promise<Piscina> | undefined;
  private mainIsBusy = false;
  private freeSlots = 0;
  private deadline = Number.POSITIVE_INFINITY;
  private onReports: ((reports: FileReport[]) => void) | undefined;
  private readonly limits: MainThreadLimits = {
    maxBytes: MAIN_THREAD_BYTES,
    limit: (task) => runWithin(Math.min(MAIN_THREAD_PATTERN_MS, this.deadline - clockMs()), task),
  };

  constructor(
    private readonly threads: number,
    private readonly notes: string,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', () => {
      this.stop[0] = 1;
      // Workers finish the file in hand, unless a pattern has run away.
      setTimeout(() => this.close(), STOP_GRACE_MS).unref();
    });
  }

  /** Reports come in the order of the files. */
  async run(work: Work, timeoutMs?: number): Promise<Findings> {
    if (timeoutMs) return this.runFor(timeoutMs, work);
    trace(() => `reading ${work.files.length} files in ${work.directory}`);
    const slices: Promise<Findings>[] = [];
    for (let start = 0; start < work.files.length; start += FILES_PER_SLICE) {
      const pass = sliceOf({ ...work, stop: this.stop, notes: this.notes }, start, start + FILES_PER_SLICE);
      slices.push(new Promise((resolve) => this.queue.push({ pass, resolve })));
    }
    // Only files that need reading count, so a run that the cache answers starts no worker.
    this.filesSeen += work.files.length;
    const isAnotherDue = (): boolean => takesShortcut('worker-pool', this.filesSeen / (this.workersStarted + 1));
    while (this.queue.length > 0 && this.workersStarted < this.threads - 1 && isAnotherDue()) this.startWorker();
    // Where a worker is due for no files at all, it is forced, and the main thread must not beat it to them.
    if (this.workersStarted === 0 || !takesShortcut('worker-pool', 0)) this.workOnMainThread();
    this.feedWorkers();
    const findings = joined(await settleAll(slices));
    this.signal.throwIfAborted();
    return findings;
  }

  /** For hooks that write nothing. They get threads of their own, which can be ended in the middle of a file. */
  private async runFor(ms: number, work: Work): Promise<Findings> {
    const own = new Dispatcher(this.threads, this.notes, this.signal);
    const reports: FileReport[] = [];
    own.deadline = clockMs() + ms;
    own.onReports = (found) => reports.push(...found);
    try {
      return (await within(ms, own.run(work))) ?? { reports, digests: [], bytesRead: 0, isTimedOut: true };
    } finally {
      own.stop[0] = 1;
      await own.close();
    }
  }

  async close(): Promise<void> {
    await (await this.pool?.catch(() => undefined))?.destroy();
  }

  private async workOnMainThread(): Promise<void> {
    if (this.mainIsBusy) return;
    this.mainIsBusy = true;
    for (let slice = this.queue.shift(); slice; slice = this.queue.shift()) {
      const { pass } = slice;
      const attempt = runPass(pass, this.limits).then(this.noted);
      slice.resolve(
        attempt.then(async (result) =>
          result.done === pass.files.length || this.stop[0]
            ? result
            : joined([result, await this.runInPool(sliceOf(pass, result.done))]),
        ),
      );
      await attempt.catch(() => {});
      if (this.queue.length > 0) await nextTurn();
    }
    this.mainIsBusy = false;
  }

  /** Work goes to a worker only once it has started, so a short run never waits for one. */
  private startWorker(): void {
    this.workersStarted++;
    this.runInPool({
      directory: '',
      hooks: [],
      files: [],
      wantsDigests: false,
      stop: this.stop,
      notes: this.notes,
    }).then(
      () => {
        this.freeSlots += SLICES_PER_WORKER;
        this.feedWorkers();
      },
      (error: unknown) => {
        trace(() => `a worker did not start: ${error}`);
        this.workOnMainThread();
      },
    );
  }

  private feedWorkers(): void {
    while (this.freeSlots > 0) {
      const slice = this.queue.shift();
      if (!slice) return;
      this.freeSlots--;
      slice.resolve(
        this.runInPool(slice.pass).finally(() => {
          this.freeSlots++;
          this.feedWorkers();
        }),
      );
    }
  }

  private async runInPool(pass: Pass): Promise<Findings> {
    const threads = Math.max(1, this.threads - 1);
    this.pool ??= import('piscina').then(({ Piscina }) => {
      trace(() => `starting a pool of up to ${threads} worker threads`);
      return new Piscina({
        filename: join(__dirname, 'in-process.js'),
        name: 'runPass',
        minThreads: 1,
        idleTimeout: IDLE_MS,
        maxThreads: threads,
        concurrentTasksPerWorker: SLICES_PER_WORKER,
        atomics: 'disabled',
        recordTiming: false,
      });
    });
    return (await this.pool).run(pass).then(this.noted);
  }

  private readonly noted = (result: PassResult): PassResult => {
    this.onReports?.(result.reports);
    return result;
  };
}

function joined(parts: Findings[]): Findings {
  return {
    reports: parts.flatMap(({ reports }) => reports),
    digests: ([] as number[]).concat(...parts.map(({ digests }) => digests)),
    bytesRead: parts.reduce((sum, { bytesRead }) => sum + bytesRead, 0),
  };
}

function sliceOf(pass: Pass, start: number, end?: number): Pass {
  return { ...pass, files: pass.files.slice(start, end) };
}
