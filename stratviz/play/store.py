"""Rooms on disk: one SQLite file, in which each room is a few named parts.

A lesson matters more than its record. So nothing here raises: the room plays on, and `problem` says what is wrong.
"""

import os
import sqlite3
import threading
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

FORMAT = 1
Parts = Mapping[str, str | bytes]
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def usual_path() -> Path:
    return Path(os.path.expanduser(os.environ.get("STRATVIZ_ROOMS") or "~/.stratviz/rooms.sqlite"))


class Store:
    """Without a `path` it keeps nothing. The file is made when the first room is."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path
        self.problem = ""  # why reading or writing last failed
        self.loss = ""  # what could not be read when the server started
        self._lock = threading.Lock()
        self._connection: sqlite3.Connection | None = None

    def read(self) -> dict[str, dict[str, str | bytes]]:
        rooms: dict[str, dict[str, str | bytes]] = defaultdict(dict)
        if self.path and os.path.exists(self.path):
            with self._trying():
                for room, name, value in self._open().execute("SELECT room, name, value FROM parts").fetchall():
                    rooms[room][name] = value
        return rooms

    def update(self, room: str, parts: Parts) -> bool:
        """Write some parts of a room, all or none. If it returns True, they outlive the process."""
        return self._write(room, parts, whole=False)

    def replace(self, room: str, parts: Parts) -> bool:
        """Likewise, and leave no trace of the room's other parts."""
        return self._write(room, parts, whole=True)

    def delete(self, room: str) -> None:
        self.replace(room, {})

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None

    def _write(self, room: str, parts: Parts, whole: bool) -> bool:
        if self.path is None:
            return False
        with self._trying():
            with self._open() as database:
                if whole:
                    database.execute("DELETE FROM parts WHERE room = ?", (room,))
                database.executemany("REPLACE INTO parts VALUES (?, ?, ?)", [(room, *part) for part in parts.items()])
            if whole:  # what was deleted would linger in the write-ahead log
                database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            return True
        return False

    def _open(self) -> sqlite3.Connection:
        assert self.path
        if self._connection is None:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if not self.path.exists():
                self.path.touch(0o600)
            self._connection = database = sqlite3.connect(self.path, timeout=0, check_same_thread=False)
            # Exclusive, because two servers with one file would each run their own copy of every room.
            for pragma in ("locking_mode=EXCLUSIVE", "journal_mode=WAL", "synchronous=NORMAL", "secure_delete=ON"):
                database.execute(f"PRAGMA {pragma}")
            if database.execute("PRAGMA user_version").fetchone()[0] > FORMAT:
                raise sqlite3.DatabaseError("a newer StratViz wrote it")
            database.execute("CREATE TABLE IF NOT EXISTS parts (room TEXT, name TEXT, value, PRIMARY KEY (room, name))")
            database.execute(f"PRAGMA user_version={FORMAT}")
        return self._connection

    @contextmanager
    def _trying(self) -> Iterator[None]:
        with self._lock:
            try:
                yield
            except (sqlite3.Error, OSError) as error:
                self.close()
                self.problem = f"{self.path} cannot be used: {_cause(error)}."
                if getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE:
                    self._set_aside()

    def _set_aside(self) -> None:
        assert self.path
        aside = f"{self.path}.damaged"
        try:
            self.path.replace(aside)
        except OSError:
            return
        self.loss = f"The file of earlier rooms was damaged. It is now {aside}, and a new one takes its place."


def _cause(error: sqlite3.Error | OSError) -> str:
    if getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_BUSY:
        return "another StratViz server has it open"
    return str(getattr(error, "strerror", None) or error)
