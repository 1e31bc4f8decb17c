//! Scores the reader of machine code on generated programs, whose every call has one known form.

use super::{Report, random, setting};
use crate::support::{Platform, Run, Scratch, have, skip};
use fastrand::Rng;

const PRELUDE: &str = "int setpgrp(), getpgrp(), fork(), getpid(), kill(), printf(), other(), puts();
    void exit(int), give_up(void) __attribute__((noreturn)); volatile int shared; int table[64], (*hook)();
    __attribute__((noinline)) static int leaf(int x) { return x * 3 + shared; }
    __attribute__((noinline)) static void stop(void) { puts(\"stop\"); exit(2); }
    __attribute__((noinline)) static int note(int x) { printf(\"%d\", x); return shared; }\n";

struct Writer {
    random: Rng,
    is_bsd: bool,
}

impl Writer {
    fn pick(&mut self, choices: &str) -> String {
        self.random.choice(choices.split('|').collect::<Vec<_>>()).unwrap().into()
    }

    fn value(&mut self) -> String {
        self.pick("0|0|7|a|b|c|c|shared|a + c|-b|table[a & 63]|getpid()|leaf(c)|*p|c ? a : b")
    }

    fn call(&mut self) -> String {
        match (self.random.bool(), self.is_bsd) {
            (true, true) => format!("setpgrp({}, {})", self.value(), self.value()),
            (false, true) => format!("getpgrp({})", self.value()),
            (is_set, false) => format!("{}etpgrp()", if is_set { 's' } else { 'g' }),
        }
    }

    fn block(&mut self, depth: u32) -> String {
        (0..self.random.usize(1..4)).map(|_| self.statement(depth)).collect()
    }

    fn statement(&mut self, depth: u32) -> String {
        let [x, y] = [self.value(), self.value()];
        match self.random.u32(..if depth > 0 { 18 } else { 14 }) {
            0 => format!("{};", self.call()),
            1 => format!("c = {};", self.call()),
            2 => format!(
                "if ({} < 0) {};",
                self.call(),
                self.pick("stop()|exit(1)|give_up()|return -1")
            ),
            3 => format!("printf(\"%d %d\", {x}, {y});"),
            4 => format!("kill({x}, {y});"),
            5 => "if ((c = fork()) < 0) return c;".into(),
            6 => format!("c += leaf({x});"),
            7 => format!("c ^= note({x});"),
            8 => format!("shared = ({x}) * ({y}) + a / (b | 1) + (c << (a & 7));"),
            9 => format!("if ({x}) {};", self.pick("stop()|exit(1)|give_up()|return other(b, a)")),
            10 => format!("other(room, {x}, {y});"),
            11 => format!("hook({x});"),
            12 => format!("if ({x}) return {};", self.call()),
            13 => format!("for (i = 0; i < b; i++) table[i & 63] += p[i] * ({y});"),
            14 | 15 => format!(
                "if ({x}) {{ {} }} else {{ {} }}",
                self.block(depth - 1),
                self.block(depth - 1)
            ),
            16 => format!("while (shared > ({x})) {{ {} }}", self.block(depth - 1)),
            _ => {
                let cases: String = (0..5)
                    .map(|label| {
                        format!(
                            "case {label}: {} {}",
                            self.statement(0),
                            self.pick("break;|break;|")
                        )
                    })
                    .collect();
                format!("switch ({x}) {{ {cases} }}")
            }
        }
    }

    fn program(&mut self) -> String {
        let mut text = PRELUDE.to_owned();
        for index in 0..30 {
            let (first, last) = (self.block(2), self.block(0));
            // Some end by calling the next, and some are only a wrapper.
            let next = format!("c|c|{}|f{}(c, 5, p)", self.call(), index + 1);
            let (end, size) = (self.pick(&next), self.pick("1|40"));
            let body = if self.random.u32(..12) == 0 {
                format!("return {};", self.call())
            } else {
                format!("{first} {last} return {end};")
            };
            text += &format!(
                "int f{}(int, int, int *); __attribute__((noinline)) int f{index}(int a, int b, int *p)\n\
                 {{ int c = a, i; char room[{size}]; {body} }}\n",
                index + 1
            );
        }
        text + "int f30(int a, int b, int *p) { return a; } int main(void) { return f0(1, 2, table); }\n"
    }
}

const LINKS: [&str; 8] = [
    "-c",
    "-c -fPIC -ffunction-sections",
    "-s -pie -fPIE",
    "-s -no-pie -fno-pie -fno-asynchronous-unwind-tables",
    "-s -shared -fPIC -Wl,-z,now",
    "-s -pie -fPIE -fno-plt",
    "-pie -fPIE -fcf-protection=full -fstack-protector-all -Wl,-z,ibtplt",
    "-s -no-pie -fno-pie -mtune=nocona -fno-omit-frame-pointer",
];

/// `PGRP_TEST_ROUNDS` makes it larger.
#[test]
fn no_verdict_is_wrong_and_few_are_unsure() {
    let (platform, scratch, mut random) = (Platform::get(), Scratch::new(), random());
    let probe = "echo 'int main(void) { return 0; }' | gcc -m32 -x c -";
    if !have("clang") || !scratch.shell(&platform.prefix, probe).run().status.success() {
        return skip("the corpus takes GCC and Clang for both x86-64 and i386");
    }
    scratch
        .write("rest.c", "int other(void) { return 0; } void give_up(void) { for (;;) continue; }");
    let (mut wrong, mut round, mut total, mut unsure) = (Vec::new(), 0, 0, 0);
    for width in ["-m64", "-m32"] {
        let build = format!("gcc {width} -shared -fPIC rest.c -o rest.so");
        scratch.shell(&platform.prefix, &build).succeeds();
        for _ in 0..setting("PGRP_TEST_ROUNDS", 2) {
            for level in ["-O0", "-O1", "-O2", "-O3", "-Os"] {
                for (compiler, form) in
                    [("gcc", "bsd"), ("gcc", "sysv"), ("clang", "bsd"), ("clang", "sysv")]
                {
                    let text = Writer { random: random.fork(), is_bsd: form == "bsd" }.program();
                    scratch.write("t.c", text);
                    round += 1;
                    let link = LINKS[(round + round / 4 + round / 32) % LINKS.len()];
                    let build = format!(
                        "{compiler} {width} {level} -std=gnu89 -w t.c {link} ./rest.so -o out"
                    );
                    scratch.shell(&platform.prefix, &build).succeeds();
                    let report = Report::of(&scratch, &["out"]);
                    assert!(report.list("findings").len() > 10, "{build}: {}", report.ran);
                    for finding in report.list("findings") {
                        total += 1;
                        unsure += usize::from(finding["form"] == "unsure");
                        if finding["form"] != form && finding["form"] != "unsure" {
                            let place = finding["address"].as_u64().unwrap();
                            let show = format!(
                                "objdump -d --no-show-raw-insn out | grep -B60 -A6 ' {place:x}:'"
                            );
                            let code = scratch.shell(&platform.prefix, &show).run().stdout;
                            wrong.push(format!("{build}: {finding}\n{code}"));
                        }
                    }
                }
            }
        }
    }
    println!("{total} calls, {unsure} unsure");
    assert!(wrong.is_empty() && unsure * 5 <= total, "{unsure} of {total}\n{}", wrong.join("\n"));
}

#[test]
fn another_architecture_is_unsure() {
    let scratch = Scratch::new();
    if have("clang") {
        scratch.write("t.c", "f(pid) { return setpgrp(pid, 7) + setpgrp2(1, 2); }");
        scratch
            .command("clang")
            .args(["--target=aarch64-linux-gnu", "-std=gnu89", "-w", "-c", "t.c"])
            .succeeds();
        assert_eq!(Report::of(&scratch, &["t.o"]).field("form"), "unsure bsd");
    }
}
