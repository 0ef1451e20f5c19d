import json
import re
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pytest

import ugks_verify as uv

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_module_and_the_installed_command_agree():
    command = [Path(sysconfig.get_path("scripts")) / "ugks-verify", "margin", "--scheme", "dugks", "--ratio", "100"]
    found = uv.margin(scheme="dugks", ratio=100)
    assert found.dt_spectral == json.loads(subprocess.check_output([*command, "--json"]))["dt_spectral"]
    assert str(found) == subprocess.check_output(command).decode().rstrip()
    assert str(found).startswith("Stable up to")


def test_a_refuted_claim_has_a_witness_that_replays():
    ledger = uv.check(scheme="printed", claim=["main-theorem", "constraint"], cases=100)
    assert (ledger["main-theorem"].verdict, ledger["constraint"].verdict) == ("refuted", "proved")
    assert str(ledger).startswith("Claims about printed: 1 refuted, 1 proved.")
    assert uv.replay(ledger["main-theorem"].witness).certified


def test_arrays_stand_for_files():
    d1q3 = np.array([[-1, 1 / 6], [0, 2 / 3], [1, 1 / 6]])
    assert uv.margin(scheme="split", model="isothermal", velocities=d1q3).dt_cfl == 1
    start = uv.run(init="sine", cells=8, steps=0, out=True).state
    assert uv.run(init=start, steps=3).norm_final == pytest.approx(uv.run(init="sine", cells=8, steps=3).norm_final)
    rows = uv.sweep(ratio=np.array([0.1, 1.0]))
    assert [(row.ratio, row.stable) for row in rows] == [(0.1, True), (1.0, True)]


@pytest.mark.filterwarnings("ignore:the paper")
def test_gain_gives_the_dispersion_of_free_flight():
    found = uv.gain(scheme="dvm", k=1, a=2, dc=1, ratio=0, dt=0.1, xi=1, dispersion=True)
    longest = found.dispersion[found.dispersion["xi"] == found.dispersion["xi"].min()]
    assert sorted(longest["phase_speed"]) == pytest.approx([1, 2, 3], rel=1e-3)


def test_errors_and_warnings_are_those_of_the_command():
    with pytest.raises(uv.Error, match="--ratio"):
        uv.margin(ratio=-1)
    with pytest.warns(UserWarning, match="misses"):
        uv.gain(scheme="dugks", nodes=4, xi=1)


def test_a_margin_can_be_plotted():
    pytest.importorskip("matplotlib").use("Agg")
    assert uv.margin(tau=0.33, k=12).plot().get_xlabel() == "Δt"


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md", "docs/python.md"])
def test_the_python_of_the_manual_runs_as_shown(page, capsys):
    pytest.importorskip("matplotlib").use("Agg")
    names = {}
    blocks = re.findall(r"```python\n(.*?)```(?:\n```text\n(.*?)```)?", (ROOT / page).read_text("utf-8"), re.DOTALL)
    assert blocks
    for code, shown in blocks:
        exec(code, names)  # noqa: S102
        printed = " ".join(capsys.readouterr().out.split())
        assert all(" ".join(piece.split()) in printed for piece in shown.split("…")), printed
