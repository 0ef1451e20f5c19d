//! Which of the built-in schemes is meant, and how the paper is read.

use super::names::named_enum;
use super::schemes::SchemeKind;

named_enum! {
    /// What the paper means by erf.
    #[derive(Default)]
    pub enum ErfReading {
        /// The usual error function.
        #[default]
        Standard = "standard",
        /// The paper's own definition, which lacks the factor 2/√π.
        Printed = "printed",
    }
}

named_enum! {
    /// The velocities over which the CFL condition takes its maximum.
    #[derive(Default)]
    pub enum CflRange {
        /// −K..K, the velocities of the grid.
        #[default]
        K = "k",
        /// −2K..2K, as the condition is printed.
        TwoK = "2k",
    }
}

/// A built-in scheme and, for `printed`, its reading. It implements [`crate::scheme::Scheme`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Variant {
    /// The scheme.
    pub kind: SchemeKind,
    /// The reading of erf.
    pub erf: ErfReading,
    /// The reading of the CFL condition.
    pub cfl_range: CflRange,
}

impl Variant {
    /// `kind` under the default reading.
    pub const fn new(kind: SchemeKind) -> Self {
        Self { kind, erf: ErfReading::Standard, cfl_range: CflRange::K }
    }

    /// The printed scheme under one of its four readings.
    pub const fn printed(erf: ErfReading, cfl_range: CflRange) -> Self {
        Self { kind: SchemeKind::Printed, erf, cfl_range }
    }

    /// The four readings of `printed`, then the other four schemes.
    pub fn all() -> Vec<Self> {
        let readings =
            CflRange::ALL.iter().flat_map(|&range| ErfReading::ALL.iter().map(move |&erf| Self::printed(erf, range)));
        let others = SchemeKind::ALL.iter().filter(|kind| !kind.recipe().as_printed);
        readings.chain(others.map(|&kind| Self::new(kind))).collect()
    }
}

impl From<SchemeKind> for Variant {
    fn from(kind: SchemeKind) -> Self {
        Self::new(kind)
    }
}

/// The scheme's name, followed by each reading that is not the default: `printed-erf-2k`.
impl std::fmt::Display for Variant {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let erf = if self.erf == ErfReading::Printed { "-erf" } else { "" };
        let range = if self.cfl_range == CflRange::TwoK { "-2k" } else { "" };
        out.pad(&format!("{}{erf}{range}", self.kind))
    }
}
