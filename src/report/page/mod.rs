//! Pages: lists of blocks, read from prose files, which Markdown and HTML both render.

mod block;
mod html;
mod markdown;
mod prose;

pub(super) use block::{Block, FRONT, Form, Page};
pub(super) use html::html;
pub(super) use markdown::markdown;
pub(super) use prose::Prose;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::text::Text;

    fn page(marked: &str) -> Page {
        Page::front("", vec![Block::Paragraph(Text::marked(marked))])
    }

    #[test]
    fn users_text_stays_text() {
        let hostile = "<script>alert(1)</script> | *a* `b` $c$ [d](e)\n# f";
        let table = Block::table(["x"], [vec![Text::plain(hostile)], vec![Text::code(hostile)]]);
        let page = Page::front(hostile, vec![table]);
        let (html, markdown) = (html(&page, "mark").unwrap(), markdown(&page, "mark"));
        assert!(!html.contains("<script") && html.matches("&lt;script&gt;").count() == 4);
        assert!(markdown.contains(r"| \<script\>alert(1)\</script\> \| \*a\* \`b\` \$c\$ \[d\](e) \# f |"));
        assert!(markdown.contains(r"| `` <script>alert(1)</script> \| *a* `b` $c$ [d](e) # f `` |"));
    }

    #[test]
    fn formulas_become_mathml_and_bad_ones_are_errors() {
        assert!(html(&page(r"so $\frac{a}{b}$ and **`c`**"), "").unwrap().contains("<mfrac>"));
        assert!(html(&page(r"$\nosuchcommand$"), "").is_err());
    }

    #[test]
    fn links_stay_within_one_form() {
        let page = page("[[back|index]] and [[on|paper#errata]]");
        assert!(markdown(&page, "").contains("[back](README.md) and [on](paper.md#errata)"));
        let html = html(&page, "").unwrap();
        assert!(html.contains(r#"href="index.html""#) && html.contains(r#"href="paper.html#errata""#));
    }
}
