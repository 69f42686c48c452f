import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { toByteString } from '../../support/bytes.ts';
import { readRegularFile } from '../../support/read.ts';
import { defineBuiltin } from '../builtin.ts';
import { aboutFile, faultOf } from '../kit/faults.ts';
import { NO_FILES } from '../kit/no-files.ts';

const USUAL_FILES = ['~/.aws/config', '~/.aws/credentials', '/etc/boto.cfg', '~/.boto'];
const FILE_VARIABLES = ['AWS_CONFIG_FILE', 'AWS_CREDENTIAL_FILE', 'AWS_SHARED_CREDENTIALS_FILE', 'BOTO_CONFIG'];
const SECRET_NAMES = ['AWS_SECRET_ACCESS_KEY', 'AWS_SECURITY_TOKEN', 'AWS_SESSION_TOKEN'];
const SECRET_SETTING = new RegExp(`^[ \\t]*(?:${SECRET_NAMES.join('|')})[ \\t]*[=:](.*)`, 'gim');

export const detectAwsCredentials = defineBuiltin({
  id: 'detect-aws-credentials',
  name: 'detect aws credentials',
  description: 'Fails on a file that holds a secret from your AWS settings or environment.',
  defaults: { types: ['text'] },
  flags: {
    'credentials-file': { value: 'FILE', help: 'Another file to take secrets from (repeatable)' },
    'allow-missing-credentials': { help: 'Pass when no secrets are configured' },
  },

  configure: ({ has, all }) => ({
    files: [...USUAL_FILES, ...all('credentials-file')],
    allowsNone: has('allow-missing-credentials'),
    secrets: [] as string[],
  }),

  check(options, { env, directory, files: given }) {
    if (given.length === 0) return NO_FILES;
    const files = [...options.files, ...FILE_VARIABLES.flatMap((name) => env[name] ?? [])];
    const fromFiles = files.flatMap((file) =>
      secretsIn(
        resolve(
          directory,
          file.replace(/^~(?=[/\\]|$)/, () => env.HOME ?? homedir()),
        ),
      ),
    );
    const secrets = [...new Set([...fromFiles, ...SECRET_NAMES.map((name) => env[name] ?? '')])].filter(Boolean);
    if (secrets.length > 0) return { options: { ...options, secrets } };
    if (options.allowsNone) return { files: [] };
    const report = [
      'No AWS keys were found to look for. Set `--credentials-file`, or pass `--allow-missing-credentials`.',
    ];
    return { files: [], report, exitCode: 2 };
  },

  inspector:
    ({ secrets }) =>
    (path, content) => {
      const leaked = secrets.filter((secret) => {
        const bytes = toByteString(secret);
        return content.someWindow(bytes.length, (text) => text.includes(bytes));
      });
      const findings = leaked.map((secret) => {
        const text = `AWS secret found in ${path}: ${secret.slice(0, 4).padEnd(28, '*')}`;
        return aboutFile(path, 'AWS secret found', { text, coversFile: true });
      });
      return findings.length > 0 ? faultOf(...findings) : undefined;
    },
});

function secretsIn(file: string): string[] {
  let text: string;
  try {
    text = readRegularFile(file).toString();
  } catch {
    return [];
  }
  // Like the AWS tools, ignore a file that does not start with a section.
  const firstSetting = text.split('\n').find((line) => /^\s*[^\s#;]/.test(line));
  return firstSetting?.trim().startsWith('[')
    ? [...text.matchAll(SECRET_SETTING)].map(([, value = '']) => value.trim())
    : [];
}
