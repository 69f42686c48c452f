// The commands during which files changed. One that always writes would set itself off for ever, so it must sit out. But
// its write looks like the user's save, so only until a save comes between two rounds, which is surely the user's.
import type { Hook } from '../config/hook.ts';
import { runsKnownCommand } from '../inputs/account.ts';
import { breachOf } from '../run/schedule/read-only.ts';
import { digest } from '../support/digest.ts';
import type { Diagnostic } from '../support/errors.ts';
import type { Command } from './protocol.ts';

/** How many rounds in a row may set off the next. */
const MAX_CHAIN = 7;
/** The pause after such a round grows, so that someone who is typing saves within it. */
const PAUSE_STEP_MS = 300;

/** The hook's own, and then those of its `skip_when` and `only_when`. */
export function commandsOf(hook: Hook): [Command, ...Command[]] {
  const { id, entry, args, origin, skipWhen, onlyWhen = [] } = hook;
  const conditions = [...skipWhen, ...onlyWhen].flatMap(({ run }) => run ?? []);
  return [
    { key: digest([origin.file, id, entry, args]), name: id, isKnown: runsKnownCommand(hook) },
    ...conditions.map((run) => ({ key: run, name: run, isKnown: false })),
  ];
}

export class Writers {
  /** Both are by the command's key. */
  private readonly named = new Map<string, Diagnostic>();
  private readonly out = new Set<string>();
  private chain = 0;

  get sittingOut(): string[] {
    return [...this.out];
  }

  get warnings(): Diagnostic[] {
    return [...new Set(this.named.values())];
  }

  get pauseMs(): number {
    return Math.max(0, this.chain - 1) * PAUSE_STEP_MS;
  }

  /** What the command rests on changed, and it ended before a save could drop it. Once may be chance. */
  name(command: Command, paths: string[]): void {
    if (this.named.has(command.key)) this.out.add(command.key);
    this.named.set(command.key, warningOf([command], paths));
  }

  /** For a round during which these paths changed. */
  countRound(ran: Command[], paths: string[]): void {
    this.chain = Math.min(this.chain + 1, MAX_CHAIN);
    if (this.chain < MAX_CHAIN) return;
    const warning = warningOf(ran, paths);
    for (const { key } of ran) {
      this.out.add(key);
      this.named.set(key, warning);
    }
  }

  forgive(): void {
    this.chain = 0;
    this.named.clear();
    this.out.clear();
  }
}

function warningOf(commands: Command[], paths: string[]): Diagnostic {
  return breachOf(paths, [...new Set(commands.map(({ name }) => name))]);
}
