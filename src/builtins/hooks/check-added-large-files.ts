import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { addedFiles, lfsFiles, stagedChanges } from '../../git/listings.ts';
import { fsPath } from '../../support/bytes.ts';
import { reasonOf } from '../../support/errors.ts';
import { CONTENT_STAGES, defineBuiltin } from '../builtin.ts';
import { aboutFile } from '../kit/faults.ts';
import { ArgumentError } from '../kit/flags.ts';

export const checkAddedLargeFiles = defineBuiltin({
  id: 'check-added-large-files',
  name: 'check for added large files',
  description: 'Fails on a new file that is over a size limit and not in Git LFS.',
  defaults: { stages: CONTENT_STAGES },
  flags: {
    'enforce-all': { help: 'Hold old files to the limit too' },
    maxkb: { value: 'MAX_KB', help: 'The largest size allowed, in KiB [default: 500]' },
  },
  checksContent: true,

  configure({ has, last }) {
    const limit = last('maxkb') ?? '500';
    if (!/^\s*[-+]?\d+(_\d+)*\s*$/.test(limit)) throw new ArgumentError('`--maxkb` takes a whole number');
    return { limit: Number(limit.replaceAll('_', '')), everyFile: has('enforce-all') };
  },

  async check({ limit, everyFile }, { repo, directory, prefix, files }) {
    const fresh = new Set(
      everyFile ? [] : (await stagedChanges(repo)).flatMap(({ status, path }) => (status === 'A' ? path : [])),
    );
    const faults = files
      .filter((file) => everyFile || fresh.has(prefix + file))
      .flatMap((file) => {
        const fault = sizeFault(resolve(directory, file), limit);
        return fault
          ? [{ path: prefix + file, finding: aboutFile(file, fault.replace(/^:? /, ''), { text: file + fault }) }]
          : [];
      });
    if (faults.length === 0) return {};
    // Only now is it worth asking git which of them were merely renamed, or live in LFS.
    const [added, inLfs] = await Promise.all([
      addedFiles(repo),
      lfsFiles(
        repo,
        faults.map(({ path }) => path),
      ),
    ]);
    const isAdded = new Set(added.map(({ path }) => path));
    return {
      report: faults
        .filter(({ path }) => (everyFile || isAdded.has(path)) && !inLfs.has(path))
        .map(({ finding }) => finding),
    };
  },
});

function sizeFault(file: string, limit: number): string | undefined {
  try {
    const size = Math.ceil(statSync(fsPath(file)).size / 1024);
    return size > limit ? ` (${size} KB) exceeds ${limit} KB` : undefined;
  } catch (error) {
    return `: cannot be read: ${reasonOf(error)}`;
  }
}
