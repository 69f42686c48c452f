import { renameSync } from 'node:fs';
import { PREK } from './sandbox.js';

/** The pre-commit shim that commit 2d4842c writes. */
export const SHIM_OF_FORMAT_1 = `#!/bin/sh
# Written by \`prek install\`. prek-ts shim format: 1
NODE=${process.execPath}
PREK=${PREK}

case $0 in */*) HERE=\${0%/*} ;; *) HERE=. ;; esac
set -- hook-impl --hook-dir "$HERE" --script-version 4 --hook-type=pre-commit -- "$@"

if [ -f "$PREK" ]; then
  if [ -x "$NODE" ]; then
    # A graphical git client may have no Node on its PATH, and hooks may need one too.
    command -v node >/dev/null 2>&1 || export PATH="$PATH:\${NODE%/*}"
    exec "$NODE" "$PREK" "$@"
  fi
  command -v node >/dev/null 2>&1 && exec node "$PREK" "$@"
fi
command -v prek >/dev/null 2>&1 && exec prek "$@"
echo 'prek was not found. Install prek-ts and run \`prek install\` again, or delete this hook:' "$0" >&2
exit 1
`;

/** What `prek install` of commit 2d4842c does to a folder that has a pre-commit hook. */
export function installFormat1(box, folder) {
  renameSync(box.path(`${folder}/pre-commit`), box.path(`${folder}/pre-commit.legacy`));
  return box.write({ [`${folder}/pre-commit`]: SHIM_OF_FORMAT_1 }, 0o755);
}
