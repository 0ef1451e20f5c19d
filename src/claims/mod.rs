//! The claims of the paper, their checkers, and the search for counterexamples.
