import threading

import pytest

from hwasp.process import helper


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    """Keeps compiled drivers out of the user's own cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(autouse=True)
def forks_as_if_alone():
    """The threads of xdist and of earlier tests would have every child started the slow way."""
    helper.harmless_threads.update(helper.running_threads() - {threading.get_native_id()})
