"""The workbench serves its one user, and keeps to its folder."""

import json
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from studies.reading import limits
from studies.web.folder import upload_name
from tests.studies.scenes import BASE, antonov, posix_only, write_study
from tests.studies.web.serving import workbench

SECRET = "S3CRET"


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside")
    (outside / "secret.csv").write_text(f"id,span,load\n{SECRET},4,5\n")
    (outside / "secret.yaml").write_text(f"{SECRET}: 1\nmember: {SECRET}\n")
    (outside / "inside").mkdir()
    write_study(outside / "inside")
    with workbench(outside / "inside") as running:
        yield running


def everything(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_it_listens_on_the_loopback_address_alone(bench):
    assert bench.address == f"http://127.0.0.1:{bench.port}/?token={bench.token}"
    assert len(bench.token) >= 32
    if (table := Path("/proc/net/tcp")).exists():
        rows = [line.split() for line in table.read_text().splitlines()]
        listening = {row[1] for row in rows if row[3] == "0A"}
        assert {own for own in listening if own.endswith(f":{bench.port:04X}")} == {
            f"0100007F:{bench.port:04X}"
        }


@pytest.mark.parametrize("path", ["", "static/workbench.js", "file", "results", "save", "upload"])
@pytest.mark.parametrize("token", [None, "", "0" * 48, "é"])
def test_every_address_needs_the_token(bench, path, token):
    for body in (None, {"name": "study.yaml"}):
        status, text, _ = bench.ask(path, body, token=token)
        assert status == 403
        assert bench.token not in text


@pytest.mark.parametrize(
    "header",
    [
        {"Host": "example.test"},
        {"Host": "example.test:PORT"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://example.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_other_hosts_and_origins_are_refused(bench, header):
    header = {name: value.replace("PORT", str(bench.port)) for name, value in header.items()}
    assert bench.ask("", headers=header)[0] == 403
    assert bench.ask("example", {"name": "beams"}, header)[0] == 403
    assert not (bench.folder / "beams.yaml").exists()


def test_its_own_origin_passes_and_nothing_else_may_load(bench):
    status, _, headers = bench.ask("", headers={"Origin": f"http://127.0.0.1:{bench.port}"})
    assert status == 200
    assert "default-src 'none'; script-src 'self';" in headers["Content-Security-Policy"]
    assert "Set-Cookie" not in headers


@pytest.mark.parametrize("name", ["../secret.yaml", "OUTSIDE/secret.yaml", "a/../../secret.yaml"])
def test_a_name_cannot_leave_the_folder(bench, name):
    name, before = (
        name.replace("OUTSIDE", str(bench.folder.parent)),
        everything(bench.folder.parent),
    )
    answers = [bench.ask("", study=name), bench.ask("from-file", {"name": name[:-4] + "csv"})]
    answers += [bench.ask(path, {"name": name, "text": "a: 1"}) for path in ("save", "copy", "run")]
    answers += [bench.ask("example", {"name": name[:-5]})]
    answers += [bench.ask("file", study="study.yaml", run="../../..", name="secret.yaml")]
    answers += [bench.ask("file", study="study.yaml", run="1", name=f"../../../{name}")]
    assert [status for status, *_ in answers] == [400] * len(answers)
    assert not any(SECRET in text for _, text, _ in answers)
    assert everything(bench.folder.parent) == before


@pytest.mark.parametrize(
    "keys",
    [
        {"demand": {"file": "../secret.csv"}},
        {"demand": {"file": "../absent.csv"}},
        {"prices": "../secret.yaml"},
        {"scenarios": {"other": {"demand": {"file": "../secret.csv", "load": None}}}},
        {"scenarios": {"other": {"prices": "../secret.yaml"}}},
        {"parts": {"a": {"demand": {"file": "../secret.csv", "load": None}}}},
        {"parts": {"a": {"prices": "../secret.yaml"}}},
        {
            "parts": {"a": {"title": "A"}},
            "scenarios": {"other": {"parts": {"a": {"prices": "../secret.yaml"}}}},
        },
    ],
)
def test_a_study_names_no_file_outside(bench, keys):
    answer = json.dumps(bench.post("check", name="study.yaml", text=yaml.safe_dump(BASE | keys)))
    assert "lies outside the workbench" in answer
    assert SECRET not in answer


@pytest.mark.parametrize("in_a_part", [False, True])
def test_a_run_keeps_to_the_folder_too(bench, in_a_part):
    keys = {"demand": {"file": "../secret.csv"}}
    keys = {"parts": {"a": keys}, "demand": None} if in_a_part else keys
    write_study(bench.folder, "outward.yaml", **keys)
    bench.post("run", **bench.opened("outward.yaml"))
    assert "lies outside" in bench.ended("outward.yaml")["error"]
    assert not (bench.folder / "runs" / "outward").exists()


@posix_only
def test_links_that_lead_outside_are_not_followed(tmp_path, bench):
    outside = bench.folder.parent
    for name in ("secret.csv", "secret.yaml"):
        (tmp_path / name).symlink_to(outside / name)
    (tmp_path / "runs").symlink_to(outside)
    study, before = write_study(tmp_path, demand={"file": "secret.csv"}), everything(outside)
    with workbench(tmp_path) as own:
        assert "secret" not in own.ask("")[1]
        answers = [
            own.ask("", study="secret.yaml"),
            own.ask("from-file", {"name": "secret.csv"}),
            own.ask("check", {"name": study.name, "text": study.read_text()}),
            own.ask("run", own.opened(study.name)),
        ]
        assert json.loads(own.ask("upload", b"x", name="secret.csv")[1]) == {"name": "secret-2.csv"}
    assert all("lies outside" in text and SECRET not in text for _, text, _ in answers)
    assert everything(outside) == before


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("../../up.csv", "up.csv"),
        ("C:\\Users\\me\\Этаж 2.XLSX", "Этаж 2.XLSX"),
        (".hidden.csv", "hidden.csv"),
        ("a:stream<1>.csv", "a_stream_1_.csv"),
        ("NUL.csv", "_NUL.csv"),
        ("x" * 300 + ".csv", "x" * 150 + ".csv"),
    ],
)
def test_an_upload_gets_a_plain_name(given, kept):
    assert upload_name(given)[0] == kept


def test_an_upload_overwrites_nothing(bench):
    contents = (b"span,load\n4,5\n", b"span,load\n4,6\n", b"span,load\n4,5\n")
    names = [json.loads(bench.ask("upload", one, name="../a.csv")[1])["name"] for one in contents]
    assert names == ["a.csv", "a-2.csv", "a.csv"]
    assert (bench.folder / "a.csv").read_bytes() == contents[0]


def test_uploads_have_limits_and_a_refused_one_leaves_nothing(bench):
    before, too_long = everything(bench.folder), {"Content-Length": limits.SCHEDULE_BYTES + 1}
    assert "limit of 100 MB" in bench.ask("upload", b"", too_long, name="large.csv")[1]
    in_chunks = iter([b"#" * limits.YAML_BYTES, b"#"])
    assert "limit of 2 MB" in bench.ask("upload", in_chunks, name="large.yaml")[1]
    assert "no kind that Antonov reads" in bench.ask("upload", b"x", name="studies.py")[1]
    assert bench.ask("upload", b"PK\x03\x04 broken", name="broken.xlsx", start=1)[0] == 400
    assert everything(bench.folder) == before


@pytest.mark.parametrize(
    "body", [b"", b"[", b'{"name": 1}', b'{"name": "\\ud800.yaml", "text": ""}']
)
def test_a_malformed_request_is_refused(bench, body):
    assert bench.ask("save", body)[0] == 400


def test_a_taken_port_gets_a_clear_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = antonov("serve", tmp_path, "--no-browser", "--port", port)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"error: --port: {port} is taken")


def test_other_commands_do_not_load_the_server():
    code = "import sys, antonov, studies.cli, studies.running; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"starlette", "uvicorn", "studies.web"} & set(loaded.stdout.split())
