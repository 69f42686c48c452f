// How each known tool is read. Only a run of such a tool loads this.
import type { Format } from '../../findings/format.ts';
import { textOrNothing } from '../../support/disk.ts';
import type { Request } from '../adapters/adapter.ts';
import { configsOver } from '../adapters/folders.ts';
import { COMPILED_FORMATS } from './compiled.ts';
import { FORMATTER_FORMATS } from './formatters.ts';
import { GENERAL_FORMATS } from './general.ts';
import { NODE_FORMATS } from './node.ts';
import { NODE_PROJECT_FORMATS } from './node-project.ts';
import { PYTHON_FORMATS } from './python.ts';
import { TYPESCRIPT_FORMATS } from './typescript.ts';

const FORMATS: Record<string, Format> = {
  ...NODE_FORMATS,
  ...NODE_PROJECT_FORMATS,
  ...TYPESCRIPT_FORMATS,
  ...PYTHON_FORMATS,
  ...COMPILED_FORMATS,
  ...FORMATTER_FORMATS,
  ...GENERAL_FORMATS,
};

/** It has no report where the user has chosen the tool's output. */
export function formatOf(request: Pick<Request, 'tool' | 'args' | 'directory' | 'root' | 'isFixing'>): Format {
  const { tool, args, isFixing } = request;
  const { report, ...format } = FORMATS[tool.id] ?? {};
  const { yieldsTo, yieldsToConfig } = report ?? {};
  const isChosen =
    (isFixing && report?.isOnlyForChecks) ||
    args.some(({ roles, words: [word = ''] }) => roles.includes('reports') || yieldsTo?.test(word)) ||
    (yieldsToConfig && configsOver(request).some((file) => yieldsToConfig.test(textOrNothing(file) ?? '')));
  return { exitCodes: [1], rule: tool.id, ...format, report: isChosen ? undefined : report };
}
