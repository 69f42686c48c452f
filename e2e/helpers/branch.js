/** Commits what there is, pushes it to a new `origin` as its default branch, and starts a branch. Gives that commit. */
export function branchOff(box) {
  box.commit().git('init', '-q', '--bare', '../origin.git');
  box.git('remote', 'add', 'origin', box.path('../origin.git'));
  box.git('push', '-q', 'origin', 'main');
  box.git('remote', 'set-head', 'origin', 'main');
  box.git('checkout', '-qb', 'topic');
  return box.git('rev-parse', 'HEAD');
}
