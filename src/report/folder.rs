//! Putting a report into its folder: all of it or none, and nothing else touched.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

use serde_json::{Value, json};

use super::page::{Page, html, markdown};
use super::plot::Figure;
use crate::files::write_atomically;
use crate::{Error, FORMAT_VERSION, Result};

const PAGES: [&str; 2] = ["README.md", "index.html"];
const INDEX: &str = "report.json";

/// The command that a report comes from. One kind of report never replaces another.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Paper,
    Margin,
    Audit,
}

impl Kind {
    /// The words by which the pages and the index of such a report are known.
    fn mark(self) -> &'static str {
        match self {
            Self::Paper => "written by ugks-verify report",
            Self::Margin => "written by ugks-verify margin",
            Self::Audit => "written by ugks-verify audit",
        }
    }

    fn wrote(self, path: &Path) -> bool {
        fs::read_to_string(path).is_ok_and(|text| text.contains(self.mark()))
    }

    /// Refuses a folder that a report of this kind cannot go into, before any work is spent on it.
    pub fn require_room(self, folder: &Path) -> Result<()> {
        if let Some(file) = folder.ancestors().find(|path| path.exists()).filter(|path| !path.is_dir()) {
            return Err(Error::content(file, None, "is not a folder"));
        }
        PAGES
            .iter()
            .map(|page| folder.join(page))
            .find(|page| page.exists() && !self.wrote(page))
            .map_or(Ok(()), |page| Err(not_ours(&page)))
    }
}

fn not_ours(path: &Path) -> Error {
    Error::content(
        path,
        None,
        "is not part of an earlier report of this kind, so it is left alone; choose another folder",
    )
}

/// The files of a report, by their paths within its folder.
pub(crate) struct Bundle {
    kind: Kind,
    pub(super) files: BTreeMap<String, String>,
}

impl Bundle {
    /// The page in both forms, its figures, `attachments`, and an index with the fields of `results`.
    pub(super) fn new(kind: Kind, page: &Page, results: Value, attachments: Vec<(String, String)>) -> Result<Self> {
        let mut bundle = Self::of_figures(kind, page.figures());
        bundle.files.extend(attachments);
        bundle
            .files
            .extend(PAGES.map(str::to_owned).into_iter().zip([markdown(page, kind.mark()), html(page, kind.mark())?]));
        let mut index = json!({ "format_version": FORMAT_VERSION, "generator": kind.mark() });
        for (name, value) in results.as_object().into_iter().flatten() {
            index[name] = value.clone();
        }
        index["files"] = bundle.files.keys().cloned().collect();
        bundle.files.insert(INDEX.to_owned(), format!("{index:#}\n"));
        Ok(bundle)
    }

    pub(super) fn of_figures<'a>(kind: Kind, figures: impl Iterator<Item = &'a Figure>) -> Self {
        let files = figures
            .flat_map(|figure| [(figure.path("svg"), figure.svg.clone()), (figure.path("csv"), figure.csv.clone())]);
        Self { kind, files: files.collect() }
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    /// Writes every file beside the old report, then swaps them in; on failure, swaps them back.
    pub fn publish(&self, folder: &Path) -> Result<()> {
        let obsolete = self.obsolete_files(folder)?;
        fs::create_dir_all(folder).map_err(|source| Error::io(folder, source))?;
        let stage =
            tempfile::Builder::new().prefix(".ugks-").tempdir_in(folder).map_err(|source| Error::io(folder, source))?;
        let staged = |age: &str, name: &str| stage.path().join(age).join(name);
        for (name, content) in &self.files {
            write_atomically(&staged("new", name), |out| out.write_all(content.as_bytes()))?;
        }
        let retire = |name: &str| folder.join(name).is_file().then(|| [folder.join(name), staged("old", name)]);
        let replace =
            self.paths().flat_map(|name| retire(name).into_iter().chain([[staged("new", name), folder.join(name)]]));
        let moves: Vec<[PathBuf; 2]> = replace.chain(obsolete.iter().filter_map(|name| retire(name))).collect();
        for (done, [from, to]) in moves.iter().enumerate() {
            if let Err(source) = to.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::rename(from, to)) {
                if moves[..done].iter().rev().any(|[from, to]| fs::rename(to, from).is_err()) {
                    return Err(Error::content(
                        &stage.keep(),
                        None,
                        format!("holds files of the old report, after: {source}"),
                    ));
                }
                return Err(Error::io(to, source));
            }
        }
        Ok(())
    }

    /// The files of the old report that this one no longer has. Refuses to replace a stranger's file.
    fn obsolete_files(&self, folder: &Path) -> Result<Vec<String>> {
        let whole = self.files.contains_key(INDEX);
        if whole {
            self.kind.require_room(folder)?;
        }
        let index = Some(folder.join(INDEX)).filter(|index| self.kind.wrote(index));
        let index: Option<Value> = index.and_then(|index| serde_json::from_slice(&fs::read(index).ok()?).ok());
        let listed: Option<Vec<String>> = index.and_then(|index| serde_json::from_value(index["files"].clone()).ok());
        // With its index lost or damaged, a report is still known by its pages.
        let has_pages = PAGES.iter().any(|page| self.kind.wrote(&folder.join(page)));
        for (name, content) in &self.files {
            let path = folder.join(name);
            let ours = listed.as_ref().map_or(has_pages, |listed| name == INDEX || listed.contains(name));
            if path.exists() && !ours && fs::read(&path).ok().as_deref() != Some(content.as_bytes()) {
                return Err(not_ours(&path));
            }
        }
        let inside = |name: &String| Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        Ok(listed
            .into_iter()
            .flatten()
            .filter(|name| whole && inside(name) && !self.files.contains_key(name))
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bundle(kind: Kind, title: &str, attachments: &[&str]) -> Bundle {
        let attachments = attachments.iter().map(|&name| (name.to_owned(), title.to_owned())).collect();
        Bundle::new(kind, &Page { title: title.to_owned(), blocks: Vec::new() }, json!({}), attachments).unwrap()
    }

    #[test]
    fn a_new_report_replaces_the_old_one_and_leaves_other_files() {
        let root = tempfile::tempdir().unwrap();
        let (folder, read) = (root.path(), |name: &str| fs::read_to_string(root.path().join(name)).ok());
        bundle(Kind::Paper, "old", &["w/a", "w/gone"]).publish(folder).unwrap();
        fs::write(folder.join("w/mine"), "mine").unwrap();
        bundle(Kind::Paper, "new", &["w/a"]).publish(folder).unwrap();
        assert_eq!([read("w/a"), read("w/gone"), read("w/mine")], [Some("new".into()), None, Some("mine".into())]);
        assert!(bundle(Kind::Paper, "newer", &["w/mine"]).publish(folder).is_err());
        assert!(bundle(Kind::Margin, "other", &[]).publish(folder).is_err());
        assert_eq!(fs::read_dir(folder).unwrap().count(), 4);
    }

    #[test]
    fn a_failure_halfway_leaves_the_old_report_whole() {
        let root = tempfile::tempdir().unwrap();
        let old = bundle(Kind::Paper, "old", &["a"]);
        old.publish(root.path()).unwrap();
        fs::write(root.path().join("z"), "a file where a folder is needed").unwrap();
        assert!(bundle(Kind::Paper, "new", &["a", "b", "z/c"]).publish(root.path()).is_err());
        assert!(
            old.files.iter().all(|(name, content)| fs::read_to_string(root.path().join(name)).unwrap() == *content)
        );
        assert_eq!(fs::read_dir(root.path()).unwrap().count(), 5);
    }
}
