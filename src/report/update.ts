import { groupBy } from '../support/collections.ts';
import type { PrekError } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { redact } from '../support/redact.ts';
import { visible } from '../support/style.ts';
import type { Revision } from '../update/decide.ts';
import type { HeldBack } from '../update/dependencies/choose.ts';
import type { PinOutcome } from '../update/dependencies/update.ts';
import type { Outcome } from '../update/update.ts';
import type { Terminal } from './terminal.ts';

export function isUpdate({ from, to }: Outcome): boolean {
  return to !== undefined && (to.rev !== from.rev || to.frozen !== from.frozen);
}

export function isPinUpdate({ decision }: PinOutcome): boolean {
  return decision !== undefined && decision.to !== decision.pin.version;
}

export function reportUpdates(outcomes: Outcome[], dryRun: boolean, terminal: Terminal): void {
  const { options } = terminal;
  const namesFiles = new Set(outcomes.map(({ repo }) => repo.origin.file)).size > 1;
  for (const outcome of outcomes) {
    const { repo, from, to, heldBack, isImpostor, isUnwanted } = outcome;
    const lines: string[] = [];
    if (to && isUpdate(outcome))
      lines.push(`${dryRun ? 'would update' : 'updating'} rev ${shown(from)} -> ${shown(to)}`);
    else if (to && !isUnwanted && options.verbose > 0) lines.push('already up to date');
    if (isUnwanted)
      lines.push(
        `the tag filters leave out ${shown(from)}${isUpdate(outcome) ? '' : ', but no tag can take its place'}`,
      );
    if (heldBack) lines.push(heldBackLine(`\`${heldBack.tag.name}\``, heldBack));
    printSection(redact(repo.url) + (namesFiles ? ` (${displayPath(repo.origin.file)})` : ''), lines, terminal);
    if (isImpostor) {
      const message = `the pinned commit \`${from.rev}\` is on no branch or tag of \`${repo.url}\``;
      terminal.warn({
        message,
        hint: 'It may come from a fork, or from history that was rewritten. Check it before you trust it.',
      });
    }
  }
  reportErrors(outcomes, terminal);
}

export function reportPinUpdates(outcomes: PinOutcome[], dryRun: boolean, terminal: Terminal): void {
  const namesFiles = new Set(outcomes.map(({ sites }) => sites[0].realFile)).size > 1;
  const titleOf = ({ sites }: PinOutcome): string =>
    [...new Set(sites.map(({ entry: { settings } }) => settings.alias || settings.id))].join(', ') +
    (namesFiles ? ` (${displayPath(sites[0].origin.file)})` : '');
  for (const [title, pins] of groupBy(outcomes, titleOf)) {
    const lines = pins.flatMap((outcome) => pinLines(outcome, dryRun, terminal.options.verbose > 0));
    printSection(title, lines, terminal);
  }
  for (const { decision } of outcomes) {
    if (!decision?.withdrawn) continue;
    terminal.warn({
      message: `\`${decision.pin.name}\` stays at \`${decision.to}\`, which is ${decision.withdrawn}`,
      hint: 'No newer release can take its place. Choose a version by hand.',
    });
  }
  reportErrors(outcomes, terminal);
}

/** Says so if nothing changed and nothing failed. */
export function reportNoUpdates(revs: Outcome[], pins: PinOutcome[], terminal: Terminal): void {
  if (revs.some(isUpdate) || pins.some(isPinUpdate) || [...revs, ...pins].some(({ error }) => error)) return;
  const isBehind =
    revs.some(({ heldBack, isUnwanted }) => heldBack || isUnwanted) ||
    pins.some(({ decision: pin }) => pin?.heldBack || pin?.unfit || pin?.withdrawn || pin?.sharedWith);
  const checked = [revs.length > 0 && 'rev', pins.length > 0 && 'pinned dependency'].filter(Boolean).join(' and ');
  terminal.print(checked && !isBehind ? `Every ${checked} is up to date.\n` : 'Nothing to update.\n');
}

function pinLines(outcome: PinOutcome, dryRun: boolean, isVerbose: boolean): string[] {
  if (!outcome.decision) return [];
  const { pin, to, heldBack, unfit, sharedWith } = outcome.decision;
  const at = (version: string): string => `${pin.name} \`${version}\``;
  const lines: string[] = [];
  if (isPinUpdate(outcome)) lines.push(`${dryRun ? 'would update' : 'updating'} ${at(pin.version)} -> \`${to}\``);
  if (heldBack) lines.push(heldBackLine(at(heldBack.version), heldBack));
  if (unfit) lines.push(`passed over ${at(unfit.version)}, which needs ${unfit.unmetNeed}`);
  if (sharedWith) lines.push(`${at(to)} stays, since it is shared with \`${redact(sharedWith)}\`, which is left out`);
  return lines.length === 0 && isVerbose ? [`${at(to)} is already up to date`] : lines;
}

function heldBackLine(release: string, { date, eligibleAt, cutoff }: Partial<HeldBack>): string {
  const start = `held back ${release} for ${cutoff?.setting ?? 'the cooldown'}`;
  if (eligibleAt) return `${start}; it is eligible from ${shownTime(eligibleAt)}`;
  if (date && cutoff && 'before' in cutoff) return `${start}, which allows nothing after ${shownTime(cutoff.before)}`;
  return `${start}; the index gives no date for it`;
}

function shownTime(time: number): string {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? 'a day far off' : date.toISOString().replace(/T(\d\d:\d\d).*/, ' $1 UTC');
}

function printSection(title: string, lines: string[], terminal: Terminal): void {
  if (lines.length > 0)
    terminal.print(`${terminal.style.bold(visible(title))}\n${lines.map((line) => `  ${visible(line)}\n`).join('')}`);
}

function reportErrors(outcomes: { error?: PrekError }[], terminal: Terminal): void {
  for (const error of new Set(outcomes.map((outcome) => outcome.error))) if (error) terminal.complain('error', error);
}

function shown({ rev, frozen }: Revision): string {
  return `\`${rev}\`${frozen ? ` (frozen: ${frozen})` : ''}`;
}
