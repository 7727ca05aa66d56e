"""Drivers in Perl. The script runs in the system's perl, with the modules of this folder."""

from collections.abc import Mapping
from pathlib import Path

from hwasp.driving import wasp_scripts
from hwasp.driving.driver import METHODS, Host
from hwasp.driving.perl.host import PerlHost
from hwasp.driving.perl.interpreter import Interpreter
from hwasp.errors import DriverError
from hwasp.pulse import Pulse


def load_perl(path: Path, params: Mapping[str, str], pulse: Pulse) -> Host:
    perl = Interpreter(path, params, pulse)
    if any(map(perl.defines, METHODS)):
        return PerlHost(perl)
    if wasp_scripts.is_wasp_script(perl.defines):
        return wasp_scripts.host_for(perl)
    perl.close()
    raise DriverError(f"{path}: the script defines no method of a driver, such as get_choice")
