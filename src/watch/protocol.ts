// What the watcher and the process of a round say to each other.
import type { Stage } from '../config/names.ts';
import type { Layout } from '../git/plain-layout.ts';
import type { SelectionOptions } from '../workspace/selectors.ts';
import type { RoundEvent } from './events.ts';

/** Plain data, from the command line. */
export interface RoundOptions extends SelectionOptions {
  cwd: string;
  configFile?: string | undefined;
  noLocal?: boolean | undefined;
  noCache?: boolean | undefined;
  stage: Stage;
}

export interface RoundRequest {
  layout: Layout;
  options: RoundOptions;
  /** The keys of the commands that have written. */
  writers: string[];
  /** Files that the watcher itself writes. */
  outputs: string[];
  /** Commands run one at a time and apart, so that the time of a write tells whose it is. */
  takesTurns: boolean;
}

/** Someone else's program, wherever it runs. An edit of its command line makes it another. */
export interface Command {
  key: string;
  name: string;
}

export type RoundMessage =
  | RoundEvent
  /** The times are those of the wall clock, as a file's are. */
  | { type: 'ran'; command: Command; from: number; to: number }
  | { type: 'wrote'; command: Command; path: string };

/** The watcher's second and last message. */
export const SUPERSEDED = 'superseded';
