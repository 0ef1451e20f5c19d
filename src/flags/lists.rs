//! Flags with a number for each axis: `--cells 32x8` and `--xi 0.7,pi`.

use std::f64::consts::PI;
use std::num::ParseFloatError;
use std::str::FromStr;

use crate::model::require_within;
use crate::{Error, Result};

/// The cells along each axis, or one number for all axes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cells(Vec<usize>);

impl FromStr for Cells {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let sides = text.split(['x', 'X', '×', ',']).map(|side| side.trim().parse());
        sides.collect::<std::result::Result<_, _>>().map(Self).map_err(|_| "it must be like 40, 16x16 or 8x8x8")
    }
}

impl Cells {
    /// The axes that were typed.
    pub fn dimension(&self) -> usize {
        self.0.len()
    }

    /// The sides of a box in `dim` dimensions.
    pub fn shape(&self, dim: usize) -> Result<Vec<usize>> {
        match self.0[..] {
            [side] => Ok(vec![side; dim]),
            _ if self.0.len() == dim => Ok(self.0.clone()),
            _ => Err(Error::parameter("cells", format!("has {} sides, but the grid is {dim}-D", self.0.len()))),
        }
    }

    /// The cells of a ring.
    pub fn ring(&self) -> Result<usize> {
        Ok(self.shape(1)?[0])
    }
}

/// A wave vector times Δx.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Xi(Vec<f64>);

impl FromStr for Xi {
    type Err = ParseFloatError;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let angle = |text: &str| match text.trim().to_lowercase().as_str() {
            "pi" | "π" => Ok(PI),
            "-pi" | "-π" => Ok(-PI),
            number => number.parse(),
        };
        text.split(',').map(angle).collect::<std::result::Result<_, _>>().map(Self)
    }
}

impl Xi {
    /// The components, which must be as many as the model has dimensions.
    pub fn components(&self, dim: usize) -> Result<&[f64]> {
        if self.0.len() != dim {
            let expected = ["one number", "two numbers, X,Y,", "three numbers, X,Y,Z,"][dim - 1];
            return Err(Error::parameter(
                "xi",
                format!("must be {expected} for a {dim}-D model, not {}", self.0.len()),
            ));
        }
        self.0.iter().try_for_each(|&xi| require_within("xi", xi, -1e6, 1e6))?;
        Ok(&self.0)
    }
}
