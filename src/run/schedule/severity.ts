import { type GroupResult, withSharedBlame } from '../events.ts';

/**
 * Marks the failures that `severity: warning` excuses. A hook that timed out or could not start is excused too, since
 * no verdict of its own could have failed the run. One that may have changed a file is not.
 */
export function withWarnings(group: GroupResult): GroupResult {
  const blamed = withSharedBlame(group);
  const results = group.results.map((result, i) =>
    result.status === 'failed' &&
    !result.isWarning &&
    result.hook.severity === 'warning' &&
    blamed[i]?.modifiedFiles.length === 0
      ? { ...result, isWarning: true }
      : result,
  );
  return { ...group, results };
}
