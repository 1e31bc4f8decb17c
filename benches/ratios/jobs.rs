//! The job handle beside `posix_spawn` and process-wrap, and among many other processes.

use crate::rounds::{interleave, print, quartiles};
use crate::workshop::Workshop;
use pgrp::job::{Job, Placement};
use process_wrap::std::{CommandWrap, ProcessGroup};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

const ROUNDS: usize = 2000;
const USUAL_PROCESSES: usize = 300;

pub fn report(workshop: &Workshop) {
    workshop.write("jobs.c", include_str!("jobs.c"));
    workshop.shell(r#"cc -O2 -Wall -Wextra -Werror -I"$prefix/include" jobs.c "$prefix/lib/libpgrp.a" -o jobs"#);
    for (name, mebibytes) in [("a job", 0), ("the same with a 1 GiB heap", 1024)] {
        let ratios = workshop.shell(&format!("./jobs {mebibytes} {ROUNDS}"));
        print(
            &format!("{name}, C / posix_spawn"),
            ratios.lines().map(|line| line.parse().unwrap()),
            Some(1.1),
        );

        let _heap = std::hint::black_box(vec![1u8; mebibytes << 20]);
        let times = interleave::<2>(ROUNDS, |contestant| {
            let command = workshop.command("/bin/true");
            match contestant {
                0 => assert_eq!(Job::start(command, Placement::Group).unwrap().0.wait(None), Ok(0)),
                _ => assert!(
                    CommandWrap::from(command)
                        .wrap(ProcessGroup::leader())
                        .spawn()
                        .unwrap()
                        .wait()
                        .unwrap()
                        .success()
                ),
            }
        });
        print(
            &format!("{name}, Rust / process-wrap"),
            times.into_iter().map(|[ours, theirs]| ours / theirs),
            Some(1.1),
        );
    }

    let [usual, tenfold] = [USUAL_PROCESSES, 10 * USUAL_PROCESSES].map(among_processes);
    for (index, name) in
        ["is_running, of a job that has ended", "end, of a pipeline"].iter().enumerate()
    {
        let (few, many) = (usual[index] * 1e3, tenfold[index] * 1e3);
        println!(
            "{name:<58} {:.1}x among ten times the processes ({few:.2} ms, {many:.2} ms)",
            many / few
        );
    }
}

/// The median seconds for each of the two calls. Both have to look at every process.
fn among_processes(count: usize) -> [f64; 2] {
    let start = |_| Command::new("sleep").arg("600").stdin(Stdio::null()).spawn().unwrap();
    let others: Vec<Child> = (0..count).map(start).collect();
    let round = |_| {
        let job = Job::spawn([c"sh", c"-c", c"sleep 600 | sleep 600"], Placement::Group).unwrap();
        let began = Instant::now();
        job.end(Duration::from_secs(600)).unwrap();
        let ended = Instant::now();
        assert_eq!(job.is_running(), Ok(false));
        [ended.elapsed().as_secs_f64(), (ended - began).as_secs_f64()]
    };
    let times: Vec<[f64; 2]> = (0..30).map(round).collect();
    for mut other in others {
        other.kill().and_then(|()| other.wait()).unwrap();
    }
    [0, 1].map(|index| quartiles(times.iter().map(|round| round[index]))[1])
}
