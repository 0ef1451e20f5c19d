//! The opening: what the paper claims, and how it can be read.

use crate::Result;
use crate::claims::citation::equation;
use crate::report::page::{Block, Prose};

pub(in crate::report) fn section(conclusion: &[String; 2]) -> Result<Vec<Block>> {
    Prose::new(include_str!("theorem.txt"))
        .word("as printed", &conclusion[0])
        .word("as repaired", &conclusion[1])
        .word("CFL", equation!("CFL"))
        .word("norm", equation!("def:norm"))
        .word("moments", equation!("assumption-num-integration"))
        .word("interface value", equation!("interface value"))
        .read()
}
