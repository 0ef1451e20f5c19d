//! How much one step amplifies a wave.

use super::symbol::GasSymbol;
use crate::scheme::gas::GasParams;
use crate::stability::dense;

/// The norm and the spectral radius at `xi`, from the dense symbol.
#[doc(hidden)]
pub fn dense_gain(params: &GasParams, xi: &[f64]) -> [f64; 2] {
    let symbol = GasSymbol::new(params);
    [dense::norm(&symbol.dense(xi)), dense::spectral_radius(&symbol.dense_stored(xi))]
}
