//! What the two BSD calls add to a static program.

use crate::rounds::verdict;
use crate::workshop::Workshop;

const BUILD: &str = r#"
    echo 'int main(void) { return 0; }' >without.c
    echo 'int main(void) { return setpgrp(0, getpgrp(0)); }' >with.c
    cc -O2 -static without.c -o without
    "$prefix/bin/pgrp" cc -O2 -static with.c -o with"#;

pub fn report(workshop: &Workshop) {
    workshop.shell(BUILD);
    let [with, without] = ["with", "without"].map(|program| {
        let total = workshop.shell(&format!("size {program} | awk 'NR == 2 {{ print $4 }}'"));
        total.trim().parse::<i64>().unwrap()
    });
    let (name, added) = ("bytes added to a static program", with - without);
    println!("{name:<58} {added:<19}  4096 {}", verdict(added <= 4096));

    // Static glibc always holds malloc, so look at what our two members ask for.
    let members = "pgrp_bsd_setpgrp.o pgrp_bsd_getpgrp.o";
    let list = format!(r#"ar x "$prefix/lib/libpgrp.a" {members} && nm -uj {members} | sort -u"#);
    let imports = workshop.shell(&list).split_whitespace().collect::<Vec<_>>().join(" ");
    println!("{:<58} {imports}", "all that they import");
}
