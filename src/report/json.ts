import { slices } from '../support/pieces.ts';
import { inertData } from './workflow-commands.ts';

export function asJson(value: unknown): string {
  return [...jsonPieces(value)].join('');
}

/** What `JSON.stringify` gives with an indent of 2, and a line break. A long text is never copied whole. */
export function* jsonPieces(value: unknown): Generator<string> {
  yield* piecesOf(value, '\n');
  yield '\n';
}

export function asJsonLine(value: unknown): string {
  return `${JSON.stringify(value).replaceAll('##[', `##${escaped('[')}`)}\n`;
}

function* piecesOf(value: unknown, margin: string): Generator<string> {
  if (typeof value === 'string') {
    yield '"';
    for (const slice of slices(value)) yield inertData(JSON.stringify(slice).slice(1, -1), escaped);
    yield '"';
  } else if (typeof value === 'object' && value !== null) {
    const isList = Array.isArray(value);
    const entries = Object.entries(value).filter(([, item]) => isList || item !== undefined);
    yield isList ? '[' : '{';
    for (const [i, [key, item]] of entries.entries()) {
      yield `${i > 0 ? ',' : ''}${margin}  ${isList ? '' : `${JSON.stringify(key)}: `}`;
      yield* piecesOf(item, `${margin}  `);
    }
    yield `${entries.length > 0 ? margin : ''}${isList ? ']' : '}'}`;
  } else yield JSON.stringify(value ?? null);
}

function escaped(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
