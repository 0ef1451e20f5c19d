//! The processes that a program has started, wherever they have gone. Only Linux lists them.

/// A line of /proc.
struct Entry {
    id: u32,
    parent: u32,
    /// In clock ticks, with that of the children that have ended.
    processor_time: u64,
}

fn entry(folder: std::fs::DirEntry) -> Option<Entry> {
    let id = folder.file_name().to_str()?.parse().ok()?;
    let status = std::fs::read_to_string(folder.path().join("stat")).ok()?;
    // The name in brackets may hold anything.
    let fields: Vec<&str> = status.rsplit_once(')')?.1.split_whitespace().collect();
    let processor_time = fields.get(11..15)?.iter().filter_map(|ticks| ticks.parse::<u64>().ok()).sum();
    Some(Entry { id, parent: fields[1].parse().ok()?, processor_time })
}

/// `root`, and then all its descendants.
fn family(root: u32) -> Vec<Entry> {
    let mut others: Vec<Entry> = std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(entry).collect();
    let mut family: Vec<Entry> = others.extract_if(.., |entry| entry.id == root).collect();
    let mut visited = 0;
    while let Some(parent) = family.get(visited).map(|entry| entry.id) {
        family.extend(others.extract_if(.., |entry| entry.parent == parent));
        visited += 1;
    }
    family
}

pub(super) fn processor_time(root: u32) -> Option<u64> {
    family(root).iter().map(|entry| entry.processor_time).reduce(|sum, time| sum + time)
}

/// From now on a descendant whose parent ends becomes our child, and can still be found.
pub(super) fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_child_subreaper(true);
}

/// Ends all that `root` has started.
pub(super) fn end_all(root: u32) {
    family(root).iter().skip(1).for_each(|entry| end(entry.id.cast_signed()));
}

pub(super) fn end_group(leader: u32) {
    end(-leader.cast_signed());
}

/// It fails only if nothing is left to end.
#[cfg(unix)]
fn end(id: i32) {
    let _ = nix::sys::signal::kill(nix::unistd::Pid::from_raw(id), nix::sys::signal::SIGKILL);
}

#[cfg(not(unix))]
fn end(_: i32) {}
