"""Tests `fastalign datasets` against a server on the loopback interface."""

import http.server
import threading

import pytest

FILE = "phone-email.mat"
BYTES = 117920
PATH = "/zhichenz98/PARROT-WWW23/889ed1bc99aacabc4a254e2f22b3d7bfe2a01f13/datasets/phone-email.mat"


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        status, declared, sent = self.server.reply
        self.send_response(status)
        self.send_header("Content-Length", str(declared))
        self.end_headers()
        self.wfile.write(b"x" * sent)


@pytest.fixture
def server():
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as instance:
        instance.requests = []
        instance.url = f"http://127.0.0.1:{instance.server_port}"
        thread = threading.Thread(target=instance.serve_forever, args=(0.01,))
        thread.start()
        yield instance
        instance.shutdown()
        thread.join()


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ((200, BYTES, 1000), "cannot download"),
        ((200, BYTES, BYTES), "wrong checksum"),
        ((200, BYTES + 100, BYTES + 100), "larger than the published file"),
        ((404, 0, 0), "error: 404"),
    ],
)
def test_a_failed_download_leaves_the_folder_as_it_was(fastalign, server, reply, cause):
    fastalign.needs("downloads")
    server.reply = reply
    fastalign.data.mkdir()
    (fastalign.data / FILE).write_text("earlier")
    result = fastalign("datasets", "get", "phone-email", "--mirror", server.url, status=1)
    assert cause in result.stderr
    assert server.requests == [PATH]
    assert [file.read_text() for file in fastalign.data.iterdir()] == ["earlier"]


def test_the_mirror_can_come_from_the_environment(fastalign, server):
    # https_proxy keeps the request local even if FASTALIGN_MIRROR is wrongly ignored.
    fastalign.needs("downloads")
    server.reply = (404, 0, 0)
    env = {"FASTALIGN_MIRROR": server.url, "https_proxy": server.url}
    fastalign("datasets", "get", "phone-email", env=env, status=1)
    assert server.requests == [PATH]


def test_names_are_checked_before_any_download(fastalign, server):
    result = fastalign("datasets", "get", "cora", "korra", "--mirror", server.url, status=2)
    assert "unknown dataset 'korra': choose from cora," in result.stderr
    assert server.requests == []


def test_list_shows_presence_and_stand_ins(fastalign):
    fastalign.data.mkdir()
    (fastalign.data / FILE).write_bytes(bytes(BYTES))
    (fastalign.data / "cora.mat").write_text("cut short")
    lines = fastalign("datasets", "list").stdout.splitlines()
    rows = {line.split()[0]: line for line in lines if line}
    assert [name for name, row in rows.items() if " present " in row] == ["phone-email"]
    assert [name for name, row in rows.items() if "stand-in" in row] == ["isobase", "ppi-1819"]
    assert PATH in fastalign("datasets", "list", "--sources").stdout


def test_the_folder_defaults_to_xdg(fastalign, tmp_path):
    result = fastalign("datasets", "list", env={"FASTALIGN_DATA": None, "XDG_DATA_HOME": tmp_path})
    assert f"folder: {tmp_path}/fastalign\n" in result.stdout


def test_align_says_how_to_get_a_missing_dataset(fastalign):
    assert "run 'fastalign datasets get cora'" in fastalign("align", "cora", status=2).stderr
