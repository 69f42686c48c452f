import configSchema from '../../schemas/config.json' with { type: 'json' };
import manifestSchema from '../../schemas/manifest.json' with { type: 'json' };
import * as names from '../config/names.ts';

/** Of draft 7. */
export type JsonSchema = Readonly<Record<string, unknown>>;

export const CONFIG_FILE = '.pre-commit-config.yaml';
/** The names of a config that has a file to itself, in order of precedence within one folder. */
export const CONFIG_FILES: readonly string[] = [...names.CONFIG_FILES];
export const MANIFEST_FILE: string = names.MANIFEST_FILE;

export const CONFIG_SCHEMA: JsonSchema = configSchema;
export const MANIFEST_SCHEMA: JsonSchema = manifestSchema;
/** Requires no more of a manifest than its hooks' ids. */
export const MINIMAL_MANIFEST_SCHEMA: JsonSchema = {
  $schema: manifestSchema.$schema,
  type: 'array',
  items: { type: 'object', required: ['id'], properties: { id: manifestSchema.items.properties.id } },
};
/** The schema of a config's `default_language_version`. */
export const DEFAULT_LANGUAGE_VERSION: JsonSchema = configSchema.properties.default_language_version;
