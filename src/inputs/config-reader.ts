// What a known tool's config files add to a key, and whether they keep it narrow.

import { remember } from '../support/collections.ts';
import type { Tool } from '../tools/tool.ts';
import { type Entry, type Fingerprint, partOf } from './part.ts';
import { borrowsRules, wideningIn } from './plain-configs.ts';
import type { Snapshot } from './snapshot.ts';
import { variableEntries, variablesNamedIn } from './variables.ts';

/** Some config files of a tool, with the variables that they name. */
export interface Configs {
  entries: Entry[];
  print: Fingerprint;
  /** How one of them makes the tool rest on the whole tree. */
  widening: string | undefined;
}

/** Set for a hook whose width is `file`. No other can be widened. */
export interface Narrow {
  tool: Tool;
  /** The names of the workspace's own packages. */
  members: string[];
}

const NO_FILES: string[] = [];

export class ConfigReader {
  private readonly known = new Map<string[], Promise<Configs>>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly env: NodeJS.ProcessEnv,
    private readonly narrow: Narrow | undefined,
  ) {}

  /** The very same list is read once. */
  read(files = NO_FILES): Promise<Configs> {
    const { snapshot, env } = this;
    return remember(this.known, files, async () => {
      const variables = files.flatMap((file) => variablesNamedIn(snapshot.textOf(file), env));
      const entries = [
        ...files.map((file): Entry => [snapshot.labelOf(file), snapshot.printOf(file)]),
        ...variableEntries(variables, env, snapshot.root).map(([name, print]): Entry => [`$${name}`, print]),
      ];
      const widenings = await Promise.all(files.map((file) => this.wideningBy(file)));
      return { entries, print: partOf('', entries), widening: widenings.find(Boolean) };
    });
  }

  private async wideningBy(file: string): Promise<string | undefined> {
    if (!this.narrow) return undefined;
    const { snapshot } = this;
    const { tool, members } = this.narrow;
    const text = snapshot.textOf(file);
    const how = tool.judgesFileAlone
      ? await snapshot.once(`widening ${tool.id} ${file}`, () => wideningIn(tool, file, text))
      : borrowsRules(tool, file, text, members) && 'takes rules from another file';
    return how ? `\`${snapshot.labelOf(file)}\` ${how}` : undefined;
  }
}
