import { join } from 'node:path';
import { packageScripts } from '../../ecosystems/package-json.ts';
import { isFile, textOrNothing } from '../../support/disk.ts';
import { QUOTED } from './commands.ts';

const SCRIPT_FILE = /^[^.]+$|\/[^./]+$|\.(sh|bash|py|[cm]?[jt]s)$/;
const OTHER_LANGUAGE = /\.(py|[cm]?[jt]s)$/;
const COMMAND_START = String.raw`(?<=(?:^|[;&|({)]|\b(?:then|else|do))[ \t]{0,40})`;
const PRINTING = String.raw`${COMMAND_START}(?:echo|printf)[ \t](?:[^\n'"\\&|;<>()#]|${QUOTED})*(?:\|(?!\|))?`;
const MESSAGE_OR_QUOTE = new RegExp(String.raw`((?<!\S)#.*)|(${PRINTING})|${QUOTED}`, 'gm');

/** The script, and the package scripts and script files that it names, and so on, without comments and messages. */
export function textReachedBy(script: string, folder: string): string {
  const scripts = packageScripts(folder);
  const texts = new Set([withoutMessages(script)]);
  for (const text of texts)
    for (const word of new Set(text.match(/[\w@:./-]+/g))) {
      const file = join(folder, word);
      const isScript = SCRIPT_FILE.test(word) && !word.includes('node_modules') && isFile(file);
      for (const reached of [scripts.get(word), isScript ? textOrNothing(file) : undefined])
        if (reached && !reached.includes('\0'))
          texts.add(OTHER_LANGUAGE.test(word) ? withoutComments(reached) : withoutMessages(reached));
    }
  return [...texts].join('\n');
}

/** A shell script without its comments and the text that it only prints. Each line keeps its number. */
export function withoutMessages(script: string): string {
  return withoutComments(script).replace(MESSAGE_OR_QUOTE, (text, comment, printing) => {
    // What is piped or substituted may well be run.
    const isMessage = printing && !/\$\(|`|\|$/.test(text.replace(/\\./g, ''));
    return comment || isMessage ? text.replace(/.+/g, '') : text;
  });
}

function withoutComments(text: string): string {
  return text.replace(/^[ \t]*(#|\/\/).*/gm, '');
}
