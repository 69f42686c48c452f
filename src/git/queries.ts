export interface Query {
  args: string[];
  env?: Record<string, string>;
}

// Finding renames would read blobs, which a partial clone may lack.
export const RAW = ['--raw', '-z', '--no-abbrev', '--no-renames', '--no-ext-diff'];
// Whatever the user's settings, any write to a file must show.
const STRICT = ['-c', 'core.trustctime=true', '-c', 'core.checkStat=default'];

/** The queries that most runs ask. */
export const QUERIES = {
  /** Each path of the index after its tag, which is `H` for most. */
  tagged: { args: ['ls-files', '-v', '-z'] },
  staged: { args: ['diff', '--cached', ...RAW, '--ignore-submodules=none'] },
  touched: { args: [...STRICT, 'diff-files', ...RAW, '--ignore-submodules=all'] },
  settings: { args: ['config', '--list', '-z'] },
} satisfies Record<string, Query>;
