//! The list of first-order schemes: one file and one line each.

use super::names::named_enum;
use super::recipe::{Interface, Recipe};

/// Declares each scheme's module, its variant of [`SchemeKind`] and the way from one to the other.
macro_rules! schemes {
    ($($(#[$meta:meta])* $variant:ident = $name:literal in $module:ident,)+) => {
        $(mod $module;)+

        named_enum! {
            /// The built-in first-order schemes.
            #[derive(Default)]
            pub enum SchemeKind {
                $($(#[$meta])* $variant = $name,)+
            }
        }

        impl SchemeKind {
            /// The choices that make up the scheme.
            pub(crate) fn recipe(self) -> Recipe {
                match self { $(Self::$variant => $module::RECIPE),+ }
            }
        }
    };
}

schemes! {
    /// The paper to the letter: the interface value has q = 2E.
    Printed = "printed" in printed,
    /// The scheme that the paper's appendix analyses: q = E.
    #[default]
    Corrected = "corrected" in corrected,
    /// `corrected` with the interface momentum divided by a, so that it advects at speed a.
    Consistent = "consistent" in consistent,
    /// The interface density is that of the upwind distribution, as in most UGKS codes.
    Density = "density" in density,
    /// Upwind transport with implicit collisions: W = 1.
    Dvm = "dvm" in dvm,
}

impl SchemeKind {
    /// Whether the interface density is built from the momentum, as in the paper. That needs a > 0.
    pub fn uses_momentum(self) -> bool {
        matches!(self.recipe().interface, Interface::Momentum { .. })
    }
}
