//! A page as Markdown.

use super::block::{Block, Form, ListStyle, Page, anchor};
use crate::claims::Verdict;
use crate::report::figure::Figure;
use crate::report::text::{Span, Text, verdict_sign};

/// `mark` says which program wrote the file.
pub(in crate::report) fn markdown(page: &Page, mark: &str) -> String {
    format!("# {}\n\n{}\n\n<!-- {mark} -->\n", escape(&page.title), render_all(page, &page.blocks))
}

fn render_all(page: &Page, blocks: &[Block]) -> String {
    joined(blocks.iter().map(|block| render(page, block)), "\n\n")
}

fn render(page: &Page, block: &Block) -> String {
    match block {
        Block::Heading(title) => format!("## {title}"),
        Block::Subheading(title) => format!("### {title}"),
        Block::Lead(text) | Block::Paragraph(text) | Block::Note(text) => inline(text),
        Block::List(ListStyle::Numbers, items) => {
            joined((1..).zip(items).map(|(number, item)| format!("{number}. {}", inline(item))), "\n")
        }
        Block::List(_, items) => joined(items.iter().map(|item| format!("- {}", inline(item))), "\n"),
        Block::Formula(latex) => format!("```math\n{latex}\n```"),
        Block::Contents => joined(page.headings().map(|title| format!("[{title}](#{})", anchor(title))), " · "),
        Block::Table { headings, rows } => {
            let rule = format!("|{}", "---|".repeat(headings.len()));
            let body = joined(rows.iter().map(|cells| row(cells)), "\n");
            format!("{}\n{rule}\n{body}", row(headings))
        }
        Block::Figures(figures) => joined(figures.iter().map(figure), "\n\n"),
        Block::Fold { summary, blocks } => {
            format!("<details>\n<summary>{summary}</summary>\n\n{}\n\n</details>", render_all(page, blocks))
        }
    }
}

fn joined(pieces: impl Iterator<Item = String>, separator: &str) -> String {
    pieces.collect::<Vec<_>>().join(separator)
}

fn row(cells: &[Text]) -> String {
    // Inside a table a bar ends the cell, even within code.
    let span_in_cell = |part: &Span| match part {
        Span::Code(_) => span(part).replace('|', "\\|"),
        _ => span(part),
    };
    let cells = cells.iter().map(|cell| cell.0.iter().map(span_in_cell).collect());
    format!("| {} |", joined(cells, " | "))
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
        Span::Link { words, target } => format!("[{}]({})", escape(words), Form::Markdown.address(target)),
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
