"""Where a classification keeps its shards: in memory, or in a folder with a manifest."""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

import filelock

from gf4codes.census.shard import Settings, Shard, engine
from gf4codes.errors import CensusError, quoted

FORMAT_VERSION = 1
# Parquet readers pass over names that start with an underscore or a dot.
_MANIFEST, _LOCK = "_manifest.json", "_lock"


class Store:
    """Keeps shards in memory, for as long as they are needed as parents."""

    def __init__(self, last_length: int) -> None:
        self._last_length = last_length
        self._shards: dict[tuple[int, int], Shard] = {}

    def get(self, n: int, index: int) -> Shard | None:
        return self._shards.get((n, index))

    def put(self, n: int, index: int, shard: Shard) -> None:
        if n < self._last_length:
            self._shards[n, index] = shard

    def begin(self, n: int, shards: int) -> None:
        """Note that a length has so many shards."""


class Folder(Store):
    """Keeps shards as files. One that is missing or fails its checksum counts as not done."""

    def __init__(self, path: Path, manifest: dict[str, Any] | None = None) -> None:
        self.path = path
        self.manifest = manifest or _read_manifest(path)

    def lengths(self) -> dict[int, int]:
        """The number of shards of each length that was begun."""
        return {int(n): length["shards"] for n, length in self.manifest["lengths"].items()}

    def files(self, n: int, index: int) -> tuple[Path, Path]:
        folder = self.path / f"n={n}"
        return folder / f"part-{index:05}.parquet", folder / f"_part-{index:05}.parents"

    def get(self, n: int, index: int) -> Shard | None:
        checksums = self.manifest["lengths"][str(n)]["sha256"]
        rows, spare = self.files(n, index)
        contents = {}
        for file in (rows, spare) if spare.name in checksums else (rows,):
            try:
                contents[file] = file.read_bytes()
            except FileNotFoundError:
                return None
            if hashlib.sha256(contents[file]).hexdigest() != checksums.get(file.name):
                return None
        return Shard(contents[rows], contents.get(spare))

    def begin(self, n: int, shards: int) -> None:
        new = {"engine": engine(), "shards": shards, "sha256": {}}
        self.manifest["lengths"].setdefault(str(n), new)

    def put(self, n: int, index: int, shard: Shard) -> None:
        length = self.manifest["lengths"][str(n)]
        if length["engine"] != engine():
            raise CensusError(
                f"length {n} was begun with {length['engine']} and cannot go on with {engine()}"
            )
        files = {f: data for f, data in zip(self.files(n, index), shard, strict=True) if data}
        length["sha256"] |= {f.name: hashlib.sha256(data).hexdigest() for f, data in files.items()}
        # The manifest goes first, so that every shard that can be seen has its checksum there.
        self.save_manifest()
        for file, data in files.items():
            _write_atomically(file, data)

    def save_manifest(self) -> None:
        _write_atomically(self.path / _MANIFEST, json.dumps(self.manifest, indent=1).encode())


def _write_atomically(file: Path, data: bytes) -> None:
    partial = file.with_name(f".{file.stem}.partial")
    try:
        file.parent.mkdir(exist_ok=True)
        with partial.open("wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(file)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise CensusError(
            f"cannot write {quoted(file, 200)}: {error.strerror}; the same command resumes the run"
        ) from None


def _read_manifest(folder: Path) -> dict[str, Any]:
    place = quoted(folder / _MANIFEST, 200)
    try:
        manifest: dict[str, Any] = json.loads((folder / _MANIFEST).read_bytes())
        if (version := manifest["format_version"]) != FORMAT_VERSION:
            raise CensusError(f"{place} has format version {quoted(version)}: upgrade gf4codes")
        Settings(**manifest["settings"])
        for n, length in manifest["lengths"].items():
            _ = int(n), range(length["shards"]), length["engine"], length["sha256"].items()
    except OSError as error:
        raise CensusError(f"cannot read {place}: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise CensusError(f"{place} is damaged") from None
    return manifest


def _folder_for(path: Path, settings: Settings) -> Folder:
    wanted = json.loads(json.dumps(asdict(settings)))
    if not (path / _MANIFEST).exists():
        if any(file.name != _LOCK and not file.name.startswith(".") for file in path.iterdir()):
            raise CensusError(f"{quoted(path, 200)} holds other files and is not a census")
        return Folder(path, {"format_version": FORMAT_VERSION, "settings": wanted, "lengths": {}})
    folder = Folder(path)
    for name, stored in folder.manifest["settings"].items():
        if stored != wanted[name]:
            raise CensusError(
                f"{quoted(path, 200)} was made with {name} {quoted(stored)}, "
                f"not {quoted(wanted[name])}; use the same settings or another folder"
            )
    return folder


@contextmanager
def open_for_writing(path: Path, settings: Settings) -> Iterator[Folder]:
    lock = filelock.FileLock(path / _LOCK)
    try:
        path.mkdir(parents=True, exist_ok=True)
        _folder_for(path, settings)
        # The workers of a killed run hold its lock for a moment longer.
        lock.acquire(timeout=0.5)
    except filelock.Timeout:
        raise CensusError(f"another run is writing to {quoted(path, 200)}") from None
    except OSError as error:
        raise CensusError(f"cannot use {quoted(path, 200)}: {error.strerror}") from None
    try:
        yield _folder_for(path, settings)
    finally:
        lock.release()
