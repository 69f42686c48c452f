import { CHECKS } from '../config/checks.ts';
import { currentStageName, type Stage } from '../config/names.ts';
import { ValidationError } from './errors.ts';

/** Throws a `ValidationError` unless `types` may hold the tag. */
export function checkTypeTag(tag: string): void {
  const complaint = CHECKS['type-tag']?.(tag);
  if (complaint) throw new ValidationError(complaint.message, complaint);
}

/** `1.2.3` as `[1, 2, 3]`. Throws a `ValidationError` for anything but numbers and dots. */
export function parseVersion(version: string): number[] {
  if (/^\d+(\.\d+)*$/.test(version)) return version.split('.').map(Number);
  throw new ValidationError(`\`${version}\` is not a version`, { hint: 'Write numbers and dots, such as "1.2.3".' });
}

/** Throws a `ValidationError` if the version is later than the prek release that prek-ts implements. */
export function checkMinVersion(version: string): void {
  const [major, minor = 0, patch = 0] = parseVersion(version);
  const complaint = CHECKS['minimum-version']?.(`${major}.${minor}.${patch}`);
  if (complaint) throw new ValidationError(complaint.message, complaint);
}

/** The current name of a legacy stage, such as `pre-push` for `push`. Any other text comes back as it is. */
export function transformStage(stage: string): string {
  return currentStageName(stage as Stage);
}
