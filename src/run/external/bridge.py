"""Loads autohooks plugins in a project's own Python. It needs nothing but the standard library.

    bridge.py run JOB       runs one plugin; JOB is a JSON file from plugin.ts
    bridge.py check NAME... prints, as its last line, why each plugin cannot be loaded
"""
import importlib
import importlib.util
import inspect
import json
import os
import shutil
import sys
import traceback
from pathlib import Path

OWN_PLUGINS = Path.cwd() / '.autohooks'


class Unloadable(Exception):
    pass


class Config:
    def __init__(self, table):
        self._table = table

    def get(self, *keys):
        table = self._table
        for key in keys:
            table = table.get(key, {})
        return Config(dict(table))

    def get_value(self, key, default=None):
        return self._table.get(key, default)

    def has_key(self, key):
        return key in self._table

    def is_empty(self):
        return not self._table


class Progress:
    """Goes through a file, since a launcher may not pass other descriptors on."""

    def __init__(self, file):
        self._file, self._done, self._total = Path(file), 0, 0

    def init(self, total):
        self._total = total
        self.update(0)

    def update(self, advance=1):
        self._done += advance
        self._file.write_text('%s/%s\n' % (self._done, self._total))


def load(name):
    own = OWN_PLUGINS / (name + '.py')
    # Compiled files would litter the work tree.
    sys.dont_write_bytecode = sys.dont_write_bytecode or OWN_PLUGINS.is_dir()
    try:
        module = importlib.import_module(name)
        if not hasattr(module, 'precommit') and own.is_file():
            # Another module has taken its name.
            spec = importlib.util.spec_from_file_location('_plugin_' + name, str(own))
            module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
    except ModuleNotFoundError as error:
        raise Unloadable('%s in %s' % (error, sys.executable))
    except (Exception, SystemExit) as error:
        raise Unloadable(describe(error))
    if not callable(getattr(module, 'precommit', None)):
        raise Unloadable('it has no `precommit` function')
    return module.precommit


def describe(error):
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if not frame.filename.startswith('<')]
    place = '' if isinstance(error, SyntaxError) else ' (%s, line %d)' % (frames[-1].filename, frames[-1].lineno)
    return '%s: %s%s' % (type(error).__name__, error, place)


def read_pyproject(job):
    """Python's own parser keeps dates and floats as they are, where it exists and can read the file."""
    try:
        import tomllib
        return tomllib.loads(Path(job['configFile']).read_text(encoding='utf-8'))
    except (ImportError, ValueError):
        return job['pyproject']


def show_files_of_run(api, job):
    """Published plugins ask autohooks what is staged, and take the current folder for the top of the repository."""
    here, prefix, files, ask_git = Path.cwd(), job['prefix'], job['files'], api.get_status

    def staged_here(wanted=None):
        entries = ask_git(['.'] if wanted is None else wanted)
        for entry in entries:
            entry.path, entry.root_path = Path(os.path.relpath(entry.path, prefix)), here
        return entries

    def as_if_staged(wanted=None):
        chosen = wanted is not None and {os.path.abspath(path) for path in wanted}
        return [api.StatusEntry('M  ' + path, here) for path in files if wanted is None or os.path.abspath(path) in chosen]

    if files is not None:
        # No commit is being made, so whatever the plugin stages goes into a copy of the index.
        index = api.exec_git('rev-parse', '--git-path', 'index').rstrip('\n')
        if os.path.exists(index):
            shutil.copy2(index, job['spareIndex'])
        os.environ['GIT_INDEX_FILE'] = job['spareIndex']
    replacement = staged_here if files is None else as_if_staged
    for module in list(sys.modules.values()):
        if getattr(module, '__dict__', {}).get('get_status') is ask_git:
            module.get_status = replacement


def run(job):
    name = job['plugin']
    try:
        precommit = load(name)
    except Unloadable as error:
        print('Cannot load the plugin `%s`: %s.\n%s' % (name, error, job['hint']))
        return 1
    offered = {'config': Config(read_pyproject(job)), 'report_progress': Progress(job['progress'])}
    parameters = inspect.signature(precommit).parameters
    takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values())
    try:
        api = sys.modules.get('autohooks.api.git')
        if hasattr(api, 'get_status') and (job['prefix'] or job['files'] is not None):
            show_files_of_run(api, job)
        verdict = precommit(**{key: value for key, value in offered.items() if takes_any or key in parameters})
    except SystemExit as ending:
        verdict = ending.code
    except Exception as error:
        print('The plugin `%s` failed with %s' % (name, describe(error)))
        return 1
    if verdict and not isinstance(verdict, int):
        print(verdict)
    # An exit code has eight bits, so 256 would read as a pass.
    return 0 if not verdict else int(verdict) if verdict in range(256) else 1


def check(names):
    faults = {}
    for name in names:
        try:
            load(name)
        except Unloadable as error:
            faults[name] = str(error)
    print('\n' + json.dumps(faults))
    return 0


if __name__ == '__main__':
    command, words = sys.argv[1], sys.argv[2:]
    del sys.argv[1:]
    sys.path.append(str(OWN_PLUGINS))
    # So that a plugin's lines and those of its subprocesses stay in order.
    sys.stdout.reconfigure(line_buffering=True, errors='backslashreplace')
    sys.exit(check(words) if command == 'check' else run(json.loads(Path(words[0]).read_text(encoding='utf-8'))))
