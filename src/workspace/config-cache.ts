import { basename } from 'node:path';
import type { LoadedConfig } from '../config/extends.ts';
import type { ResultFiles } from '../store/results.ts';
import { digest } from '../support/digest.ts';
import { textOrNothing } from '../support/disk.ts';
import type { Warn } from '../support/errors.ts';

/** Remembers parsed configs by their bytes, so that most runs load neither a parser nor the schema. */
export class ConfigCache {
  private readonly name: string;
  private readonly known: Map<string, string>;
  private readonly used = new Map<string, string>();

  constructor(
    private readonly files: ResultFiles | undefined,
    workspaceRoot: string,
  ) {
    this.name = `configs-${files ? digest(workspaceRoot) : ''}`;
    this.known = new Map(JSON.parse(files?.read(this.name)?.toString() ?? '[]'));
  }

  async load(file: string, warn: Warn): Promise<LoadedConfig> {
    const keyNow = (): string => `${basename(file)} ${textOrNothing(file, 'latin1')}`;
    const key = this.files && keyNow();
    const stored = key && this.known.get(key);
    if (stored) {
      this.used.set(key, stored);
      return JSON.parse(stored);
    }
    let isPlain = true;
    const config = await (await import('../config/load.ts')).loadConfig(file, (warning) => {
      isPlain = false;
      warn(warning);
    });
    // A config that warns must warn each time, and one that extends another depends on more than its own bytes.
    if (key && isPlain && config.extends === undefined && key === keyNow()) this.used.set(key, JSON.stringify(config));
    return config;
  }

  save(): void {
    if ([...this.used.keys()].some((key) => !this.known.has(key)))
      this.files?.write(this.name, Buffer.from(JSON.stringify([...this.used])));
  }
}
