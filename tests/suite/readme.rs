//! The README's own examples and table.

use crate::support::{Platform, Run, Scratch, read, source, symbols};

#[test]
fn the_example_builds_with_the_line_given_and_moves_the_right_processes() {
    let (readme, scratch) = (read(source("README.md")), Scratch::new());
    let (program, rest) = readme.split_once("```c\n").unwrap().1.split_once("```").unwrap();
    let line = rest.split('`').find(|quoted| quoted.starts_with("cc ")).unwrap();
    scratch.write("groups.c", program);
    let script = format!(
        "export CPATH=$prefix/include LIBRARY_PATH=$prefix/lib
         {line} -Wall -Wextra -Werror -Wl,-rpath,$prefix/lib && ./a.out"
    );
    // It prints each process's ID, and the group that the kernel reports for it.
    let printed = scratch.shell(&Platform::get().prefix, &script).succeeds().stdout;
    let ids: Vec<u32> = printed.split([' ', '\n']).filter_map(|word| word.parse().ok()).collect();
    assert!(matches!(ids[..], [a, b, c, d] if a == b && c == d && a != c), "{printed}");
}

#[test]
fn the_job_example_gives_the_commands_status() {
    let (readme, scratch) = (read(source("README.md")), Scratch::new());
    let example = readme.split("```c\n").nth(2).unwrap().split_once("```").unwrap().0;
    // It runs itself, and the copy exits with 3 if it leads a group.
    let main = "#include <unistd.h>
        int main(int argc, char **argv) {
            if (argc == 1)
                return getpgid(0) == getpid() ? 3 : 4;
            return run(argv + 1) != 3 << 8;
        }";
    scratch.write("job.c", [example, main].concat());
    let script = r#"
        cc -Wall -Wextra -Werror -I"$prefix/include" job.c "$prefix/lib/libpgrp.a"
        ./a.out ./a.out"#;
    scratch.shell(&Platform::get().prefix, script).succeeds();
}

#[test]
fn the_table_lists_exactly_what_the_library_defines() {
    let readme = read(source("README.md"));
    let table = readme.split("\n\n").find(|block| block.starts_with("| Family |")).unwrap();
    let mut listed: Vec<&str> = table.split('`').skip(1).step_by(2).collect();
    listed.sort();
    let defined = symbols(&Platform::get().lib("libpgrp.a"), "-g --defined-only");
    let names = defined.iter().map(|name| name.trim_start_matches('_'));
    assert_eq!(listed, names.filter(|name| !name.contains("_overlay_")).collect::<Vec<_>>());
}
