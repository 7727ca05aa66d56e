"""Runs a function in a new interpreter.

`multiprocessing` would run the calling program's main module again there, and could send neither
a closure nor a driver whose class stands in a notebook.
"""

import contextlib
import io
import os
import pickle
import signal
import socket
import subprocess
import sys
from collections.abc import Callable, Iterable
from multiprocessing.connection import Connection
from types import FunctionType
from typing import Any

import cloudpickle

# It reads before it imports, so that the parent does not wait.
START = (
    "import sys; work = sys.stdin.buffer.read(); sys.path[:] = sys.argv[1:]; import os, pickle;"
    " work = pickle.loads(work)\ntry: work()\nfinally: os._exit(0)"
)
HOME = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO, descriptors: Iterable[int]) -> None:
        super().__init__(file)
        self.descriptors = set(descriptors)

    def reducer_override(self, item: object) -> Any:
        if isinstance(item, socket.socket):
            self.descriptors.add(item.fileno())
            return socket.socket, (-1, -1, -1, item.fileno())
        if isinstance(item, Connection):
            self.descriptors.add(item.fileno())
            return Connection, (item.fileno(),)
        if (clingo := sys.modules.get("clingo")) and isinstance(item, clingo.Symbol):
            return clingo.parse_term, (str(item),)  # it is a pointer into this process
        if isinstance(item, type | FunctionType) and (module := sys.modules.get(item.__module__)):
            package = module.__name__.partition(".")[0]
            if not any(finder.find_spec(package, None) for finder in sys.meta_path):
                cloudpickle.register_pickle_by_value(module)  # it was loaded by its path
        return super().reducer_override(item)


def spawn(work: Callable[[], object], descriptors: Iterable[int]) -> "subprocess.Popen[bytes]":
    pickler = _Pickler(data := io.BytesIO(), descriptors)
    try:
        pickler.dump(work)
    except (TypeError, ValueError, RuntimeError) as error:
        raise pickle.PicklingError(str(error)) from None
    python = sys.executable
    if not os.path.basename(python or "").lower().startswith("python"):  # a server embeds Python
        python = os.path.join(sys.exec_prefix, "bin", "python3")
    command = [python, "-c", START, *map(str, sys.path), HOME]
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        child = subprocess.Popen(command, stdin=subprocess.PIPE, pass_fds=pickler.descriptors)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    assert child.stdin
    try:
        with contextlib.suppress(BrokenPipeError), child.stdin:  # its end shows in its silence
            child.stdin.write(data.getbuffer())
    except BaseException:
        child.kill()
        child.wait()
        raise
    return child
