# Make `import seisquiet` find the code and the YAML that lie beside the Snakefile.
#
# Another copy may be installed. A clone's folder may have any name, so a link gives it the right one.

import importlib.util
import os
import sys
import tempfile
from pathlib import Path

installed = importlib.util.find_spec("seisquiet")
if not (
    installed and installed.origin and Path(installed.origin).parent.samefile(workflow.basedir)
):
    links = tempfile.TemporaryDirectory(prefix="seisquiet-")
    Path(links.name, "seisquiet").symlink_to(Path(workflow.basedir).absolute())
    sys.path.insert(0, links.name)
    os.environ["PYTHONPATH"] = os.pathsep.join(
        filter(None, [links.name, os.environ.get("PYTHONPATH")])
    )
    # The default profile has already imported a part of the other copy.
    for module in [name for name in sys.modules if name.partition(".")[0] == "seisquiet"]:
        del sys.modules[module]
