"""Sphinx's settings. ``make site`` gathers the pages in ``build/site-pages``, and builds those."""

from seisquiet.core import __version__
from seisquiet.core.sources import ROOT

project = html_title = "seisquiet"
release = __version__
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "sphinx_copybutton",
    "seisquiet.docs.generators.extensions.equations",
    "seisquiet.docs.generators.extensions.links",
    "seisquiet.docs.generators.extensions.notebooks",
    "seisquiet.docs.generators.extensions.report",
]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

# The tutorials run here. The workflow has run the lessons already.
nb_execution_mode = "force"
nb_execution_excludepatterns = ["notebooks/*"]
nb_execution_in_temp = nb_execution_raise_on_error = True
nb_execution_show_tb = True
nb_execution_timeout = 600

autodoc_typehints = "none"  # Each docstring says them in words.
autodoc_default_options = {"members": True}
napoleon_use_rtype = False
napoleon_use_ivar = True
napoleon_attr_annotations = False
templates_path = [str(ROOT / "docs" / "templates")]

html_theme = "pydata_sphinx_theme"
html_math_renderer = "mathml"
html_static_path = ["static"]
html_static_path += [
    str(ROOT / file)
    for file in (
        "workflow/reporting/templates/report.css",
        "workflow/reporting/templates/tables.js",
        "viewer/assets/viewer.css",
    )
]
html_css_files = ["report.css", "viewer.css", "site.css"]
html_js_files = ["tables.js", ("search.js", {"defer": "defer"})]
html_favicon = "static/icon.svg"
html_extra_path = [str(ROOT / "build" / "site-files")]
html_copy_source = html_show_copyright = html_use_index = False
html_context = {"default_mode": "auto"}
# These pages need the whole width.
html_sidebars: dict[str, list[str]] = {"index": [], "report": [], "report/*": [], "figures": []}
html_theme_options = {
    "header_links_before_dropdown": 6,
    "secondary_sidebar_items": ["page-toc"],
    "footer_start": [],
    "show_toc_level": 2,
}
