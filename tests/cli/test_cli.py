"""The commands, as a user meets them."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest

from seisquiet import formats, methods, synthetics
from seisquiet.cli import main
from seisquiet.cli.terminal import command
from seisquiet.methods.metrics.sure import measured_noise
from seisquiet.methods.registry import denoiser, denoisers, lookup
from seisquiet.survey.ranking import score_method

CLEAN = synthetics.sigmoid((64, 96))
NOISY = CLEAN + synthetics.gaussian_noise(CLEAN.shape, 0.7 * float(CLEAN.std()), 1)
AWKWARD = "$x^{$ <b> =1+1 'a' \"b\""


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("in.npy", NOISY)


def test_help_imports_nothing_heavy():
    code = "import sys; from seisquiet.cli import main; main([]); exit('numpy' in sys.modules)"
    result = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert all(
        name in result.stdout for name in ("denoise", "info", "compare", "reproduce", "fetch")
    )


def test_every_method_shows_its_settings_in_help(capsys):
    for name, method in denoisers().items():
        assert main(["denoise", "--method", name, "--help"]) == 0
        shown = capsys.readouterr().out
        assert all(f"--{setting.replace('_', '-')}" in shown for setting in method.settings)


def test_the_default_is_auto_and_a_pipe_gets_only_the_command(capsys):
    assert main(["denoise", "in.npy", "out.npy"]) == 0
    assert np.array_equal(np.load("out.npy"), methods.auto(NOISY))
    printed = capsys.readouterr()
    assert printed.out == "seisquiet denoise in.npy out.npy --method auto --memory 2G\n"
    *earlier, axis, last = printed.err.splitlines()
    assert "axis 1 of (64, 96) is taken for time" in axis
    assert "--time-axis 0" in axis
    share = np.linalg.norm(NOISY - np.load("out.npy")) / np.linalg.norm(NOISY)
    assert last == f"seisquiet: removed {share:.1%} of the input's rms"
    assert all("compiling" in line for line in earlier)


def test_a_terminal_shows_progress(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert main(["denoise", "in.npy", "out.npy", "--method", "fx-spf"]) == 0
    shown = capsys.readouterr().err
    assert all(word in shown for word in ("denoising", "100%", "left"))


@pytest.mark.parametrize(
    "flags", ["--method tx_sopf --length_t=5", "--method fx-spf --tune --length-x 3"]
)
def test_the_printed_command_repeats_the_run(capsys, flags):
    source = Path("in.npy").rename(f"-{AWKWARD}.npy")
    assert main(["denoise", f"./{source}", "out.npy", *flags.split()]) == 0
    first, printed = np.load("out.npy"), capsys.readouterr().out
    assert "--lambda-x" in printed
    assert "--tune" not in printed
    assert main([*shlex.split(printed)[1:], "--force"]) == 0
    assert np.array_equal(np.load("out.npy"), first)


@pytest.mark.parametrize("name", [AWKWARD, "two\nlines\x1b[31m", os.fsdecode(b"caf\xe9")])
def test_a_name_stays_one_word_in_a_shell(name):
    line = command("info", [Path(name)], {})
    assert line.isprintable()
    shell = subprocess.run(
        ["bash", "-c", f'seisquiet() {{ printf %s "$2"; }}; {line}'],
        capture_output=True,
        check=True,
    )
    assert shell.stdout == os.fsencode(name)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("denoise in.npy in.npy --force", "never overwritten"),
        ("denoise in.npy link.npy --force", "never overwritten"),
        ("denoise in.npy out.npy --noise in.npy --force", "never overwritten"),
        ("denoise in.npy out.npy --noise ./out.npy", "same file"),
        ("denoise in.npy old.npy", "--force"),
        ("denoise in.npy out.doc", "does not tell its format"),
        ("denoise in.npy no/out.npy", "no folder"),
        ("denoise gone.npy out.npy", "gone.npy: No such file"),
        ("denoise old.npy out.npy", "empty"),
        ("denoise . out.npy", "not an ordinary file"),
        ("denoise in.npy", "required: OUT"),
        ("denoise in.npy out.npy --qc qc.txt", "picture"),
        ("denoise in.npy out.npy --memory 500", "500M"),
        ("denoise in.npy out.npy --memory 1K", "give --memory"),
        ("denoise in.npy out.npy --slabs 0", "at least 1"),
        ("denoise in.npy out.npy --method fx-sfp", "did you mean fx"),
        ("denoise in.npy out.npy --lambda-y 5", "--method fxy-spf"),
        ("denoise in.npy out.npy --froce", "did you mean --force"),
        ("denoise in.npy out.npy --method fx-spf --lambda-x -1", "at least 0"),
        ("denoise in.npy out.npy --method fx-spf --length-x 2.5", "invalid int"),
        ("denoise in.npy out.npy --method fxy-rna", "needs a cube"),
        ("denoise in.npy out.npy --gather-key cdp", "does not apply"),
        ("info in.npy --time-axis 2", "0 to 1"),
        ("compare in.npy --methods nothing", "no method"),
        ("denoize", "invalid choice"),
    ],
)
def test_a_mistake_gets_one_line_and_changes_nothing(tmp_path, capsys, words, cause):
    Path("link.npy").symlink_to("in.npy")
    Path("old.npy").touch()
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(words.split()) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_text_from_a_file_stays_text_in_the_pictures(monkeypatch):
    monkeypatch.setitem(matplotlib.rcParams, "svg.fonttype", "none")
    axes = (formats.Axis(label="$x^{$ <b>"), formats.Axis(0, 0.004, "Time", "s"))
    formats.write(f"{AWKWARD}.rsf", NOISY, like=formats.Dataset(NOISY, axes))
    assert (
        main(["denoise", f"{AWKWARD}.rsf", "out.rsf", "--method", "fx-spf", "--qc", "qc.svg"]) == 0
    )
    page = Path("qc.svg").read_text()
    assert ">$x^{$ &lt;b&gt;</text>" in page
    assert "<b>" not in page
    assert all(title in page for title in ("Input", "Output", "Removed", "Similarity", "(Hz)"))


def test_info_describes_a_file(capsys):
    axes = (formats.Axis(100, 2), formats.Axis(1, 1), formats.Axis(0, 0.002, "Time", "s"))
    cube = np.ones((3, 4, 5), np.float32)
    cube[0, 0] = 0
    formats.write("a.sgy", cube, like=formats.Dataset(cube, axes))
    assert main(["info", "a.sgy"]) == 0
    shown = capsys.readouterr().out
    facts = ("big-endian", "IEEE", "Inline 100 to 104 by 2", "by 0.002 s", "0 to 1,", "dead")
    assert all(fact in shown for fact in facts)


def test_compare_ranks_by_snr_and_writes_a_page(capsys):
    formats.write("clean.rsf", CLEAN)
    names = ["kl", "fx_spf", "fk_wiener"]
    assert main(["compare", "in.npy", "--clean", "clean.rsf", "--methods", *names]) == 0
    scores = sorted((methods.snr(CLEAN, lookup(name)(NOISY)), name) for name in names)[::-1]
    rows = [row.split()[1:4] for row in capsys.readouterr().out.splitlines() if row[2:3] == "."]
    assert rows == [[name.replace("_", "-"), "SNR", f"{snr:.2f}"] for snr, name in scores]
    assert Path("in-compare.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("coloured", [False, True])
def test_the_blind_ranking_follows_snr_and_rewards_neither_extreme(coloured):
    @denoiser("either")
    def keep_all(data):
        return data.copy()

    @denoiser("either")
    def remove_all(data):
        return np.zeros_like(data)

    clean = synthetics.sigmoid()
    noise = synthetics.gaussian_noise(clean.shape, float(clean.std()), 2)
    noisy = clean + (synthetics.band_limit(noise) if coloured else 0.7 * noise)
    live = np.ones(noisy.shape, bool)
    trials = [
        score_method(lookup(m), noisy, measured_noise(noisy, live))
        for m in ("fx_decon", "fx_spf", keep_all, remove_all)
    ]
    blind = sorted(trials, key=lambda t: t.score)
    true = sorted(trials, key=lambda t: -methods.snr(clean, t.denoised))
    assert [t.method for t in blind] == [t.method for t in true]
    assert trials[2].score == pytest.approx(100, abs=0.1)
