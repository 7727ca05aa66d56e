"""The host of drivers in Perl, which run in the system's perl with the modules of this folder."""

from pathlib import Path

from hwasp.driving.driver import METHODS, Proxy
from hwasp.errors import DriverError
from hwasp.hosts.parameters import Parameters
from hwasp.hosts.perl.interpreter import Interpreter
from hwasp.hosts.perl.proxy import PerlProxy
from hwasp.hosts.wasp.proxy import proxy_for
from hwasp.hosts.wasp.recognition import is_wasp_script
from hwasp.pulse import Pulse


def load_perl(path: Path, params: Parameters, pulse: Pulse) -> Proxy:
    perl = Interpreter(path, params, pulse)
    try:
        if any(map(perl.defines, METHODS)):
            return PerlProxy(perl)
        if is_wasp_script(perl.defines):
            return proxy_for(perl)
        raise DriverError(f"{path}: the script defines no method of a driver, such as get_choice")
    except BaseException:
        perl.close()
        raise
