//! The job handle beside `posix_spawn`, process-wrap and a listing of /proc.

use crate::rounds::{interleave, print};
use crate::workshop::Workshop;
use pgrp::job::{Job, Placement};
use process_wrap::std::{CommandWrap, ProcessGroup};

const ROUNDS: usize = 2000;

/// Each row's name, its arguments for jobs.c, and its target.
const RACES: [(&str, &str, Option<f64>); 10] = [
    ("spawn to free / posix_spawn", "spawn 2000 0 0", Some(1.1)),
    ("the same with a 1 GiB heap", "spawn 2000 1024 0", Some(1.1)),
    ("spawn, wait, end, free among 300 / posix_spawn", "readme 1000 0 300", Some(1.5)),
    ("the same among 3,000", "readme 1000 0 3000", Some(1.5)),
    ("end a pipeline among 300 / one listing", "end 100 0 300", None),
    ("the same among 3,000", "end 60 0 3000", Some(5.0)),
    ("the same among 3,000 that each lead a session", "end 60 0 3000 apart", None),
    ("1,000 jobs under poll / posix_spawn with pidfds", "crowd 12 0 0", Some(1.2)),
    ("end 1,000 live groups one by one / killpg", "groups 9 0 0", Some(5.0)),
    ("the same as sessions", "sessions 9 0 0", Some(5.0)),
];

pub fn report(workshop: &Workshop) {
    workshop.write("jobs.c", include_str!("jobs.c"));
    workshop.shell(r#"cc -O2 -Wall -Wextra -Werror -I"$prefix/include" jobs.c "$prefix/lib/libpgrp.a" -o jobs"#);
    for (name, arguments, target) in RACES {
        let ratios = workshop.shell(&format!("./jobs {arguments}"));
        print(name, ratios.lines().map(|line| line.parse().unwrap()), target);
    }
    let ratios = workshop.shell("unshare --map-root-user ./jobs mounts 200 0 0");
    let ratios = ratios.lines().map(|line| line.parse().unwrap());
    print("end a pipeline among 5,000 mounts / among few", ratios, Some(1.2));
    beside_process_wrap(workshop, "spawn to free, in Rust / process-wrap", 0);
    beside_process_wrap(workshop, "the same with a 1 GiB heap", 1024);
}

fn beside_process_wrap(workshop: &Workshop, name: &str, heap_mebibytes: usize) {
    let _heap = std::hint::black_box(vec![1u8; heap_mebibytes << 20]);
    let times = interleave::<2>(ROUNDS, |contestant| {
        let command = workshop.command("/bin/true");
        if contestant == 0 {
            let (job, _) = Job::start(command, Placement::Group).unwrap();
            assert_eq!(job.wait(None), Ok(0));
        } else {
            let mut child =
                CommandWrap::from(command).wrap(ProcessGroup::leader()).spawn().unwrap();
            assert!(child.wait().unwrap().success());
        }
    });
    print(name, times.into_iter().map(|[ours, theirs]| ours / theirs), Some(1.1));
}
