"""The host of drivers in ASP: a request becomes facts, and the answer holds the response."""

from pathlib import Path

from hwasp.driving.driver import Proxy
from hwasp.hosts.asp.external import External
from hwasp.hosts.asp.in_process import InProcess
from hwasp.hosts.asp.proxy import AspProxy
from hwasp.hosts.asp.source import Source
from hwasp.hosts.parameters import Parameters


def load_asp(path: Path, params: Parameters, solver: str | None) -> Proxy:
    source = Source(path, params)
    return AspProxy(source, InProcess(source) if solver is None else External(source, solver))
