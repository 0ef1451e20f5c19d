//! Audits of solvers with walls and limiters, and of programs that stay running.
