// `findings: REGEX`: the user says how each line of the hook's output is read.
import { translateRegex } from '../files/regex/index.ts';
import type { Format } from './format.ts';
import { type Form, findingOf } from './text.ts';

/** A line that it matches without a `file` is known to say nothing. Throws a `PatternError`. */
export function regexFormat(pattern: string): Format {
  const { source, flags } = translateRegex(pattern, { keepsNames: true });
  const regex = new RegExp(source, flags);
  const form: Form = ({ lines, at, isFile }) => {
    const line = lines[at] as string;
    const found = regex.exec(line);
    const { groups = {} } = found ?? {};
    if (!found || (groups.file !== undefined && !isFile(groups.file))) return undefined;
    const { message = line.slice(found.index + found[0].length) } = groups;
    return { finding: groups.file === undefined ? undefined : findingOf({ ...groups, message }), lineCount: 1 };
  };
  return { forms: [form] };
}
