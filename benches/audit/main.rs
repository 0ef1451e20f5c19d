//! The audit against two yardsticks, each measured in this run: the first release, and pylbm.
//!
//! `cargo bench --bench audit` runs both, and `-- kinetic` or `-- lattice` one. The first time, it
//! installs the yardsticks under the target folder. To use your own, set `UGKS_RELEASED` to the
//! binary of commit 6511f29, and `UGKS_PYLBM` to a Python that has pylbm.

mod kinetic;
mod lattice;
mod yardsticks;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, dt] = arguments.as_slice()
        && flag == kinetic::STEP_FLAG
    {
        return kinetic::step_standard_input(dt.parse().expect("a time step"));
    }
    // `cargo test --benches` has no use for timings.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return;
    }
    let filter = arguments.iter().find(|argument| !argument.starts_with('-'));
    for (name, compare) in [("lattice", lattice::compare as fn()), ("kinetic", kinetic::compare)] {
        if filter.is_none_or(|filter| name.contains(filter.as_str())) {
            compare();
        }
    }
}
