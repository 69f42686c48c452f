# Python loads this at its start in a copy of a commit, after the .pth files. It leads editable installs of the user's
# work tree to the copy. It must run on any Python that a hook may start.
import os
import sys


def in_copy(path):
    """Where a source of the user's work tree is in the copy. None for any other path."""
    user, copy = os.environ.get('PREK_WORK_TREE'), os.environ.get('PREK_COPY')
    if not (user and copy and path and os.path.isabs(path)):
        return None
    real = os.path.realpath(path)
    python = [sys.prefix, getattr(sys, 'base_prefix', sys.prefix), os.path.dirname(__file__)]
    is_installed = os.path.basename(real) == 'site-packages' or any(holds(one, real) for one in python if holds(user, one))
    if is_installed or holds(copy, real) or not holds(user, real):
        return None
    return os.path.normpath(os.path.join(copy, os.path.relpath(real, user)))


def holds(folder, path):
    return (os.path.realpath(path) + os.sep).startswith(os.path.join(os.path.realpath(folder), ''))


def redirect(finder):
    """Some build back ends install a finder, in the place of a folder on sys.path."""
    find_spec = finder.find_spec

    def find_in_copy(name, *args, **kwargs):
        spec = find_spec(name, *args, **kwargs)
        origin = spec and in_copy(spec.origin)
        if not origin:
            return spec
        if not os.path.exists(origin):
            raise ImportError('%s is installed from your work tree, but the commit that prek judges lacks it' % name)
        from importlib.util import spec_from_file_location

        return spec_from_file_location(name, origin)

    finder.find_spec = find_in_copy


def load_shadowed():
    """The sitecustomize that this one has taken the place of, if there is one."""
    own = sys.modules.pop(__name__)
    try:
        __import__(__name__)
    except ImportError:
        sys.modules[__name__] = own


sys.path[:] = [in_copy(path) or path for path in sys.path if path != os.path.dirname(__file__)]
for finder in sys.meta_path:
    if hasattr(finder, 'find_spec') and not finder.__module__.startswith('_frozen_importlib'):
        redirect(finder)
load_shadowed()
