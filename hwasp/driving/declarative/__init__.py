"""Drivers in ASP: each request becomes facts, and the atoms of the answer are the response."""

from collections.abc import Mapping
from pathlib import Path

from hwasp.driving.declarative.external import External
from hwasp.driving.declarative.host import DeclarativeHost
from hwasp.driving.declarative.in_process import InProcess
from hwasp.driving.declarative.source import Source
from hwasp.driving.driver import Host


def load_declarative(path: Path, params: Mapping[str, str], solver: str | None) -> Host:
    source = Source(path, params)
    return DeclarativeHost(
        source, InProcess(source) if solver is None else External(source, solver)
    )
