"""The cmfpt program as a child that serves one call after another. docs/architecture.md has the protocol.

An idle child costs Python no thread and no timer: it ends by itself, and so does one whose Python has gone.
"""

import atexit
import contextlib
import os
import queue
import subprocess
import threading
from collections.abc import Iterator
from pathlib import Path

from _cmfpt_command import environment

# The command gives itself two seconds to save its progress.
_SECONDS_TO_STOP = 5

# The runtime's debugging sockets would lie in the temporary folder, and stay there after a crash.
_RUNTIME = {"DOTNET_EnableDiagnostics": "0"}

_INHERITED = ("Umask", "Uid", "Gid", "Groups", "Cpus_allowed")

# Held while the lists change or a child starts, so that a fork finds every pipe in them.
_lock = threading.RLock()
_children: set["Child"] = set()
_idle: list["Child"] = []


class Child:
    def __init__(self, program: Path, setting: object) -> None:
        self.program, self.setting = program, setting
        self.is_ours = True
        self.code = 0
        self._owed = 0
        with _lock:
            self._process = subprocess.Popen(
                [str(program), "serve-python"],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                bufsize=0,
                cwd=program.anchor,
                env={**_RUNTIME, **environment()},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            assert self._process.stdin is not None and self._process.stderr is not None
            self._requests, self._replies = self._process.stdin, self._process.stderr
            self._reader: threading.Thread | None = None
            _children.add(self)

    def ask(self, *words: str) -> None:
        """Makes a request whose reply ends the next lines."""
        if any("\0" in word for word in words):
            raise ValueError("embedded null byte")
        self._owed += 1
        self._send(*words)

    def lines(self) -> Iterator[str]:
        """What the child says until it has replied, or has ended. Its code is then that of the reply or the end.

        Another thread reads, since on Windows Ctrl-C does not end a read, nor a wait without a timeout.
        """
        lines: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._reader = threading.Thread(target=self._read, args=(lines, self._owed), daemon=True)
        self._reader.start()
        while self._owed:
            try:
                line = lines.get(timeout=0.1)
            except queue.Empty:
                continue
            if line is None:
                self.code = self._process.wait()
                return
            text, is_reply, code = line.decode(errors="replace").rstrip("\r").partition("\0")
            if is_reply:
                self._owed, self.code = self._owed - 1, int(code or 0)
            if text or not is_reply:
                yield text
        self._reader.join()

    def finish_work(self) -> None:
        """Stops a child that is still at work, as after Ctrl-C, so that its folder can be removed."""
        if self._owed:
            self.stop()

    def release(self) -> None:
        """Ends a call, and keeps the child for the next."""
        with _lock:
            if self in _children:
                self._send("close")
                _idle.append(self)

    def stop(self) -> None:
        try:
            # Closing alone would not do where a process that C code has forked holds the pipe too.
            self._send()
            self._requests.close()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(_SECONDS_TO_STOP)
        finally:
            self._process.kill()
            self._process.wait()
            if self._reader is not None and self._reader.is_alive():
                self._reader.join(_SECONDS_TO_STOP)
            self._forget()

    def disown(self) -> None:
        """In a forked process, which must neither speak to the child nor keep its pipes open."""
        self.is_ours, self._process.returncode = False, 0
        self._forget()

    def _forget(self) -> None:
        with _lock:
            self._requests.close()
            self._replies.close()
            _children.discard(self)

    def _send(self, *words: str) -> None:
        """A child that has ended is found out by its silence. To write to it would kill a Python that heeds SIGPIPE."""
        text = b"\0".join(map(os.fsencode, words))
        left = len(text).to_bytes(4, "little") + text
        with contextlib.suppress(OSError):
            while left and not self._requests.closed and self._process.poll() is None:
                left = left[self._requests.write(left):]

    def _read(self, lines: "queue.SimpleQueue[bytes | None]", replies: int) -> None:
        rest = b""
        with contextlib.suppress(OSError, ValueError):
            while replies and (chunk := self._replies.read(1 << 16)):
                *whole, rest = (rest + chunk).split(b"\n")
                for line in whole:
                    replies -= b"\0" in line
                    lines.put(line)
        if rest:
            lines.put(rest)
        lines.put(None)


def child_for(program: Path, folder: Path) -> Child:
    """A child with a call open in that folder, which it will remove if Python is killed."""
    setting = _setting(program)
    while (child := _take_idle()) is not None:
        is_ready = False
        try:
            if child.setting == setting:
                child.ask("open", str(folder))
                list(child.lines())
                is_ready = not child._owed
        finally:
            if not is_ready:
                child.stop()
        if is_ready:
            return child

    # A new one starts while the inputs are written.
    child = Child(program, setting)
    child.ask("open", str(folder))
    return child


def _take_idle() -> Child | None:
    with _lock:
        for ended in [child for child in _idle if child._process.poll() is not None]:
            _idle.remove(ended)
            ended.stop()
        return _idle.pop() if _idle else None


def _setting(program: Path) -> object:
    """What a new process would inherit. A child that began with anything else is replaced."""
    file = program.stat()
    setting: list[object] = [program, file.st_ino, file.st_mtime_ns, file.st_size, environment()]
    if hasattr(os, "getpriority"):
        setting += [os.getpriority(os.PRIO_PROCESS, 0), os.geteuid()]
    with contextlib.suppress(OSError):
        status = Path("/proc/thread-self/status").read_bytes().decode("latin-1").splitlines()
        setting += [line for line in status if line.startswith(_INHERITED)]
        setting += [Path("/proc/self", name).read_bytes() for name in ("limits", "cgroup")]
    return setting


@atexit.register
def _stop_idle() -> None:
    while (child := _take_idle()) is not None:
        child.stop()


def _disown_all() -> None:
    global _lock
    _lock = threading.RLock()
    _idle.clear()
    for child in list(_children):
        child.disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: _lock.acquire(), after_in_parent=lambda: _lock.release(), after_in_child=_disown_all
    )
