import { join } from 'node:path';

/** The source of a plugin that logs its name, and then runs `body`. */
export function plugin(name, body = 'return 0', parameters = '**kwargs') {
  return `import os, subprocess, time
def log(line):
    with open(os.environ['OUT'] + '/log', 'a') as file: print(line, file=file)
def precommit(${parameters}):
    log('${name}')
${body.replace(/^/gm, '    ')}
`;
}

/** Makes `folder` an autohooks project, with `plugins` (sources by name) in its `.autohooks`. */
export function withPlugins(box, plugins, { folder = '.', mode = 'pythonpath', more = '' } = {}) {
  for (const [name, source] of Object.entries(plugins))
    box.write({ [join(folder, '.autohooks', `${name}.py`)]: source });
  const settings = `[tool.autohooks]\nmode = "${mode}"\npre-commit = ${JSON.stringify(Object.keys(plugins))}\n${more}`;
  return box.write({ [join(folder, 'pyproject.toml')]: settings });
}
