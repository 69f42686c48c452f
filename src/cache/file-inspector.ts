import type { Dispatcher } from '../pool/dispatcher.ts';
import { type InspectFiles, inspectOn } from '../pool/inspect.ts';
import { takesShortcut } from '../support/shortcuts.ts';
import type { VerdictScope } from './file-verdicts.ts';

export interface FileInspector {
  inspect: InspectFiles;
  close(): void;
}

/** `scope` is undefined when caching is off. `fileCount` is that of the whole run. */
export async function fileInspector(
  dispatcher: Dispatcher,
  scope: VerdictScope | undefined,
  fileCount: number,
): Promise<FileInspector> {
  // Reading a few files is quicker than loading what is known about all of them.
  if (!scope || !takesShortcut('verdict-cache', fileCount)) return { inspect: inspectOn(dispatcher), close() {} };
  return (await import('./cached-inspector.ts')).cachedInspector(dispatcher, scope, fileCount);
}
