//! The numbers that the paper's equations have in its PDF.

/// The number of an equation, from its label in the paper's LaTeX source, which is how the comments of this crate
/// name it. Names with a space stand for equations that have no label. The numbers are those that pdfLaTeX gives the
/// audited source of arXiv:2505.00434 with its own class, `elsarticle`.
#[rustfmt::skip]
macro_rules! equation {
    ("CEfirst") => { "(9)" };
    ("eq:physics-distribution") => { "(12)" };
    ("ug-interface") => { "(18)" };
    ("interface value") => { "(19)" };
    ("numerical-flux:f") => { "(20)" };
    ("numerical-flux:F") => { "(22)" };
    ("def:F-cell-interface") => { "(24)" };
    ("FV:u") => { "(25)" };
    ("FV:f") => { "(28)" };
    ("assumption-ini-compatibility") => { "(30)" };
    ("assumption-num-integration") => { "(31)" };
    ("def:norm") => { "(34)" };
    ("CFL") => { "(35)" };
    ("ineq-main-f") => { "(36)" };
    ("ineq-main-u") => { "(37)" };
    ("ineq-temp-u") => { "(38)" };
    ("FV:convex") => { "(39)" };
    ("FV:convex-f") => { "(40)" };
    ("FV:convex-u") => { "(41)" };
    ("FV:flux-g1") => { "(49)" };
    ("scheme-g") => { "(50)" };
    ("def:A") => { "(51)" };
    ("def:l_1") => { "(53)" };
    ("def:L") => { "(54)" };
    ("scheme-g-re") => { "(58)" };
    ("estimate-R2") => { "(61)" };
    ("scheme-GKS") => { "(62)" };
    ("flux:GKS") => { "(63)" };
    ("FV:source") => { "(68)" };
    ("upwind factor") => { "(A.5)" };
    ("kinetic factor") => { "(A.7)" };
}

/// Joins words and equation numbers: `cite!("Theorem 4.2, " ["ineq-main-f"])` is `"Theorem 4.2, (36)"`.
macro_rules! cite {
    ($($words:literal $([$label:tt])?)+) => {
        concat!($($words $(, $crate::claims::citation::equation!($label))?),+)
    };
}

pub(crate) use {cite, equation};
