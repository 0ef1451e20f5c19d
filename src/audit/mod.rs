//! Probing a solver that someone else wrote.
