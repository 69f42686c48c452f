"""Mounts SOURCE on TARGET. As on APFS, names keep their spelling, and are found whatever their case and composition."""
import functools
import os
import sys
import unicodedata

from fusepy import FUSE, Operations

source, target = sys.argv[1:]


@functools.cache
def fold(name):
    return unicodedata.normalize("NFD", name).casefold()


def real(path):
    if os.path.lexists(source + path):
        return source + path
    place = source
    for name in filter(None, path.split("/")):
        known = os.listdir(place) if os.path.isdir(place) else []
        place = os.path.join(place, next((other for other in known if fold(other) == fold(name)), name))
    return place


def passed(call):
    return lambda _, path, *rest: call(real(path), *rest)


class Disk(Operations):
    chmod, mkdir, readlink, rmdir, unlink, utimens, open = map(
        passed, (os.chmod, os.mkdir, os.readlink, os.rmdir, os.unlink, os.utime, os.open)
    )

    def getattr(self, path, fd=None):
        stats = os.lstat(real(path))
        return {f"st_{key}": getattr(stats, f"st_{key}") for key in "mode nlink uid gid size mtime ctime".split()}

    def readdir(self, path, fd):
        return [".", "..", *os.listdir(real(path))]

    def create(self, path, mode):
        return os.open(real(path), os.O_RDWR | os.O_CREAT, mode)

    def rename(self, old, new):
        os.rename(real(old), real(new))

    def truncate(self, path, length, fd=None):
        os.truncate(real(path), length)

    def read(self, path, size, offset, fd):
        return os.pread(fd, size, offset)

    def write(self, path, data, offset, fd):
        return os.pwrite(fd, data, offset)

    def release(self, path, fd):
        os.close(fd)


FUSE(Disk(), target, nothreads=True, attr_timeout=0, entry_timeout=0)
