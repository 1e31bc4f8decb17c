//! Writes random programs in valid C90 that use the C library's names for things of their own.
//!
//! All arithmetic is unsigned, and a statement has at most one side effect, so each has one meaning.

use fastrand::Rng;

/// Names that some rule, header or run-time function of `--old` has an interest in.
#[rustfmt::skip]
const LIBRARY_NAMES: &[&str] = &[
    "errno", "environ", "stdin", "stderr", "sprintf", "getline", "getenv", "index", "malloc", "free",
    "mktemp", "lseek", "ctime", "time", "link", "open", "ioctl", "select", "sleep", "signal", "kill",
    "sigpause", "sighold", "setpgrp", "getpgrp", "fd_set", "d_namlen", "dd_fd", "sys_nerr", "HUGE",
    "cfree", "major", "main", "c", "D",
];

const OPENING: &str = "
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
typedef unsigned long word;
static void show(word value) { printf(\"%lx\\n\", value); }
static word mix(long one, long other) { return (word)one * 3 + (word)other; }
static long tail(int count) { static FILE *f; if (!f) f = tmpfile(); fputs(\"hello\", f); fseek(f, count, SEEK_END); return ftell(f); }
";

const BINARY: &[&str] =
    &["+", "-", "*", "&", "|", "^", "<", ">", "<=", ">=", "==", "!=", "&&", "||"];
const PREFIX: &[&str] = &["-", "+", "~", "!", "- -", "+ +", "(word)", "(unsigned char)", "sizeof"];
const ASSIGNMENTS: &[&str] = &["=", "+=", "-=", "*=", "&=", "|=", "^="];
/// Each is safe with a right operand from 1 to 7.
const BOUNDED: &[&str] = &["/", "%", "<<", ">>"];
/// Declarations that agree with the host's.
const REDECLARATIONS: &[&str] = &[
    "extern int fseek(FILE *, long, int);",
    "extern long int ftell();",
    "long labs(long value);",
    "extern int errno;",
];

/// What one function calls each of its own things.
struct Names {
    /// A parameter that is an `int`, and is only passed on.
    passed_on: &'static str,
    parameter: &'static str,
    local: &'static str,
    enumerator: &'static str,
    /// A local pointer to `mix`.
    function: &'static str,
    /// A `void *` to an array of words.
    words: &'static str,
    /// A `void *` to a structure.
    record: &'static str,
    /// Another name for `word`.
    type_name: &'static str,
    member: &'static str,
    /// A member that points to `mix`.
    method: &'static str,
}

pub struct Generator {
    random: Rng,
}

impl Generator {
    pub fn new(random: Rng) -> Self {
        Self { random }
    }

    /// Writes a program, with the text `among` between two of its functions.
    pub fn program(&mut self, among: &str) -> String {
        const FUNCTIONS: usize = 30;
        let (mut text, mut calls) = (OPENING.to_owned(), String::new());
        let place = self.random.usize(..FUNCTIONS);
        for number in 0..FUNCTIONS {
            text += if number == place { among } else { "" };
            text += &self.function(number);
            text += if self.random.usize(..4) == 0 { self.pick(REDECLARATIONS) } else { "" };
            calls += &format!(
                "f{number}(-{}, {number}UL); show(tail(-2) + labs(-{number}));\n",
                number + 1
            );
        }
        text + &format!("\nint main(void) {{\n{calls}return 0; }}\n")
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn names(&mut self) -> Names {
        let mut unused = LIBRARY_NAMES.to_vec();
        self.random.shuffle(&mut unused);
        let mut next = || unused.pop().unwrap();
        Names {
            passed_on: next(),
            parameter: next(),
            local: next(),
            enumerator: next(),
            function: next(),
            words: next(),
            record: next(),
            type_name: next(),
            member: next(),
            method: next(),
        }
    }

    fn function(&mut self, number: usize) -> String {
        let names = self.names();
        let Names {
            passed_on,
            parameter,
            local,
            enumerator,
            function,
            words,
            record,
            type_name,
            member,
            method,
        } = names;
        // An old-style list may not have the name of a type in it.
        let is_old_style = self.random.bool() && passed_on != "fd_set" && parameter != "fd_set";
        let heading = match is_old_style {
            true => format!("({passed_on}, {parameter}) word {parameter};"),
            false => format!("(int {passed_on}, word {parameter})"),
        };
        let statements: String = (0..12).map(|_| self.statement(&names) + "\n").collect();
        format!(
            "\nvoid f{number}{heading} {{
             enum {{ {enumerator} = 'D' }}; typedef word {type_name};
             struct r {{ struct r *next; word {member}; word (*{method})(long, long); }} pool[2];
             word array[2], {local} = {number}, (*{function})(long, long) = mix;
             void *{words} = array, *{record} = pool;
             array[0] = 1, array[1] = 2;
             pool[0].next = pool + 1, pool[0].{member} = 3, pool[0].{method} = mix, pool[1] = pool[0];
             goto {member}; {member}:
             {statements}
             show(array[0] + 3 * array[1]); show(pool[0].{member} + 3 * pool[1].{member}); show({local} + {parameter});\n}}\n"
        )
    }

    fn statement(&mut self, names: &Names) -> String {
        let (target, value) = (self.lvalue(names), self.expression(names, 3));
        let (step, local) = (self.pick(&["++", "--"]), names.local);
        match self.random.usize(..9) {
            0 => format!("{target} {} {value};", self.pick(ASSIGNMENTS)),
            1 => format!("{target} {}= {};", self.pick(BOUNDED), self.random.u8(1..8)),
            2 => format!("show({step}{target});"),
            3 => format!("show(({target}){step});"),
            4 => format!("if ((char *){}) {step}{target};", names.words),
            5 => format!("{step}{target}; ((char *){0}) == {0} ? show(1) : show(0);", names.record),
            6 => format!("switch (4) {{ case CTRL({}): show(CTRL({local})); }}", names.enumerator),
            7 => format!("{{ enum {{ {local} = 5 }}; show({local}); }} show({local});"),
            _ => format!("show({value});"),
        }
    }

    fn lvalue(&mut self, names: &Names) -> String {
        let Names { words, record, type_name, member, .. } = names;
        match self.random.usize(..8) {
            0 => names.local.into(),
            1 => format!("({})", names.parameter),
            2 => format!("*({type_name} *){words}"),
            3 => format!("*((word *){words})"),
            4 => format!("((word *){words})[1]"),
            5 => format!("((struct r *){record})->{member}"),
            6 => format!("((struct r *){record})->next->{member}"),
            _ => format!("(*(struct r *){record}).{member}"),
        }
    }

    /// Writes an expression of the type `word` that has no side effect.
    fn expression(&mut self, names: &Names, depth: usize) -> String {
        if depth == 0 {
            return if self.random.usize(..5) == 0 {
                format!("(word){}", names.enumerator)
            } else {
                self.lvalue(names)
            };
        }
        let (one, other) = (self.expression(names, depth - 1), self.expression(names, depth - 1));
        let Names { passed_on, function, record, type_name, method, .. } = names;
        match self.random.usize(..9) {
            0 | 1 => format!("({type_name})({one} {} {other})", self.pick(BINARY)),
            2 => format!("({one} {} {})", self.pick(BOUNDED), self.random.u8(1..8)),
            3 => format!("(word){} ({one})", self.pick(PREFIX)),
            4 => format!("({one} ? {other} : (word)sizeof({type_name}))"),
            5 => format!("{function}({one} & 255, {passed_on})"),
            6 => format!("(*{function})({one} & 255, {other} & 255)"),
            7 => format!("((struct r *){record})->{method}({one} & 255, {passed_on})"),
            _ => format!("((void){one}, {other})"),
        }
    }
}
