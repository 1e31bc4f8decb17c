//! `make bench`: pgrp beside its alternatives, as ratios from interleaved rounds in one run.
//! docs/benchmarks.md has the method. An argument chooses one section.

#![allow(clippy::incompatible_msrv, reason = "the oldest Rust is promised only for the library")]

mod calls;
mod jobs;
mod rounds;
mod workshop;

use workshop::Workshop;

/// The top of the source.
const TOP: &str = env!("CARGO_MANIFEST_DIR");

type Section = fn(&Workshop);
const SECTIONS: [(&str, Section); 2] = [
    ("calls", calls::report),
    // Last, because every later child would inherit its large heap as a peak of memory.
    ("jobs", jobs::report),
];

fn main() {
    let chosen = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    if chosen.as_deref() == Some(calls::WORKER) {
        return calls::rust_worker();
    }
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
