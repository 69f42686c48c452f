import { defineBuiltin } from '../builtin.ts';
import { bytesOf } from '../kit/content.ts';
import { CHECK_FLAG } from '../kit/flags.ts';
import { isBlank, trimEnd } from '../kit/lines.ts';
import { asciiLower, compareCodePoints } from '../kit/order.ts';

interface Entry {
  /** The comments and blank lines that move with it. */
  preamble: string;
  /** Its line, with any continuation lines. */
  spec: string;
}

/** Debian's `pip freeze` lists this package, which does not exist. */
const PHANTOM = /^pkg[-_]resources==0\.0\.0\n$/;

export const requirementsTxtFixer = defineBuiltin({
  id: 'requirements-txt-fixer',
  name: 'fix requirements.txt',
  description: "Orders pip's requirements by name, each with its comments.",
  defaults: { files: '(requirements|constraints).*\\.txt$' },
  flags: CHECK_FLAG,
  fixes: true,

  configure: (_, standsIn) => ({ standsIn }),

  inspector:
    ({ standsIn }) =>
    (path, content) => {
      const text = content.whole().toString('latin1');
      if (isBlank(text) || content.isUnfixable(standsIn)) return undefined;
      const { header, entries, footer } = parse(text.endsWith('\n') ? text : `${text}\n`);
      const sorted = header + print(sortByName(entries.filter(({ spec }) => !PHANTOM.test(spec)))) + footer;
      return sorted === text ? undefined : { message: `Sorting ${path}`, rewrite: [bytesOf(sorted)] };
    },
});

/** A comment at the very top is a header if a blank line follows it. */
function parse(text: string): { header: string; entries: Entry[]; footer: string } {
  const entries: Entry[] = [];
  let header = '';
  let preamble = '';
  let spec = '';
  for (const line of text.split(/(?<=\n)/)) {
    if (isBlank(line) && !header && entries.length === 0 && !spec && preamble.startsWith('#')) {
      [header, preamble] = [`${preamble}\n`, ''];
    } else if (isBlank(line) || /^[ \t-\r]*#/.test(line)) {
      preamble += line;
    } else {
      spec += line;
      if (trimEnd(line, '\r\n').endsWith('\\')) continue;
      entries.push({ preamble, spec });
      [preamble, spec] = ['', ''];
    }
  }
  return spec
    ? { header, entries: [...entries, { preamble, spec }], footer: '' }
    : { header, entries, footer: preamble };
}

/** Among equal names a commented entry comes first, so that it is the one that survives as a duplicate. */
function sortByName(entries: Entry[]): Entry[] {
  if (entries.length < 2) return entries;
  return entries
    .map((entry) => ({ ...entry, name: nameOf(entry.spec) }))
    .sort((a, b) => compareCodePoints(a.name, b.name) || Number(!a.preamble) - Number(!b.preamble));
}

function nameOf(spec: string): string {
  const lower = asciiLower(spec);
  const egg = ['#egg=', '&egg='].find((marker) => spec.includes(marker));
  if (egg) return lower.slice(lower.indexOf(egg) + egg.length);
  if (/^[; \t-\r]/.test(spec))
    throw new Error(`cannot sort \`${spec.trim().slice(0, 80)}\`: start its line with its name`);
  return lower.slice(0, lower.search(/[; \t-\r<>]|[=!~]=/));
}

function print(entries: Entry[]): string {
  return entries.map(({ preamble, spec }, i) => preamble + (spec === entries[i - 1]?.spec ? '' : spec)).join('');
}
