// The syntax that go.mod and go.work share.
import { TextError } from '../support/errors.ts';

const TOKEN = /\/\/.*|"(?:[^"\\]|\\.)*"|`[^`]*`|[()]|(?:(?!\/\/)[^\s()"`])+|["`]/g;

/** The directives that we read. Others are let through, since Go adds one now and then. */
const SHAPES = new Map([
  ['module', { pattern: /^w$/, usage: 'module NAME' }],
  ['use', { pattern: /^w$/, usage: 'use FOLDER' }],
  ['require', { pattern: /^ww$/, usage: 'require MODULE VERSION' }],
  ['tool', { pattern: /^w$/, usage: 'tool PACKAGE' }],
  ['replace', { pattern: /^ww?>ww?$/, usage: 'replace MODULE => FOLDER' }],
]);

/** For each directive, the words of each of its lines. Throws a `TextError`. */
export function parseGoFile(text: string): Record<string, string[][]> {
  const directives: Record<string, string[][]> = Object.create(null);
  let block: { verb: string; offset: number } | undefined;
  for (const { 0: line, index: offset } of text.matchAll(/[^\r\n]+/g)) {
    const tokens: string[] = line.match(TOKEN)?.filter((token) => !token.startsWith('//')) ?? [];
    if (tokens.length === 0) continue;
    if (tokens.some((token) => token === '"' || token === '`')) throw new TextError('unterminated string', offset);
    if (block && tokens.join() === ')') {
      block = undefined;
      continue;
    }
    const verb = block?.verb ?? (tokens.shift() as string);
    if (!/^[a-z]+$/.test(verb)) throw new TextError('expected a directive, such as `require`', offset);
    if (!block && tokens[0] === '(' && /^\(\)?$/.test(tokens.join(''))) {
      block = tokens.length === 1 ? { verb, offset } : undefined;
      continue;
    }
    const shape = SHAPES.get(verb);
    if (shape && !shape.pattern.test(tokens.map(kindOf).join('')))
      throw new TextError(`expected \`${shape.usage}\``, offset);
    directives[verb] ??= [];
    directives[verb].push(tokens.map(unquoted));
  }
  if (block) throw new TextError('this `(` is never closed', block.offset);
  return directives;
}

function kindOf(token: string): string {
  if (token === '=>') return '>';
  return /^(?:[()]$|[<=>|]{7})/.test(token) ? '?' : 'w';
}

function unquoted(token: string): string {
  if (token.startsWith('"')) return token.slice(1, -1).replace(/\\(.)/g, '$1');
  return token.startsWith('`') ? token.slice(1, -1) : token;
}
