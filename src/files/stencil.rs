//! The coefficient blocks of a linear step.

use std::path::Path;

use super::table::{self, Table};
use crate::{Error, Result};

/// The most components in a cell.
const MAX_COMPONENTS: usize = 513;

/// The farthest cell that a step may read.
const MAX_REACH: usize = 64;

/// The step that makes cell i into Σⱼ Bⱼ·(cell i + j), each Bⱼ a square block.
#[derive(Clone, Debug, PartialEq)]
pub struct Stencil {
    components: usize,
    first: isize,
    coefficients: Vec<f64>,
}

impl Stencil {
    /// Consecutive blocks from the offset `first` on, each row by row.
    pub(crate) fn new(components: usize, first: isize, coefficients: Vec<f64>) -> Self {
        Self { components, first, coefficients }
    }

    /// The number of values in a cell.
    pub fn components(&self) -> usize {
        self.components
    }

    /// Each offset j in ascending order, with Bⱼ row by row.
    pub fn blocks(&self) -> impl Iterator<Item = (isize, &[f64])> + Clone {
        (self.first..).zip(self.coefficients.chunks_exact(self.components * self.components))
    }
}

/// Reads a stencil from a file; see [`parse_stencil`].
///
/// # Errors
/// The file cannot be read, or is no stencil of that many components.
pub fn read_stencil(path: &Path, components: usize) -> Result<Stencil> {
    require_components(components)?;
    table::read(path, |table| interpret(table, components))
}

/// Reads blocks of `components` rows and columns, one below the other. Either a column named
/// `offset` places each, or there is an odd number of them, centred on the cell itself.
///
/// ```
/// let upwind = ugks_verify::files::parse_stencil(b"offset,u\n-1,0.25\n0,0.75\n", 1)?;
/// assert_eq!(upwind.blocks().next(), Some((-1, &[0.25][..])));
/// # Ok::<(), ugks_verify::Error>(())
/// ```
///
/// # Errors
/// The table is damaged, ambiguous, of another shape, or past a size limit.
pub fn parse_stencil(bytes: &[u8], components: usize) -> Result<Stencil> {
    require_components(components)?;
    table::parse(Path::new("stencil"), bytes, |table| interpret(table, components))
}

pub(crate) fn require_components(components: usize) -> Result<()> {
    if (1..=MAX_COMPONENTS).contains(&components) {
        return Ok(());
    }
    Err(Error::parameter("components", format!("must be from 1 to {MAX_COMPONENTS}, not {components}")))
}

fn interpret(mut table: Table, n: usize) -> Result<Stencil> {
    let offsets = take_offsets(&mut table, n)?;
    if n == 1 && offsets.is_none() && table.rows() == 1 && table.names.is_empty() {
        table.columns = 1;
    }
    let table = table.fit(&[n], &format!("the blocks of {n} components have {n} columns, and may have an offset"))?;
    let (rows, blocks) = (table.rows(), table.rows() / n);
    if rows % n != 0 {
        return Err(table.error(format!("{rows} rows are not a whole number of blocks of {n} rows")));
    }
    let offsets = match offsets {
        Some(column) if column.chunks(n).all(|block| block.iter().all(|&j| j == block[0] && j.fract() == 0.0)) => {
            column.into_iter().step_by(n).collect()
        }
        Some(_) => return Err(table.error(format!("the {n} rows of a block must have the same whole offset"))),
        None if blocks % 2 == 1 => (0..blocks).map(|j| j as f64 - (blocks / 2) as f64).collect::<Vec<_>>(),
        None => {
            let fix = "add a block of zeros, or a column named offset";
            return Err(table.error(format!("the stencil is ambiguous: {blocks} blocks have no centre; {fix}")));
        }
    };
    if offsets.iter().any(|j| j.abs() > MAX_REACH as f64) {
        return Err(table.error(format!("the stencil reaches farther than the limit of {MAX_REACH} cells")));
    }
    let mut placed: Vec<(isize, &[f64])> =
        offsets.iter().map(|&j| j as isize).zip(table.values.chunks(n * n)).collect();
    placed.sort_by_key(|&(offset, _)| offset);
    if let Some(pair) = placed.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(table.error(format!("two blocks have the offset {}", pair[0].0)));
    }
    let (first, mut coefficients) = (placed[0].0, Vec::new());
    for (offset, block) in placed {
        coefficients.resize(offset.abs_diff(first) * n * n, 0.0);
        coefficients.extend_from_slice(block);
    }
    Ok(Stencil::new(n, first, coefficients))
}

/// Removes the column of offsets. Unnamed, it must have a negative one to tell it from an index.
fn take_offsets(table: &mut Table, n: usize) -> Result<Option<Vec<f64>>> {
    let column = match table.names.iter().position(|name| name == "offset") {
        Some(named) if table.columns > 1 => named,
        _ if table.columns != n + 1 => return Ok(None),
        _ if table.column(0).iter().any(|&j| j < 0.0) && table.column(0).iter().all(|j| j.fract() == 0.0) => 0,
        _ => {
            return Err(table.error(format!(
                "the stencil is ambiguous: it has one column more than the {n} of a block; \
                 name that column offset in a header, or remove it"
            )));
        }
    };
    let offsets = table.column(column);
    table.remove_column(column);
    Ok(Some(offsets))
}
