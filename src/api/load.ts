import type { Config, ManifestHook } from './config-types.ts';
import { failingAs, InvalidConfigError, InvalidManifestError, type Warning, warningsTo } from './errors.ts';

export interface LoadOptions {
  /** Told of unknown keys and the like. Without it they pass in silence. */
  onWarning?: (warning: Warning) => void;
}

/**
 * A valid config with whatever it extends and the `prek.local.toml` beside it, and no defaults filled in. It may clone
 * a base. Rejects with an `InvalidConfigError`.
 */
export function loadConfig(file: string, options: LoadOptions & { noLocal?: boolean } = {}): Promise<Config> {
  return failingAs(InvalidConfigError, async () => {
    const { ConfigLoader } = await import('../workspace/config-loader.ts');
    const loaded = await new ConfigLoader({ noLocal: options.noLocal }).loadFile(file, warningsTo(options));
    const { provenance: _provenance, autohooksMode: _mode, ...config } = loaded;
    return config;
  });
}

/** The hooks of a valid manifest, with no defaults filled in. Rejects with an `InvalidManifestError`. */
export function loadManifest(file: string, options: LoadOptions = {}): Promise<ManifestHook[]> {
  return failingAs(InvalidManifestError, async () =>
    (await import('../config/load.ts')).loadManifest(file, warningsTo(options)),
  );
}
