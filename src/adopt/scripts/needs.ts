// Tells from a script's text whether it needs git's input or the terminal.
import { textReachedBy } from './reach.ts';

const READS_STDIN =
  /(?:^|[;&({]|\b(?:while|until|if|do|then))[ \t]*(?:IFS=\S*\s+)?(?:read|mapfile|readarray)\s|stdin|\bcat\s*(?:-\s*)?(?:[)|>`]|$)|<&0|readFileSync\(0|\blfs pre-push/im;
const READ_FROM_TERMINAL = /\bread\s[^;&|\n]*<\s*\/dev\/tty/g;
const AFTER_TURNING_TO_TERMINAL = /^exec\s*0?<\s*\/dev\/tty.*/ms;

export function readsInput(script: string, folder: string): boolean {
  const text = textReachedBy(script.replace(AFTER_TURNING_TO_TERMINAL, ''), folder);
  return READS_STDIN.test(text.replace(READ_FROM_TERMINAL, ''));
}

export function usesTerminal(script: string, folder: string): boolean {
  return textReachedBy(script, folder).includes('/dev/tty');
}
