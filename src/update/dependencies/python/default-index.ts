// The index that the installers use when none is configured. A vendor's build may have its own, so they are asked.
import { devNull } from 'node:os';
import { tryTool } from '../../../process/tool.ts';
import { remember } from '../../../support/collections.ts';
import { PrekError } from '../../../support/errors.ts';

const PIPS = [['python3', '-m', 'pip'], ['python', '-m', 'pip'], ['pip']];
const UV = ['uv', 'pip'];
const DEFAULT_IN_HELP = /--(?:index-url|default-index)\b.{0,200}?default:?\s+<?(https:[^\s>)]+)/s;

const answers = new Map<string, Promise<string>>();

export function defaultIndex(installer: 'pip' | 'uv'): Promise<string> {
  return remember(answers, installer, () => readFromHelp(installer));
}

async function readFromHelp(installer: 'pip' | 'uv'): Promise<string> {
  // pip's help would show what its settings say.
  const env = { PIP_CONFIG_FILE: devNull, PIP_INDEX_URL: undefined, COLUMNS: '200', NO_COLOR: '1' };
  for (const command of installer === 'uv' ? [UV, ...PIPS] : PIPS) {
    const address = DEFAULT_IN_HELP.exec((await tryTool([...command, 'install', '--help'], { env })).stdout)?.[1];
    if (address) return address;
  }
  throw new PrekError('no Python index is configured, and neither pip nor uv is here to name its own', {
    hint: 'Install one of them, or set PIP_INDEX_URL.',
  });
}
