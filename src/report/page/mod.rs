//! A report as a list of blocks, which Markdown and HTML both render.

mod html;
mod markdown;
mod text;

use super::plot::Figure;
use crate::claims::Verdict;
pub(super) use html::html;
pub(super) use markdown::markdown;
pub(super) use text::Text;

pub(super) struct Page {
    pub title: String,
    pub blocks: Vec<Block>,
}

pub(super) enum Block {
    Heading(&'static str),
    Subheading(&'static str),
    /// The conclusion, set large.
    Lead(Text),
    Paragraph(Text),
    List(Vec<Text>),
    /// A displayed formula, in LaTeX.
    Formula(&'static str),
    /// Links to the headings.
    Contents,
    Table(Vec<Text>, Vec<Vec<Text>>),
    /// Figures side by side, where there is room.
    Figures(Vec<Figure>),
}

impl Block {
    /// A paragraph of our own [marked-up](Text::marked) text.
    pub fn text(marked: impl AsRef<str>) -> Self {
        Self::Paragraph(Text::marked(marked))
    }

    pub fn list(marked: impl IntoIterator<Item = String>) -> Self {
        Self::List(marked.into_iter().map(Text::marked).collect())
    }

    pub fn table(
        headings: impl IntoIterator<Item = impl AsRef<str>>,
        rows: impl IntoIterator<Item = Vec<Text>>,
    ) -> Self {
        Self::Table(headings.into_iter().map(Text::marked).collect(), rows.into_iter().collect())
    }
}

impl Page {
    pub fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.blocks.iter().flat_map(|block| if let Block::Figures(figures) = block { figures.as_slice() } else { &[] })
    }

    /// Each heading, with the anchor that Markdown viewers give it.
    fn headings(&self) -> impl Iterator<Item = (&str, String)> {
        self.blocks
            .iter()
            .filter_map(|block| if let Block::Heading(title) = block { Some((*title, anchor(title))) } else { None })
    }
}

fn anchor(heading: &str) -> String {
    heading.to_lowercase().replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && c != '-', "")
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn users_text_stays_text() {
        let hostile = "<script>alert(1)</script> | *a* `b` $c$ [d](e)\n# f";
        let blocks = vec![Block::table(["x"], [vec![Text::plain(hostile)], vec![Text::code(hostile)]])];
        let page = Page { title: hostile.to_owned(), blocks };
        let (html, markdown) = (html(&page, "mark").unwrap(), markdown(&page, "mark"));
        assert!(!html.contains("<script") && html.matches("&lt;script&gt;").count() == 4);
        assert!(markdown.contains(r"| \<script\>alert(1)\</script\> \| \*a\* \`b\` \$c\$ \[d\](e) \# f |"));
        assert!(markdown.contains(r"| `` <script>alert(1)</script> \| *a* `b` $c$ [d](e) # f `` |"));
    }

    #[test]
    fn formulas_become_mathml_and_bad_ones_are_errors() {
        let page = |marked: &str| Page { title: String::new(), blocks: vec![Block::text(marked)] };
        assert!(html(&page(r"so $\frac{a}{b}$ and **`c`**"), "").unwrap().contains("<mfrac>"));
        assert!(html(&page(r"$\nosuchcommand$"), "").is_err());
    }
}
