// Runs that are killed with a journal of each kind. record.js saves what a release leaves behind in each.
import { fixer, pause } from '../helpers/partly-staged.js';
import { awaitFile, CONFIG, once } from '../helpers/sandbox.js';
import { makeMess } from '../helpers/tree.js';

const pauseInSecondPass = once(
  'pause',
  `if [ -e $OUT/ran ]; then touch $OUT/paused; ${awaitFile('resume')}; fi; touch $OUT/ran`,
);

export const KILLS = {
  'run --check': (box) => messWith(box, [fixer(), pause]),
  'run --stage-fixes': (box) => messWith(box, [fixer(), pauseInSecondPass]),
};

/** The config stays out of the index, so that a record outlasts a change to these hooks. */
function messWith(box, hooks) {
  return makeMess(box.config(hooks).write({ '.git/info/exclude': `${CONFIG}\n` }));
}
