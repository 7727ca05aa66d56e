"""A reasoner on a program of one final step, for tests that look inside a search."""

from hwasp.engine.reasoner import Reasoner
from hwasp.engine.session import Session
from hwasp.pulse import idle


def reasoner_for(program, options, driver=None, pulse=idle, trade=None):
    session = Session(program, options, driver)
    session.end_step(options, pulse)
    session.heartbeat.pulse = pulse
    return Reasoner(session, options, trade=trade)
