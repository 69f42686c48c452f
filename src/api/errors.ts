import { type Diagnostic, PrekError, type Warn } from '../support/errors.ts';
import { redact } from '../support/redact.ts';

export { PrekError };

export interface Warning {
  message: string;
  /** Lines and columns count from 1, and `text` is the whole line. */
  location?: { file: string; line: number; column: number; text: string } | undefined;
  /** The way out. */
  hint?: string | undefined;
}

export class InvalidConfigError extends PrekError {}
export class InvalidManifestError extends PrekError {}
/** One value was refused. */
export class ValidationError extends PrekError {}

/** @internal A program may print nothing but the message, so that starts with the place. */
export async function failingAs<T>(Kind: typeof PrekError, task: () => Promise<T>): Promise<T> {
  try {
    return await task();
  } catch (error) {
    if (!(error instanceof PrekError)) throw error;
    const { message, location, hint } = asWarning(error);
    const place = location ? `${location.file}:${location.line}:${location.column}: ` : '';
    throw new Kind(place + message, { location, hint, exitCode: error.exitCode });
  }
}

/** Plain data, without the tokens that a URL may hold. */
function asWarning({ message, location, hint }: Diagnostic): Warning {
  return {
    message: redact(message),
    ...(location && { location: { ...location, text: redact(location.text) } }),
    ...(hint && { hint: redact(hint) }),
  };
}

/** @internal */
export function warningsTo({ onWarning }: { onWarning?: (warning: Warning) => void }): Warn {
  return (warning) => onWarning?.(asWarning(warning));
}
