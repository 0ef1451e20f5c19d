//! The step that Coq checks is the one that runs.
