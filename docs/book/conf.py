"""Sphinx's settings. ``python -m tools.book`` gathers the pages beside this file."""

project = html_title = "Exact histogram specification"
author = "the ehs_edu developers"
copyright = f"2026, {author}. MIT license"

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
if "solutions" in tags:  # noqa: F821 (Sphinx supplies it)
    extensions.append("sphinx.ext.viewcode")  # the package's source solves the lab
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"
nb_render_markdown_format = "myst"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
add_module_names = toc_object_entries = False

mathjax_path = "mathjax/tex-chtml-full.js"
html_theme = "sphinx_book_theme"
html_theme_options = {"use_download_button": False, "navbar_persistent": []}  # no second search
html_context = {"default_mode": "light"}  # the pictures have white backgrounds
html_favicon = "favicon.ico"
html_copy_source = False
html_static_path = ["_static"]
html_css_files = ["book.css"]
