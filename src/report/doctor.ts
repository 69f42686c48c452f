import type { Findings } from '../doctor/findings.ts';
import { countOf } from '../support/wording.ts';
import { formatDiagnostic } from './diagnostic.ts';
import type { Terminal } from './terminal.ts';

/** Prints each part as it comes. Returns the number of faults. */
export async function reportFindings(parts: AsyncIterable<Findings>, terminal: Terminal): Promise<number> {
  const { style } = terminal;
  let total = 0;
  for await (const { title, summary, all } of parts) {
    const faults = all.filter(({ level }) => level === 'error').length;
    total += faults;
    if (faults > 0) terminal.printImportant(`${style.red('×')} ${style.bold(title)}\n`);
    else terminal.print(`${style.green('✓')} ${style.bold(title)}: ${summary}\n`);
    for (const finding of all) {
      const text = formatDiagnostic(finding.level, finding, style).replace(/^(?=.)/gm, '  ');
      if (finding.level === 'error') terminal.printImportant(text);
      else terminal.print(text);
    }
  }
  terminal.print(`\n${total === 0 ? 'No faults' : countOf(total, 'fault')} found.\n`);
  return total;
}
