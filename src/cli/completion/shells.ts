// Each script hands the line so far to `COMPLETE=SHELL prek -- ...`, so none of them goes stale.

import { PrekError } from '../../support/errors.ts';
import { quoteAll } from '../../support/wording.ts';
import { splitWords } from '../../syntax/shell-words.ts';

/** The exit code that leaves the word to the shell's own completion of file names. */
export const USE_FILES = 3;

export interface Candidate {
  value: string;
  description?: string | undefined;
}

interface Shell {
  script: string;
  /** From what the script passes: the words up to the cursor, and how to write a candidate for the last one. */
  read(args: string[]): { words: string[]; format(candidate: Candidate): string };
}

const bash: Shell = {
  script: `_prek() {
  local found line
  COMPREPLY=()
  found=$(COMPLETE=bash command prek -- "\${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
  if [ $? = ${USE_FILES} ]; then compopt -o default 2>/dev/null; return 0; fi
  while IFS= read -r line; do [ -z "$line" ] || COMPREPLY+=("$line"); done <<<"$found"
}
complete -F _prek prek
`,
  // Bash breaks words at `:` and `=` too, and replaces only the last piece.
  read([line = '', piece = '']) {
    const openQuote = ['', "'", '"'].find((quote) => splitWords(`${line}\0${quote}`)) ?? '';
    const words = (splitWords(`${line}\0${openQuote}`) ?? []).map((word) => word.replace('\0', ''));
    const replaced = openQuote ? piece : (splitWords(piece)?.[0] ?? '');
    const kept = (words.at(-1) ?? '').length - replaced.length;
    const escaped = (text: string): string => {
      if (openQuote === "'") return text.replaceAll("'", "'\\''");
      return text.replace(openQuote ? /["$`\\]/g : /[^\w@%+=:,./\x80-\uffff-]/g, '\\$&');
    };
    return { words, format: ({ value }) => escaped(value.slice(kept)) };
  },
};

const zsh: Shell = {
  script: `#compdef prek
_prek() {
  local output
  output=$(COMPLETE=zsh command prek -- "\${(@Q)words[1,CURRENT-1]}" "\${(Q)PREFIX}" 2>/dev/null)
  if (( $? == ${USE_FILES} )); then compset -P '--*='; _files; return; fi
  local -a found=(\${(f)output})
  _describe prek found
}
if [[ $funcstack[1] == _prek ]]; then _prek "$@"; else compdef _prek prek; fi
`,
  read: (words) => ({
    words,
    format: ({ value, description }) => value.replace(/[\\:]/g, '\\$&') + (description ? `:${description}` : ''),
  }),
};

const fish: Shell = {
  script: `function __prek_complete
    set -l word (commandline --current-token --cut-at-cursor | string unescape)
    COMPLETE=fish command prek -- (commandline --current-process --tokenize --cut-at-cursor) "$word" 2>/dev/null
    if test $status = ${USE_FILES}
        __fish_complete_path "$word"
    end
end
complete --command prek --erase
complete --command prek --no-files --arguments '(__prek_complete)'
`,
  read: (words) => ({ words, format: ({ value, description }) => (description ? `${value}\t${description}` : value) }),
};

// From 0.116 on, Nushell gives a parameter named `place` a record; before, any parameter got the list of words.
const nushell: Shell = {
  script: `def "nu-complete prek" [place] {
  let words = if ($place | describe) starts-with record { $place.command } else { $place }
  let answer = with-env { COMPLETE: nushell } { ^prek -- ...$words | complete }
  if $answer.exit_code == ${USE_FILES} { null } else { $answer.stdout | lines | each { from json } }
}

@complete "nu-complete prek"
export extern prek []
`,
  // The words come as they are typed, and a value goes into the line as it is.
  read: (words) => ({
    words: words.map(unquotedInNushell),
    format: ({ value, description }) =>
      JSON.stringify({ value: /^[\w@%+=:,./-]+$/.test(value) ? value : JSON.stringify(value), description }),
  }),
};

/** The last word may lack its closing quote. */
function unquotedInNushell(word: string): string {
  const [, flag = '', quote, text = word] = /^(--[\w-]+=)?(["'`])(.*?)\2?$/s.exec(word) ?? [];
  return flag + (quote === '"' ? text.replace(/\\(["\\])/g, '$1') : text);
}

export const SHELLS = new Map(Object.entries({ bash, zsh, fish, nushell }));

export function shellNamed(name: string): Shell {
  const shell = SHELLS.get(name);
  if (shell) return shell;
  throw new PrekError(`there is no completion for \`${name}\``, { hint: `Use one of ${quoteAll(SHELLS.keys())}.` });
}
