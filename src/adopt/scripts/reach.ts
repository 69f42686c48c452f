import { join } from 'node:path';
import { packageScripts } from '../../ecosystems/package-json.ts';
import { isFile, textOrNothing } from '../../support/disk.ts';

const SCRIPT_FILE = /^[^.]+$|\/[^./]+$|\.(sh|bash|py|[cm]?[jt]s)$/;

/** The script, and the package scripts and script files that it names, and so on, without their comments. */
export function textReachedBy(script: string, folder: string): string {
  const scripts = packageScripts(folder);
  const texts = new Set([withoutComments(script)]);
  for (const text of texts)
    for (const word of new Set(text.match(/[\w@:./-]+/g))) {
      const file = join(folder, word);
      const isScript = SCRIPT_FILE.test(word) && !word.includes('node_modules') && isFile(file);
      for (const reached of [scripts.get(word), isScript ? textOrNothing(file) : undefined])
        if (reached && !reached.includes('\0')) texts.add(withoutComments(reached));
    }
  return [...texts].join('\n');
}

function withoutComments(text: string): string {
  return text.replace(/^[ \t]*(#|\/\/).*/gm, '');
}
