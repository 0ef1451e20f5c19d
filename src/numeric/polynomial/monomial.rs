//! Symbols, and products of their powers.

use std::cmp::Ordering;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symbol {
    /// `velocity` is the sign of the generic velocity that the symbol belongs to, if any.
    Named { velocity: Option<Ordering>, name: Name, index: Option<usize> },
    /// The sum of a product over all velocities of one sign.
    Sum(Rc<Monomial>),
}

impl Symbol {
    pub fn velocity(&self) -> Option<Ordering> {
        match self {
            Self::Named { velocity, .. } => *velocity,
            Self::Sum(_) => None,
        }
    }
}

/// A name of at most eight bytes, packed in alphabetical order: a proof spends most of its time
/// comparing symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Name(u64);

impl Name {
    pub fn new(text: &'static str) -> Self {
        let mut bytes = [0; 8];
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Self(u64::from_be_bytes(bytes))
    }

    pub fn text(self) -> String {
        String::from_utf8_lossy(&self.0.to_be_bytes()).trim_end_matches('\0').to_owned()
    }
}

/// Symbols in ascending order, with their non-zero exponents.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Monomial(Vec<(Symbol, i32)>);

impl Monomial {
    pub fn of(symbol: Symbol) -> Self {
        Self(vec![(symbol, 1)])
    }

    pub fn factors(&self) -> &[(Symbol, i32)] {
        &self.0
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.0.iter().map(|(symbol, _)| symbol)
    }

    /// The symbol, if the monomial is nothing more.
    pub fn as_symbol(&self) -> Option<&Symbol> {
        match self.factors() {
            [(symbol, 1)] => Some(symbol),
            _ => None,
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Vec::with_capacity(self.0.len() + other.0.len());
        product.extend_from_slice(&self.0);
        for (symbol, power) in &other.0 {
            match product.binary_search_by(|(known, _)| known.cmp(symbol)) {
                Ok(position) => product[position].1 += power,
                Err(position) => product.insert(position, (symbol.clone(), *power)),
            }
        }
        product.retain(|(_, power)| *power != 0);
        Self(product)
    }

    pub fn reciprocal(&self) -> Self {
        Self(self.0.iter().map(|(symbol, power)| (symbol.clone(), -power)).collect())
    }

    /// The factors whose symbols pass `test`, and the others.
    pub fn split(&self, test: impl Fn(&Symbol) -> bool) -> (Self, Self) {
        let (passed, others) = self.0.iter().cloned().partition(|(symbol, _)| test(symbol));
        (Self(passed), Self(others))
    }
}
