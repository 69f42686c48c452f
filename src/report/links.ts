// Makes the place of each finding a link, on a terminal that has them.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import supportsHyperlinks from 'supports-hyperlinks';
import type { Finding } from '../findings/finding.ts';
import { cleanLines } from '../support/style.ts';

/** For one hook's findings. It gets a line of the output, and that line as it is shown if it has been cut. */
export type Linker = (findings: Finding[]) => (line: string, shown?: string) => string;

/** `root` is the top of the user's work tree, wherever the hooks ran. */
export function linkerFor(root: string): Linker | undefined {
  if (!supportsHyperlinks.stdout) return undefined;
  return (findings) => {
    const byLine = new Map(findings.map((finding) => [placeLineOf(finding), finding]));
    const byName = new Map(findings.map((finding) => [finding.name, finding]));
    // Biome and knip show their own text, and not that of our findings.
    const named = (words: string[]) => words.map((word) => byName.get(word.replace(/(:\d+)+$/, ''))).find(Boolean);
    return (line, shown = line) => {
      const plain = cleanLines(line, false).trim();
      const finding = byLine.get(plain) ?? (/^(>? *\d+ )?[|│]/.test(plain) ? undefined : named(plain.split(/\s+/)));
      const start = finding ? shown.indexOf(finding.name) : -1;
      if (!finding || start < 0) return shown;
      const afterName = start + finding.name.length;
      const end = afterName + (/^(?:(?::\d+){1,2}|\(\d+,\d+\))?/.exec(shown.slice(afterName))?.[0].length ?? 0);
      const { href } = pathToFileURL(join(root, finding.file.toWellFormed()));
      return `${shown.slice(0, start)}\x1b]8;;${href}\x1b\\${shown.slice(start, end)}\x1b]8;;\x1b\\${shown.slice(end)}`;
    };
  };
}

function placeLineOf({ text, name, line }: Finding): string | undefined {
  const lines = cleanLines(text, false).split('\n');
  return (lines.find((one) => one.includes(`${name}:${line}`)) ?? lines.find((one) => one.includes(name)))?.trim();
}
