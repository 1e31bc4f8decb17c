//! A function that was not declared returned an `int`, which was as wide as a pointer or a `long`.
//! So programs left the library's undeclared, and some of its variables too. They are declared.
//!
//! ```c
//!                                       extern char *getenv();
//! f() { puts((char *)getenv("A")); }    f() { puts((char *)getenv("A")); }
//! ```

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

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

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    let is_undeclared = |name: &str| source.named(name.as_bytes()).next().is_none();
    let is_called = |name: &str| !source.calls(name.as_bytes()).is_empty();
    let mut declared = Vec::new();
    for &(name, count, declaration) in TAKE_LONGS {
        if is_undeclared(name)
            && is_called(name)
            && source.calls(name.as_bytes()).iter().all(|call| call.argument_count == count)
        {
            edits.prelude += &format!("extern {declaration};");
            declared.push(name);
        }
    }
    for name in RETURN_POINTERS.iter().filter(|name| is_called(name) && !declared.contains(name)) {
        // Another function may have it as a variable, or declare it for itself.
        let is_compatible = source.own(name.as_bytes()).all(|own| {
            own.is_function() && source.type_of(own) == "char*" && !source.is(own, "static")
        });
        if is_compatible && source.hosts(name.as_bytes()).next().is_none() {
            edits.prelude += &format!("extern char *{name}();");
        }
    }
    // Old programs took their stack from the library, where it is now only the compiler's.
    if !source.defines_function(b"alloca") {
        for call in source.calls(b"alloca") {
            edits.replace(code, call.at, "__builtin_alloca");
        }
    }
    for (name, declaration) in VARIABLES {
        if is_undeclared(name) && code.tokens.contains(&name.as_bytes()) {
            edits.prelude += &format!("extern {declaration};");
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
