import type { KeyPath } from '../../config/document.ts';
import type { ConfigFile } from './config.ts';

/** What every part of one import needs. */
export interface Context extends ConfigFile {
  /** The top of the work tree. */
  top: string;
  /** Those in the index. */
  symlinks: string[];
  /** Lists a setting as not translated. */
  note(path: KeyPath, reason: string, isHarmless?: boolean): void;
}

/** A job cannot be imported. The message is the reason. */
export class Untranslatable extends Error {}
