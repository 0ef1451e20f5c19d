//! A page as one HTML file that needs nothing else: no script, no font, no network.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use pulldown_latex::config::DisplayMode;
use pulldown_latex::{Parser, RenderConfig, Storage, push_mathml};

use super::block::{Block, Form, ListStyle, Page, anchor};
use crate::report::text::{Span, Text, verdict_sign};
use crate::{Error, Result};

const LONGEST_MATRIX_CELL: usize = 32;

/// `mark` says which program wrote the file.
pub(in crate::report) fn html(page: &Page, mark: &str) -> Result<String> {
    let document = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="generator" content=(mark);
                title { (page.title) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body class=(page.name) { main {
                h1 { (page.title) }
                @for part in &page.blocks { "\n" (render(page, part)?) }
            } }
        }
    };
    Ok(document.into_string() + "\n")
}

fn render(page: &Page, block: &Block) -> Result<Markup> {
    Ok(html! {
        @match block {
            Block::Heading(title) => h2 id=(anchor(title)) { (title) },
            Block::Subheading(title) => h3 id=(anchor(title)) { (title) },
            Block::Lead(text) => p.lead { (inline(text)?) },
            Block::Paragraph(text) => p { (inline(text)?) },
            Block::Note(text) => p.note { (inline(text)?) },
            Block::List(ListStyle::Bullets, items) => ul { (list_items(items)?) },
            Block::List(ListStyle::Numbers, items) => ol { (list_items(items)?) },
            Block::List(ListStyle::Cards, items) => ul.cards { (list_items(items)?) },
            Block::Formula(latex) => div.scroll { (mathml(latex, DisplayMode::Block)?) },
            Block::Contents => nav { @for title in page.headings() { a href={ "#" (anchor(title)) } { (title) } " " } },
            Block::Table { headings, rows } => div.scroll tabindex="0" { (table(headings, rows)?) },
            Block::Fold { summary, blocks } => details {
                summary { (summary) }
                @for part in blocks { "\n" (render(page, part)?) }
            },
            Block::Figures(figures) => div.figures { @for figure in figures {
                figure { (PreEscaped(&figure.svg)) figcaption { (inline(&figure.full_caption())?) } }
            } },
        }
    })
}

fn list_items(items: &[Text]) -> Result<Markup> {
    Ok(html! { @for item in items { li { (inline(item)?) } } })
}

/// On a phone a table of short cells stays a matrix, and one of prose becomes a list of cards.
fn table(headings: &[Text], rows: &[Vec<Text>]) -> Result<Markup> {
    let is_matrix = rows.iter().flatten().all(|cell| cell.words().chars().count() <= LONGEST_MATRIX_CELL);
    Ok(html! {
        table.matrix[is_matrix] {
            thead { tr { @for heading in headings { th scope="col" { (inline(heading)?) } } } }
            tbody { @for row in rows {
                "\n"
                tr { @for (cell, heading) in row.iter().zip(headings) {
                    td data-heading=(heading.words()) { (inline(cell)?) }
                } }
            } }
        }
    })
}

fn inline(text: &Text) -> Result<Markup> {
    Ok(html! {
        @for span in &text.0 {
            @match span {
                Span::Plain(text) => (text),
                Span::Strong(text) => strong { (text) },
                Span::Code(text) => code.word[text.len() < 24] { (with_whole_flags(text)) },
                Span::Math(latex) => (mathml(latex, DisplayMode::Inline)?),
                Span::File(path) => a href=(path) { (path.rsplit('/').next().unwrap_or(path)) },
                Span::Link { words, target } => a href=(Form::Html.address(target)) { (words) },
                Span::Verdict(verdict) => span class={ "verdict " (verdict) } { (verdict_sign(*verdict)) " " (verdict) },
            }
        }
    })
}

/// A browser would break a line between the two hyphens of a flag.
fn with_whole_flags(code: &str) -> Markup {
    html! {
        @for word in code.split_inclusive(' ') {
            @if word.starts_with("--") && word.len() < 24 {
                span.flag { (word.trim_end()) }
                @if word.ends_with(' ') { " " }
            } @else {
                (word)
            }
        }
    }
}

fn mathml(latex: &str, display_mode: DisplayMode) -> Result<Markup> {
    let failed = |reason: String| Error::Failed(format!("cannot set the formula {latex}: {reason}"));
    let (storage, mut markup) = (Storage::new(), String::new());
    // The renderer would print a parse error into the page.
    if let Some(error) = Parser::new(latex, &storage).find_map(|event| event.err()) {
        return Err(failed(error.to_string()));
    }
    let config = RenderConfig { display_mode, ..RenderConfig::default() };
    push_mathml(&mut markup, Parser::new(latex, &storage), config).map_err(|error| failed(error.to_string()))?;
    Ok(PreEscaped(markup))
}
