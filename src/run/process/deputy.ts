// Node starts a process by forking, which stops the main thread for longer the more memory it holds. A run with many
// hooks hands that work to a second, small Node process, and goes on looking for changed files meanwhile.
import { type ChildProcess, spawn } from 'node:child_process';
import { join } from 'node:path';
import { trace } from '../../support/trace.ts';
import type { Ending, StartRequest } from './start.ts';

export interface Order {
  id: number;
  request: StartRequest;
  /** The pipe or terminal that takes the output. */
  output: string;
}

export interface Reply {
  id: number;
  pid?: number | undefined;
  ending?: Ending;
}

const KEEP_SMALL = ['--max-semi-space-size=1', '--v8-pool-size=1'];

export class Deputy {
  isReady = false;
  private readonly child: ChildProcess;
  private readonly orders = new Map<number, { pid?: number; settle(ending: Ending): void }>();
  private lastId = 0;

  constructor(env: NodeJS.ProcessEnv) {
    trace(() => 'starting a deputy to launch hooks');
    this.child = spawn(process.execPath, [...KEEP_SMALL, join(__dirname, 'deputy.js')], {
      env,
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.on('message', (reply: Reply) => this.receive(reply));
    this.child.on('error', () => this.giveUp('SIGKILL')).on('exit', (_, signal) => this.giveUp(signal ?? 'SIGKILL'));
  }

  /** Its own, and those of the hooks that it runs. */
  get pids(): number[] {
    const isAlive = this.child.exitCode === null && this.child.signalCode === null;
    return [...(isAlive ? [this.child] : []), ...this.orders.values()].flatMap(({ pid }) => pid ?? []);
  }

  run(request: StartRequest, output: string): Promise<Ending> {
    const id = ++this.lastId;
    return new Promise((settle) => {
      this.orders.set(id, { settle });
      this.child.send({ id, request, output } satisfies Order);
    });
  }

  dismiss(): void {
    this.child.kill('SIGKILL');
  }

  private receive({ id, pid, ending }: Reply): void {
    const order = this.orders.get(id);
    if (id === 0) this.isReady = this.child.connected;
    if (order && pid) order.pid = pid;
    if (ending === undefined) return;
    this.orders.delete(id);
    order?.settle(ending);
  }

  /** Nobody can now learn how its hooks end, so they fail. Later ones are started directly. */
  private giveUp(signal: string): void {
    this.isReady = false;
    for (const { settle } of this.orders.values()) settle(signal);
  }
}
