"""Opens a page in headless Chromium."""

import os
import resource
import shutil
import subprocess
import tempfile
from html.parser import HTMLParser

import pytest

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


class Document(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements = []  # (tag, attributes)...
        self.texts = []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)


def open_page(path):
    """The document as it stands once the browser has loaded it, and run any script."""
    names = ["chromium", "chromium-browser", "google-chrome"]
    browser = next(filter(None, map(shutil.which, names)), None)
    if browser is None:
        pytest.skip(f"no browser to open the page in: none of {', '.join(names)} is on PATH")
    if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
        pytest.skip("Chromium reserves more address space than `ulimit -v` leaves")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [browser, *FLAGS, *as_root, f"--user-data-dir={profile}", "--dump-dom"]
        done = subprocess.run(
            [*command, path.as_uri()], capture_output=True, timeout=60, check=True
        )
    return Document(done.stdout.decode())
