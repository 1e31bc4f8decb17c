//! `make bench`: the command and the preload beside their alternatives, as ratios from interleaved rounds in one run.
//! docs/benchmarks.md has the method. An argument chooses one section.

mod compile;
mod race;
#[path = "../../../benches/ratios/rounds.rs"]
mod rounds;
mod scan;
mod size;
mod startup;
#[path = "../../../benches/ratios/workshop.rs"]
mod workshop;

use workshop::Workshop;

/// The top of the source.
const TOP: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

type Section = fn(&Workshop);
const SECTIONS: [(&str, Section); 4] = [
    ("startup", startup::report),
    ("compile", compile::report),
    ("scan", scan::report),
    ("size", size::report),
];

fn main() {
    let chosen = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let wanted = |name: &str| chosen.as_deref().is_none_or(|chosen| chosen == name);
    assert!(
        SECTIONS.iter().any(|row| wanted(row.0)),
        "choose from {:?}",
        SECTIONS.map(|section| section.0)
    );

    let workshop = Workshop::new();
    println!("{:<58} median  quartiles    target", "");
    for (_, report) in SECTIONS.into_iter().filter(|row| wanted(row.0)) {
        report(&workshop);
    }
}
