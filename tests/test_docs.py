"""The README and the manual: their examples run, and they are current.

A page's ``python`` and ``sh`` blocks run in order, in a scratch folder. Its ``bash`` blocks run in
the checkout, but for lines that ``.ci/run`` runs itself. ``text`` blocks do not run.
``make site`` runs the tutorials, and checks the links.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import seisquiet
from seisquiet.docs.generators import references, results, site
from seisquiet.methods import InputError

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples(path):
    return re.findall(r"(?ms)^```(python|sh|bash)\n(.*?)^```$", path.read_text("utf-8"))


@pytest.mark.slow
@pytest.mark.parametrize("path", list(filter(examples, PAGES)), ids=lambda path: path.name)
def test_examples_run(path, tmp_path, monkeypatch):
    if "SEISQUIET_DATA" in os.environ:
        monkeypatch.setenv("SEISQUIET_DATA", str(Path(os.environ["SEISQUIET_DATA"]).resolve()))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.chdir(tmp_path)
    in_ci = (ROOT / ".ci" / "run").read_text("utf-8").splitlines()
    in_ci.append("make figures")  # `make` includes it, and .ci/wheel runs it alone.
    names = {"__name__": "__main__"}
    for language, code in examples(path):
        if language == "python":
            exec(compile(code, path.name, "exec"), names)
        else:
            lines = [line for line in code.splitlines() if line.split("#")[0].strip() not in in_ci]
            folder = ROOT if language == "bash" else tmp_path
            subprocess.run(["bash", "-e", "-c", "\n".join(lines)], cwd=folder, check=True)


def test_the_parts_that_follow_from_the_code_are_current(tmp_path):
    pages = list((ROOT / "docs").glob("*.md"))
    for page in pages:
        shutil.copy(page, tmp_path)
    references.run(tmp_path)
    for page in pages:
        assert (tmp_path / page.name).read_bytes() == page.read_bytes(), "run `make api-page`"


def test_the_api_page_lists_every_public_name():
    listed = re.findall(r"(?m)^   (\w+\.\w+)$", (ROOT / "docs" / "api.md").read_text("utf-8"))
    packages = "methods", "survey", "scoring", "formats", "synthetics", "figures"
    public = [f"{name}.{each}" for name in packages for each in getattr(seisquiet, name).__all__]
    assert sorted(listed) == sorted(public)


def test_the_last_lesson_chooses_a_method_that_leaves_the_layers(tmp_path, monkeypatch):
    monkeypatch.setenv("SEISQUIET_DATA", str(tmp_path))
    command = "import runpy, sys; print(runpy.run_path(sys.argv[1])['chosen'])"
    lesson = str(ROOT / "papers" / "practice" / "notebook.py")
    run = subprocess.run(
        [sys.executable, "-c", command, lesson],
        env=os.environ | {"MPLBACKEND": "agg"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert run.stdout.split()[-1] == "auto"  # On the stand-in, it is over 4 dB ahead of the others.


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_source_files_that_a_page_names_exist(path):
    named = re.findall(r"`((?:\w+/)+\w+\.(?:py|yaml|smk))`", path.read_text("utf-8"))
    examples = {"methods/running_mean.py", "papers/mean2030/paper.yaml"}
    assert [name for name in {*named} - examples if not (ROOT / name).exists()] == []


def test_drift_of_a_verdict_or_an_snr_is_caught():
    kept = {("paper", "an SNR"): ("replicated", "14.163"), ("paper", "a claim"): ("holds", "")}
    for fresh in (("an SNR", "replicated", "14.170"), ("a claim", "not tested", "")):
        results.check_drift(kept, kept | {("paper", fresh[0]): fresh[1:]})
    for subject, *fresh in [
        ("an SNR", "replicated", "14.10"),
        ("an SNR", "explained", "14.163"),
        ("a claim", "too close to tell", ""),
        ("another claim", "holds", ""),
    ]:
        with pytest.raises(InputError, match="make results-page"):
            results.check_drift(kept, kept | {("paper", subject): tuple(fresh)})
    with pytest.raises(InputError, match="absent"):
        results.check_drift(kept, {})


def test_the_sites_check_finds_each_kind_of_broken_link(tmp_path):
    sound = (
        '<a id="here" href="b.html#there"></a><a href="https://example.org"></a><img src="data:,">'
    )
    broken = ["c.html", "b.html#nowhere", "#nowhere"]
    loaded = '<script src="https://example.org/a.js"></script>'
    (tmp_path / "a.html").write_text(
        sound + "".join(f'<a href="{k}"></a>' for k in broken) + loaded
    )
    (tmp_path / "b.html").write_text('<p id="there"><a href="a.html#here"></a>')
    faults = [fault.split()[0] for fault in site.broken_links(tmp_path)]
    assert faults == [*broken, "https://example.org/a.js"]
