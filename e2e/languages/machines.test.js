// Node is told that it runs on another machine, so only the name of the archive that it asks for is checked.
import { expect, test } from 'vitest';
import { languageBox } from '../helpers/language.js';
import { serve } from '../helpers/server.js';
import { provideOnly } from '../helpers/toolchains.js';

const MACHINES = {
  ppc64le: { arch: 'ppc64' },
  armv6l: { arch: 'arm', config: { variables: { arm_version: '6' } } },
  armv7l: { arch: 'arm', config: { variables: { arm_version: '7' } } },
  musl: { arch: 'x64' },
  'Apple silicon': { arch: 'arm64', platform: 'darwin' },
};
const NODE = [
  { version: 'v24.1.0', lts: 'Krypton', files: ['linux-ppc64le', 'osx-arm64-tar', 'osx-x64-tar'] },
  { version: 'v14.1.0', lts: 'Fermium', files: ['linux-armv7l', 'osx-x64-tar'] },
  { version: 'v10.1.0', lts: 'Dubnium', files: ['linux-armv6l', 'linux-armv7l'] },
];
const goFile = (cpu) => ({ filename: `go1.24.0.linux-${cpu}.tar.gz`, kind: 'archive' });
const GO = [{ version: 'go1.24.0', files: ['ppc64', 'ppc64le', 'arm64', 'armv6l'].map(goFile) }];

test.each([
  ['ppc64le', 'node', 'default', 'node-v24.1.0-linux-ppc64le.tar.gz'],
  ['armv7l', 'node', 'default', 'node-v14.1.0-linux-armv7l.tar.gz'],
  ['armv6l', 'node', 'default', 'node-v10.1.0-linux-armv6l.tar.gz'],
  ['Apple silicon', 'node', '24', 'node-v24.1.0-darwin-arm64.tar.gz'],
  ['Apple silicon', 'node', '14', 'node-v14.1.0-darwin-x64.tar.gz'],
  ['ppc64le', 'golang', 'default', 'go1.24.0.linux-ppc64le.tar.gz'],
  ['armv7l', 'golang', 'default', 'go1.24.0.linux-armv6l.tar.gz'],
  ['ppc64le', 'python', 'default', 'uv-powerpc64le-unknown-linux-gnu.tar.gz'],
  ['armv7l', 'python', 'default', 'uv-armv7-unknown-linux-gnueabihf.tar.gz'],
  ['armv6l', 'python', 'default', 'uv-arm-unknown-linux-musleabihf.tar.gz'],
  ['armv6l', 'rust', 'stable', 'arm-unknown-linux-gnueabihf/rustup-init'],
  ['musl', 'bun', 'default', 'bun-linux-x64-musl.zip'],
  ['armv7l', 'mise', 'default', 'mise-v1.2.3-linux-armv7.tar.gz'],
])('on %s, %s %s asks for %s', async (machine, language, request, file) => {
  const { url, requests } = await serve({
    '/': '1.2.3 v1.2.3 bun-v1.2.3',
    '/index.json': JSON.stringify(NODE),
    '/?mode=json&include=all': JSON.stringify(GO),
  });
  const box = provideOnly(await languageBox(language, { language_version: { request, preference: 'only-managed' } }));
  box.write({
    '../machine.cjs': `for (const [name, value] of Object.entries(${JSON.stringify(MACHINES[machine])}))
      Object.defineProperty(process, name, { value });
      if (${machine === 'musl'}) process.report.getReport = () => ({ header: {} });`,
  });
  const mirrors = Object.fromEntries(
    ['NODE', 'GO', 'UV', 'RUST', 'MISE', 'BUN'].map((name) => [`PREK_${name}_MIRROR`, url]),
  );
  const env = { ...mirrors, PREK_NO_DOWNLOAD: undefined, NODE_OPTIONS: `--require ${box.path('../machine.cjs')}` };
  await box.prek('prepare-hooks', 2, { env });
  expect(requests.at(-1)).toContain(`/${file}`);
});
