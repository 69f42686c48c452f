import { SaxesParser } from 'saxes';
import { wideEncodingOf } from '../../support/bytes.ts';
import { TextError } from '../../support/errors.ts';
import { decodeUtf8, decodeWide, MAX_NESTING } from '../kit/syntax-check.ts';

const MAX_EXPANDED_CHARACTERS = 8 * 2 ** 20;
const ENTITY = /<!--[\s\S]*?-->|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')?/g;
const SINGLE_BYTE =
  /^(?:iso[-_]?8859[-_]?\d+|latin-?\d+|l1|(?:windows|cp)-?(?:125\d|437|85\d|86\d|874)|koi8-[ru]|mac-?\w+)$/i;

// The grammar of a document type declaration, which saxes passes over. Content models are checked only for their words.
const SPACE = '[ \\t\\r\\n]';
const NAME = String.raw`[:_\p{L}][-.:_·\p{L}\p{M}\p{N}]*`;
const LITERAL = `(?:"[^"]*"|'[^']*')`;
const EXTERNAL_ID = `(?:SYSTEM|PUBLIC${SPACE}+${LITERAL})${SPACE}+${LITERAL}`;
const ENTITY_VALUE = ['"', "'"].map((quote) => `${quote}(?:[^&${quote}]|&(?:${NAME}|#\\w+);)*${quote}`).join('|');
const DECLARATION = [
  `ENTITY${SPACE}+(?:%${SPACE}+)?${NAME}${SPACE}+(?:${ENTITY_VALUE}|${EXTERNAL_ID}(?:${SPACE}+NDATA${SPACE}+${NAME})?)${SPACE}*`,
  `ELEMENT${SPACE}+${NAME}${SPACE}+(?:EMPTY|ANY|\\([^<>"'&]*\\)[?*+]?)${SPACE}*`,
  `(?:ATTLIST|NOTATION)${SPACE}+${NAME}(?:${SPACE}(?:[^<>"'&]|${LITERAL})*)?`,
].join('|');
const SUBSET = `\\[(?:${SPACE}|%${NAME};|<!--(?:[^-]|-[^-])*-->|<\\?(?:[^?]|\\?(?!>))*\\?>|<!(?:${DECLARATION})>)*\\]`;
const DOCTYPE = new RegExp(`^${SPACE}+${NAME}(?:${SPACE}+${EXTERNAL_ID})?${SPACE}*(?:${SUBSET}${SPACE}*)?$`, 'u');
const IS_NAME = new RegExp(`^${NAME}$`, 'u');

/** Decodes by the byte-order mark or the declaration. */
export function decodeXml(bytes: Buffer): string {
  const unmarked = bytes[0] === 0 ? 'utf-16be' : bytes[1] === 0 ? 'utf-16le' : undefined;
  const wide = wideEncodingOf(bytes) ?? unmarked;
  const text = wide && decodeWide(bytes, wide);
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([^"']*)/.exec(
    text ?? bytes.toString('utf8', 0, 200).replace(/^\ufeff/, ''),
  )?.[1];
  if (text !== undefined) {
    if (wide?.startsWith('utf-16') && /^utf-16/i.test(declared ?? wide)) return text;
    throw new TextError(
      `the file is ${wide?.toUpperCase()} but ${declared ? `declares ${declared}` : 'must be UTF-8 or UTF-16'}`,
      0,
    );
  }
  if (!declared || /^utf[-_]?8$/i.test(declared)) return decodeUtf8(bytes);
  // Only well-formedness matters, so any one-byte encoding can be read as Latin-1.
  if (SINGLE_BYTE.test(declared)) return bytes.toString('latin1');
  if (!/^(?:us-)?ascii$/i.test(declared))
    throw new TextError(`the declared encoding ${declared} is wrong or not supported`, 0);
  const stray = bytes.findIndex((byte) => byte > 0x7f);
  if (stray >= 0) throw new TextError('not ASCII, as the file declares', stray);
  return bytes.toString('latin1');
}

/** Throws a `TextError`. Nothing outside the file is ever read. */
export function checkXmlText(text: string): void {
  const parser = new SaxesParser({ position: false, defaultXMLVersion: '1.0', forceXMLVersion: true });
  const fail = (message: string): never => {
    throw new TextError(message.replace(/\.$/, ''), Math.max(0, parser.position - 1));
  };
  let standalone = false;
  parser.on('error', ({ message }) => fail(message));
  parser.on('xmldecl', (declaration) => {
    standalone = declaration.standalone === 'yes';
  });
  parser.on('doctype', (doctype) => {
    if (!DOCTYPE.test(doctype)) fail('malformed document type declaration');
    const declaresElsewhere = /^\s*[^\s[]+\s+(?:SYSTEM|PUBLIC)|%[\w.-]+;/.test(doctype);
    parser.ENTITIES = entityTable(doctype, parser.ENTITIES, declaresElsewhere && !standalone, fail);
  });
  parser.write(text).close();
}

/** saxes does not read a DTD. Entities declared there expand to nothing here, once their size is known to be sane. */
function entityTable(
  doctype: string,
  predefined: Record<string, string>,
  acceptsUnknown: boolean,
  fail: (message: string) => never,
): Record<string, string> {
  const declared = new Map<string, string>();
  for (const [, name, double, single] of doctype.matchAll(ENTITY)) {
    if (name && !declared.has(name)) declared.set(name, double ?? single ?? '');
  }
  const sizes = new Map<string, number>();
  const sizeOf = (name: string, depth: number): number => {
    const value = declared.get(name);
    if (value === undefined) return name in predefined || acceptsUnknown ? 1 : fail(`undefined entity \`${name}\``);
    if (depth > MAX_NESTING) fail(`the entity \`${name}\` refers to itself`);
    const references = (): string[] => [...value.matchAll(/&([^#;\s]+);/g)].map(([, inner = '']) => inner);
    const size = sizes.get(name) ?? references().reduce((sum, inner) => sum + sizeOf(inner, depth + 1), value.length);
    sizes.set(name, size);
    return size <= MAX_EXPANDED_CHARACTERS ? size : fail(`the entity \`${name}\` expands to more than 8 MiB`);
  };
  const lookUp = (_: unknown, name: string): string | undefined =>
    IS_NAME.test(name) && sizeOf(name, 0) >= 0 ? '' : undefined;
  return new Proxy<Record<string, string>>({}, { get: lookUp });
}
