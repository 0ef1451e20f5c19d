//! Studies, plots, Markdown and HTML.
