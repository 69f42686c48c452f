import { basename } from 'node:path';
import { MAX_FILE_BYTES } from '../config/document.ts';
import type { LoadedConfig } from '../config/extends.ts';
import type { ResultFiles } from '../store/results.ts';
import { digest } from '../support/digest.ts';
import { bytesOrNothing } from '../support/disk.ts';
import type { Warn } from '../support/errors.ts';
import { takesShortcut } from '../support/shortcuts.ts';
import type { ConfigLoader } from './config-loader.ts';
import type { ProjectSite } from './root.ts';

/** A shortcut. It remembers parsed configs by their bytes, so that most runs load neither a parser nor the schema. */
export class ConfigCache {
  private readonly files: ResultFiles | undefined;
  private readonly name: string;
  private readonly known: Map<string, string>;
  private readonly used = new Map<string, string>();

  constructor(
    private readonly loader: ConfigLoader,
    results: ResultFiles | undefined,
    workspaceRoot: string,
  ) {
    const files = takesShortcut('config-cache') ? results : undefined;
    this.files = files;
    this.name = `configs-${files ? digest(workspaceRoot) : ''}`;
    this.known = new Map(JSON.parse(files?.read(this.name)?.toString() ?? '[]'));
  }

  async load(site: ProjectSite, warn: Warn): Promise<LoadedConfig> {
    const file = site.configFile;
    const personal = this.loader.personalOf(file);
    if (personal) return this.loader.loadWith(site, personal, warn);
    const keyNow = (): string => `${basename(file)} ${bytesOrNothing(file, MAX_FILE_BYTES)?.toString('latin1')}`;
    const key = this.files && keyNow();
    const stored = key && this.known.get(key);
    if (stored) {
      this.used.set(key, stored);
      return JSON.parse(stored);
    }
    let isPlain = true;
    const config = await this.loader.loadWith(site, undefined, (warning) => {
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
