// Reads what `tsc --build --verbose --pretty false` prints.
import { toPosix } from '../support/paths.ts';

/** The start of an error that has a place. */
export const ERROR_IN_FILE = /^(.+?)(?=\(\d+,\d+\): error )/;
const STATUS = /^(?!.*\berror TS\d+:)\S.*? - (?:Project '(.+?)' (is|can't be built) )?/;

export interface BuildOutput {
  /** By the name of each config that tsc has judged, its errors. */
  byProject: Map<string, string[]>;
  /** Those that it gives before it comes to any project, or for a config. */
  general: string[];
}

/** The details of an error are indented. */
export function messagesIn(output: string): string[] {
  return output.split(/^(?=\S)/m).filter((message) => message.trim() !== '');
}

/** Before 5.6, an error keeps tsc from judging the dependants. */
export function readBuildOutput(output: string): BuildOutput {
  const { byProject, general }: BuildOutput = { byProject: new Map(), general: [] };
  let current = general;
  for (const message of messagesIn(output)) {
    const [status, name, verb] = STATUS.exec(message) ?? [];
    if (name) current = verb === 'is' ? [] : general;
    if (name && verb === 'is') byProject.set(toPosix(name), current);
    if (!status) (/^error TS(5083|6053|6202)|\.json\(\d+,\d+\): /.test(message) ? general : current).push(message);
  }
  return { byProject, general };
}
