import { displayPath } from '../support/paths.ts';
import { redact } from '../support/redact.ts';
import type { Revision } from '../update/decide.ts';
import type { Outcome } from '../update/update.ts';
import { visible } from './style.ts';
import type { Terminal } from './terminal.ts';

export function isUpdate({ from, to }: Outcome): boolean {
  return to !== undefined && (to.rev !== from.rev || to.frozen !== from.frozen);
}

export function reportUpdates(outcomes: Outcome[], dryRun: boolean, terminal: Terminal): void {
  const { style, options } = terminal;
  const namesFiles = new Set(outcomes.map(({ repo }) => repo.origin.file)).size > 1;
  for (const outcome of outcomes) {
    const { repo, from, to, heldBack, isImpostor } = outcome;
    const lines: string[] = [];
    if (to && isUpdate(outcome))
      lines.push(`${dryRun ? 'would update' : 'updating'} rev ${shown(from)} -> ${shown(to)}`);
    else if (to && options.verbose > 0) lines.push('already up to date');
    if (heldBack) {
      const when = new Date(heldBack.eligibleAt).toISOString().replace(/T(\d\d:\d\d).*/, ' $1 UTC');
      lines.push(`held back \`${heldBack.tag.name}\` for the cooldown; it is eligible from ${when}`);
    }
    const title = visible(redact(repo.url) + (namesFiles ? ` (${displayPath(repo.origin.file)})` : ''));
    if (lines.length > 0)
      terminal.print(`${style.bold(title)}\n${lines.map((line) => `  ${visible(line)}\n`).join('')}`);
    if (isImpostor) {
      const message = `the pinned commit \`${from.rev}\` is on no branch or tag of \`${repo.url}\``;
      terminal.warn({
        message,
        hint: 'It may come from a fork, or from history that was rewritten. Check it before you trust it.',
      });
    }
  }
  for (const error of new Set(outcomes.map((outcome) => outcome.error))) if (error) terminal.complain('error', error);
}

function shown({ rev, frozen }: Revision): string {
  return `\`${rev}\`${frozen ? ` (frozen: ${frozen})` : ''}`;
}
