//! A page as Markdown.

use super::text::Span;
use super::{Block, Page, Text, verdict_sign};
use crate::claims::Verdict;
use crate::report::plot::Figure;

/// `mark` says which program wrote the file.
pub(in crate::report) fn markdown(page: &Page, mark: &str) -> String {
    let render = |block: &Block| match block {
        Block::Heading(title) => format!("## {title}"),
        Block::Subheading(title) => format!("### {title}"),
        Block::Lead(text) | Block::Paragraph(text) => inline(text),
        Block::List(items) => lines(items.iter().map(|item| format!("- {}", inline(item)))),
        Block::Formula(latex) => format!("```math\n{latex}\n```"),
        Block::Contents => {
            page.headings().map(|(title, anchor)| format!("[{title}](#{anchor})")).collect::<Vec<_>>().join(" · ")
        }
        Block::Table(headings, rows) => {
            let rule = format!("|{}", "---|".repeat(headings.len()));
            lines([row(headings), rule].into_iter().chain(rows.iter().map(|cells| row(cells))))
        }
        Block::Figures(figures) => figures.iter().map(figure).collect::<Vec<_>>().join("\n\n"),
    };
    let body: Vec<String> = page.blocks.iter().map(render).collect();
    format!("# {}\n\n{}\n\n<!-- {mark} -->\n", escape(&page.title), body.join("\n\n"))
}

fn lines(lines: impl Iterator<Item = String>) -> String {
    lines.collect::<Vec<_>>().join("\n")
}

fn row(cells: &[Text]) -> String {
    // Inside a table a bar ends the cell, even within code.
    let cell = |text: &Text| {
        text.0
            .iter()
            .map(|part| if let Span::Code(_) = part { span(part).replace('|', "\\|") } else { span(part) })
            .collect::<String>()
    };
    format!("| {} |", cells.iter().map(cell).collect::<Vec<_>>().join(" | "))
}

fn figure(figure: &Figure) -> String {
    format!("![{}]({})\n\n{}", escape(&figure.title), figure.path("svg"), inline(&figure.full_caption()))
}

fn inline(text: &Text) -> String {
    text.0.iter().map(span).collect()
}

fn span(span: &Span) -> String {
    match span {
        Span::Plain(text) => escape(text),
        Span::Strong(text) => format!("**{}**", escape(text)),
        Span::Code(text) => {
            let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            let (fence, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
            format!("{fence}{pad}{}{pad}{fence}", text.replace(char::is_control, " "))
        }
        Span::Math(latex) => format!("$`{latex}`$"),
        Span::File(path) => format!("[{}]({path})", escape(path.rsplit('/').next().unwrap_or(path))),
        Span::Verdict(Verdict::Refuted) => format!("{} **{}**", verdict_sign(Verdict::Refuted), Verdict::Refuted),
        Span::Verdict(verdict) => format!("{} {verdict}", verdict_sign(*verdict)),
    }
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        if "\\`*_[]<>|$#&~".contains(c) {
            escaped.push('\\');
        }
        escaped.push(if c.is_control() { ' ' } else { c });
    }
    escaped
}
