import { EVENT_ID, type Event, parseEvents, SCALAR_STYLE, YAMLException } from 'js-yaml';
import { TextError } from '../../support/errors.ts';
import { findDepartures, type Insertion } from './leniency.ts';

export interface ParsedYaml {
  events: Event[];
  /** The text that the events' offsets point into. It may hold insertions that the original lacks. */
  source: string;
  originalOffset(offset: number): number;
}

/** Parses YAML as leniently as the Python parsers do. Throws a `TextError`. */
export function parseYaml(text: string, maxDepth: number): ParsedYaml {
  try {
    return parseWith(text, [], maxDepth);
  } catch (error) {
    const insertions = findDepartures(text).insertions;
    if (insertions.length === 0) throw error;
    return parseWith(text, insertions, maxDepth);
  }
}

function parseWith(text: string, insertions: Insertion[], maxDepth: number): ParsedYaml {
  let source = '';
  let copied = 0;
  for (const { offset, text: inserted } of insertions) {
    source += text.slice(copied, offset) + inserted;
    copied = offset;
  }
  source += text.slice(copied);

  const originalOffset = (parsedOffset: number): number => {
    let result = parsedOffset;
    for (const { offset, text: inserted } of insertions) {
      if (offset >= result) break;
      result = Math.max(offset, result - inserted.length);
    }
    return result;
  };

  try {
    return { events: parseEvents(source, { maxDepth }), source, originalOffset };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const reason = error.reason.includes('maxDepth') ? `nested more than ${maxDepth} levels deep` : error.reason;
    throw new TextError(reason, originalOffset(error.mark?.position ?? 0));
  }
}

/** Where a node starts in the parsed source, or -1 for an event with no text of its own. */
export function eventOffset(event: Event | undefined): number {
  if (!event || !('anchorStart' in event)) return -1;
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart - 1;
  if (event.type !== EVENT_ID.SCALAR) return event.start;
  const isQuoted = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
  return isQuoted ? event.valueStart - 1 : event.valueStart;
}
