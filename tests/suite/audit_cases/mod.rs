//! Audits of solvers in the units and dimensions that people use.
