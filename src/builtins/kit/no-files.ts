/** The outcome for a hook that has no meaning without file names. */
export const NO_FILES = {
  report: ['This hook was given no file names. Remove its `pass_filenames` or `always_run`.'],
  exitCode: 2,
};
