//! Steps whose symbol is diagonal plus low rank.
