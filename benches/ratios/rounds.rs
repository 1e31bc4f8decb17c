//! Interleaved rounds, and the spread of their ratios.

use std::time::Instant;

/// For each round, the seconds that each contestant took. They take turns to go first.
pub fn interleave<const N: usize>(rounds: usize, mut run: impl FnMut(usize)) -> Vec<[f64; N]> {
    let mut one_round = |round: usize| {
        let mut seconds = [0.0; N];
        for contestant in (0..N).map(|turn| (round + turn) % N) {
            let start = Instant::now();
            run(contestant);
            seconds[contestant] = start.elapsed().as_secs_f64();
        }
        seconds
    };
    // The first warms the caches.
    one_round(0);
    (0..rounds).map(one_round).collect()
}

/// The lower quartile, the median and the upper quartile.
pub fn quartiles(values: impl Iterator<Item = f64>) -> [f64; 3] {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarter| values[values.len() * quarter / 4])
}

/// Prints the ratios of several rounds as one row.
pub fn print(name: &str, ratios: impl Iterator<Item = f64>, target: Option<f64>) {
    let [low, median, high] = quartiles(ratios);
    let verdict = target.map(|target| format!("  {target:.2} {}", verdict(median <= target)));
    println!("{name:<58} {median:.3}x  {low:.3}-{high:.3}{}", verdict.unwrap_or_default());
}

pub fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}
