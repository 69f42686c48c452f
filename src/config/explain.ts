// Words a fault of a config in the syntax of its file, and names a cause that the eye would miss.
import { type Diagnostic, type Location, TextError } from '../support/errors.ts';
import { didYouMean } from '../support/suggest.ts';
import type { Complaint } from './checks.ts';
import type { Syntax } from './document.ts';
import { blameOddSpace, oddSpaceBehind, oddSpaceInLine } from './odd-spaces.ts';

interface Text {
  text: string;
  syntax: Syntax;
  parse(text: string): unknown;
  locationAt(offset: number): Location;
}

export function explainSyntaxError(source: Text, error: TextError): Diagnostic {
  const { text, syntax } = source;
  const message = `invalid ${syntax}: ${error.message}`;
  const location = source.locationAt(error.offset);
  if (/^<{7} /m.test(text)) return { message, location, hint: 'Resolve the merge conflict in this file.' };
  const space = oddSpaceBehind(text, error.offset, (mended) => faultIn(source, mended));
  if (space !== undefined) return atOddSpace(source, `invalid ${syntax}`, space);
  if (/escape/.test(error.message))
    return { message, location, hint: 'Put text that holds backslashes, such as a regex, in single quotes.' };
  return { message, location, hint: error.hint ?? otherSyntaxHint(syntax, location.text) };
}

export async function explainProblem(source: Text, complaint: Complaint, offset: number): Promise<Diagnostic> {
  const { message, hint, near } = { ...complaint, ...(source.syntax === 'TOML' && complaint.inToml) };
  const space = oddSpaceInLine(source.text, offset);
  // The message quotes a key or a word that holds one. A value of the wrong type may have swallowed one.
  if (space !== undefined && (complaint.isMisshapen || message.includes(source.text.charAt(space))))
    return atOddSpace(source, message, space);
  const location = source.locationAt(offset);
  const suggestion = near && (await didYouMean(near.word, near.candidates, near.meanings));
  const isForeign = source.syntax === 'YAML' && complaint.isMisshapen;
  return { message, location, hint: (isForeign && otherSyntaxHint('YAML', location.text)) || (suggestion ?? hint) };
}

function atOddSpace({ text, locationAt }: Text, message: string, offset: number): Diagnostic {
  return { ...blameOddSpace(message, text.charAt(offset)), location: locationAt(offset) };
}

function faultIn({ parse }: Text, text: string): number | undefined {
  try {
    parse(text);
    return undefined;
  } catch (error) {
    if (error instanceof TextError) return error.offset;
    throw error;
  }
}

/** For the slips of someone who is used to the other format. */
function otherSyntaxHint(syntax: Syntax, line: string): string | undefined {
  if (syntax === 'YAML')
    return /^[\w-]+ *=|^[\s-]+[\w-]+ = |^\[\[\w/.test(line) ? 'This file is YAML: write `key: value`.' : undefined;
  return /^[\s-]*[\w-]+:(\s|$)|\{\s*[\w-]+: /.test(line) ? 'This file is TOML: write `key = "value"`.' : undefined;
}
