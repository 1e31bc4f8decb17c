//! A function that was not declared returned an `int`, which was as wide as a pointer or a `long`.
//! So programs left the library's undeclared, and some of its variables too. They are declared.
//!
//! ```c
//!                                       extern char *getenv();
//! f() { puts((char *)getenv("A")); }    f() { puts((char *)getenv("A")); }
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::{Call, Storage};

const RULE: Rule =
    Rule { name: "undeclared-library", effect: "it is declared as the library has it" };
const ALLOCA: Rule = Rule { name: "alloca", effect: "it is the compiler's" };

/// Only names that no program would give to a function of its own that returns an `int`, since
/// they were in the library then, too.
#[rustfmt::skip]
const RETURN_POINTERS: &[&str] = &[
    "asctime", "bsearch", "calloc", "crypt", "ctermid", "ctime", "cuserid", "ecvt", "fcvt", "fdopen",
    "fgets", "fopen", "freopen", "gcvt", "getcwd", "getenv", "getgrent", "getgrgid", "getgrnam",
    "gethostbyaddr", "gethostbyname", "getlogin", "getpass", "getprotobyname", "getpwent", "getpwnam",
    "getpwuid", "gets", "getservbyname", "getservbyport", "getutent", "getutid", "getutline", "getwd",
    "gmtime", "index", "inet_ntoa", "localtime", "malloc", "memccpy", "memchr", "memcpy", "memmove",
    "memset", "mktemp", "mmap", "opendir", "popen", "ptsname", "re_comp", "readdir", "realloc", "rindex",
    "sbrk", "shmat", "strcat", "strchr", "strcpy", "strdup", "strerror", "strncat", "strncpy", "strpbrk",
    "strrchr", "strsignal", "strstr", "strtok", "tempnam", "tgetstr", "tgoto", "tigetstr", "tmpfile",
    "tmpnam", "tparm", "ttyname", "valloc",
];

/// A negative `int` has to be widened on its way to these, or their result is a `long`.
const TAKE_LONGS: &[(&str, usize, &str)] = &[
    ("lseek", 3, "long lseek(int, long, int)"),
    ("sbrk", 1, "char *sbrk(long)"),
    ("atol", 1, "long atol()"),
    ("strtol", 3, "long strtol()"),
];

const VARIABLES: &[(&str, &str)] = &[
    ("sys_errlist", "char *sys_errlist[]"),
    ("sys_nerr", "int sys_nerr"),
    ("sys_siglist", "char *sys_siglist[]"),
];

pub fn mend(context: &Context, edits: &mut Edits) {
    declare_functions(context, edits);
    declare_variables(context, edits);
    // Old programs took their stack from the library, where it is now only the compiler's.
    if context.unit.definition(b"alloca").is_none() {
        for at in context.unit.calls(b"alloca").map(|call| call.callee().key()) {
            edits.rewrite(&ALLOCA, at).replace(at, "__builtin_alloca");
        }
    }
}

fn declare_functions(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    let first_undeclared_call = |name: &str| {
        unit.calls(name.as_bytes())
            .map(Call::callee)
            .find(|it| it.is_undeclared())
            .map(|it| it.key())
    };
    let mut declared = Vec::new();
    for &(name, count, declaration) in TAKE_LONGS {
        if let Some(at) = first_undeclared_call(name)
            && !unit.has_global(name.as_bytes())
            && unit.calls(name.as_bytes()).all(|call| call.arguments().len() == count)
        {
            edits.rewrite(&RULE, at).prelude(&format!("extern {declaration};"));
            declared.push(name);
        }
    }
    for name in RETURN_POINTERS.iter().filter(|name| !declared.contains(name)) {
        // Another function may declare it for itself.
        let mut own = unit.own_globals(name.as_bytes());
        if let Some(at) = first_undeclared_call(name)
            && own.all(|each| each.returns_string() && !each.is(Storage::Static))
            && unit.hosts(name.as_bytes()).next().is_none()
        {
            edits.rewrite(&RULE, at).prelude(&format!("extern char *{name}();"));
        }
    }
}

fn declare_variables(context: &Context, edits: &mut Edits) {
    for (name, declaration) in
        VARIABLES.iter().filter(|(name, _)| !context.unit.has_global(name.as_bytes()))
    {
        if let Some(first) = context.unit.global_references(name.as_bytes()).next() {
            edits.rewrite(&RULE, first.key()).prelude(&format!("extern {declaration};"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_what_is_undeclared_is_declared() {
        let text = "int ctime(); f() { getenv(a); ctime(b); lseek(0, -1, 1); return sys_nerr; }";
        check(
            mend,
            "",
            text,
            &format!(
                "extern long lseek(int, long, int); extern char *getenv(); extern int sys_nerr; {text}"
            ),
        );
    }
}
