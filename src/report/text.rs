//! Running text. Markup is read only from our own strings, never from a user's.

use crate::claims::Verdict;
use crate::numeric::significant;

#[derive(Clone, Debug)]
pub(super) enum Span {
    Plain(String),
    Strong(String),
    Code(String),
    /// LaTeX.
    Math(String),
    /// A file of the report.
    File(String),
    /// Words that lead to `page` or `page#anchor`, in whichever form the reader has open.
    Link {
        words: String,
        target: String,
    },
    Verdict(Verdict),
}

/// What opens and closes a marked span, and what it makes of the text between.
struct Mark {
    opening: &'static str,
    closing: &'static str,
    span: fn(String) -> Span,
}

const MARKS: [Mark; 4] = [
    Mark { opening: "`", closing: "`", span: Span::Code },
    Mark { opening: "$", closing: "$", span: Span::Math },
    Mark { opening: "**", closing: "**", span: Span::Strong },
    Mark { opening: "[[", closing: "]]", span: link },
];

fn link(inside: String) -> Span {
    let (words, target) = inside.split_once('|').unwrap_or((&inside, &inside));
    Span::Link { words: words.to_owned(), target: target.to_owned() }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Text(pub Vec<Span>);

impl Text {
    pub fn plain(text: impl Into<String>) -> Self {
        Self(vec![Span::Plain(text.into())])
    }

    pub fn strong(text: impl Into<String>) -> Self {
        Self(vec![Span::Strong(text.into())])
    }

    pub fn number(value: f64) -> Self {
        Self::plain(short(value))
    }

    pub fn code(text: impl ToString) -> Self {
        Self(vec![Span::Code(text.to_string())])
    }

    pub fn file(path: impl Into<String>) -> Self {
        Self(vec![Span::File(path.into())])
    }

    pub fn verdict(verdict: Verdict) -> Self {
        Self(vec![Span::Verdict(verdict)])
    }

    /// Reads `` `code` ``, `$LaTeX$`, `**strong**` and `[[words|page#anchor]]`, none inside another.
    pub fn marked(text: impl AsRef<str>) -> Self {
        let mut rest = text.as_ref();
        let mut spans = Vec::new();
        loop {
            let openings = MARKS.iter().filter_map(|mark| Some((rest.find(mark.opening)?, mark)));
            let Some((at, mark)) = openings.min_by_key(|&(at, _)| at) else { break };
            let Some((inside, after)) = rest[at + mark.opening.len()..].split_once(mark.closing) else { break };
            spans.push(Span::Plain(rest[..at].to_owned()));
            spans.push((mark.span)(inside.to_owned()));
            rest = after;
        }
        spans.push(Span::Plain(rest.to_owned()));
        Self(spans)
    }

    /// The words alone, without formulas or markup.
    pub fn words(&self) -> String {
        let words = self.0.iter().map(|span| match span {
            Span::Plain(text) | Span::Strong(text) | Span::Code(text) => text.as_str(),
            _ => "",
        });
        words.collect()
    }

    pub fn then(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }
}

/// A sign that goes with each verdict, so that none rests on colour.
pub(super) fn verdict_sign(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Proved | Verdict::Certified => "✓",
        Verdict::Tested => "≈",
        Verdict::Refuted => "✗",
        Verdict::HypothesisUnmet | Verdict::Undecided => "?",
        Verdict::NotApplicable => "–",
    }
}

/// A number as running text has it: to four digits.
pub(super) fn short(value: f64) -> String {
    significant(value, 4)
}

/// A limit to `decimals` places. It is rounded down, so that the number shown is safe too.
pub(super) fn rounded_down(limit: f64, decimals: i32) -> String {
    let scale = 10_f64.powi(decimals);
    format!("{:.*}", decimals as usize, (limit * scale).floor() / scale)
}

/// `text` with no line break beside an equals sign.
pub(super) fn unbroken(text: impl ToString) -> String {
    text.to_string().replace(" = ", "\u{a0}=\u{a0}")
}

/// Marked-up names in a sentence: "`a`, `b` and `c`".
pub(super) fn listed(names: impl IntoIterator<Item = impl ToString>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| format!("`{}`", name.to_string())).collect();
    match &names[..] {
        [] => "none".to_owned(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}
