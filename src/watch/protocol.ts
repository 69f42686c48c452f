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
  onlyNew?: boolean | undefined;
  stage: Stage;
}

export interface RoundRequest {
  layout: Layout;
  options: RoundOptions;
  /** The keys of the commands that sit out. */
  writers: string[];
  /** Files that the watcher itself writes. */
  outputs: string[];
}

/** Someone else's program, wherever it runs. An edit of its command line makes it another. */
export interface Command {
  key: string;
  name: string;
  /** It is a known tool's own. */
  isKnown: boolean;
}

export type RoundMessage =
  RoundEvent | { type: 'ran'; commands: Command[] } | { type: 'wrote'; command: Command; paths: string[] };

/** What the watcher says after its request. With files set aside, nothing on the disk is the user's. */
export type Interruption = 'saved' | 'shelved';
