//! Running text. Markup is read only from our own strings, never from a user's.

use crate::claims::Verdict;

#[derive(Clone, Debug)]
pub(super) enum Span {
    Plain(String),
    Strong(String),
    Code(String),
    /// LaTeX.
    Math(String),
    /// A file of the report.
    File(String),
    Verdict(Verdict),
}

#[derive(Clone, Debug, Default)]
pub(in crate::report) struct Text(pub(super) Vec<Span>);

impl Text {
    pub fn plain(text: impl Into<String>) -> Self {
        Self(vec![Span::Plain(text.into())])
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

    /// Reads `` `code` ``, `$LaTeX$` and `**strong**`, none inside another.
    pub fn marked(text: impl AsRef<str>) -> Self {
        type Markup = (&'static str, fn(String) -> Span);
        const MARKUP: [Markup; 3] = [("`", Span::Code), ("$", Span::Math), ("**", Span::Strong)];
        let (mut rest, mut spans) = (text.as_ref(), Vec::new());
        while let Some((at, (mark, span))) =
            MARKUP.iter().filter_map(|markup| Some((rest.find(markup.0)?, markup))).min_by_key(|found| found.0)
        {
            let Some((inside, after)) = rest[at + mark.len()..].split_once(mark) else { break };
            spans.extend([Span::Plain(rest[..at].to_owned()), span(inside.to_owned())]);
            rest = after;
        }
        spans.push(Span::Plain(rest.to_owned()));
        Self(spans)
    }

    /// The words alone, without formulas or markup.
    pub(super) fn words(&self) -> String {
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
