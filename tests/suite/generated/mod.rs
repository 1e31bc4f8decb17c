//! The committed files that are made from others. `make generate` rewrites them.

mod names;
mod roff;

use crate::support::{read, source};
use std::{env, fs};

fn check(path: &str, fresh: &str) {
    if env::var_os("PGRP_TEST_REWRITE").is_some() {
        fs::write(source(path), fresh).unwrap();
    }
    assert!(read(source(path)) == fresh, "{path} is stale; run `make generate`");
}

/// `config` and `code` are in crates/capi.
fn generated_header(config: &str, code: &str) -> String {
    let capi = source("crates/capi");
    let config = cbindgen::Config::from_file(capi.join(config)).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(capi.join(code));
    let mut text = Vec::new();
    builder.generate().unwrap().write(&mut text);
    // C89 has no line comments.
    let block_comment = |line: &str| match line.split_once("// ") {
        Some((code, comment)) => format!("{} /* {comment} */\n", code.trim_end()),
        None => format!("{line}\n"),
    };
    String::from_utf8(text).unwrap().lines().map(block_comment).collect()
}

fn header() -> String {
    generated_header("cbindgen.toml", "src/lib.rs")
}

fn job_header() -> String {
    generated_header("cbindgen-job.toml", "src/job.rs")
        .replace("const int *stdio", "const int stdio[3]")
}

fn uncomment(comment: &str) -> String {
    let line = |line: &str| line.strip_prefix(" * ").unwrap_or_default().to_owned() + "\n";
    comment.lines().skip(1).map(line).collect()
}

/// What a header declares, as Markdown.
struct Reference {
    functions: Vec<String>,
    synopsis: String,
    overview: String,
    entries: String,
}

impl Reference {
    fn of(header: &str) -> Self {
        let (mut functions, mut synopsis, mut entries) = (Vec::new(), String::new(), String::new());
        for item in header.split("/**").skip(1) {
            let (comment, rest) = item.split_once("*/\n").unwrap();
            let declaration = rest.split("\n\n").next().unwrap();
            let name = match declaration.strip_prefix("#define ") {
                Some(definition) => definition.split(' ').next().unwrap(),
                None => {
                    declaration.split(['(', ';']).next().unwrap().rsplit([' ', '*']).next().unwrap()
                }
            };
            functions.extend(declaration.contains('(').then(|| name.into()));
            synopsis += &format!("{declaration}\n");
            entries += &format!("### {name}\n\n{}\n", uncomment(comment));
        }
        Self {
            functions,
            synopsis,
            overview: uncomment(header.split_once(" * SPDX").unwrap().0),
            entries,
        }
    }

    /// `rest` follows the description.
    fn page(&self, title: &str, header: &str, rest: &str) -> String {
        let Self { functions, synopsis, overview, entries } = self;
        let markdown = format!(
            "# {title}\n\n## Synopsis\n\n```\n#include <{header}>\n\n{synopsis}```\n\nLink with `-lpgrp`.\n\n\
             ## Description\n\n{overview}\n{entries}{rest}"
        );
        roff::page(&markdown, &functions.iter().map(String::as_str).collect::<Vec<_>>())
    }
}

#[test]
fn the_header_is_current() {
    check("include/pgrp.h", &header());
    check("include/pgrp/job.h", &job_header());
}

#[test]
fn the_names_are_current() {
    check("include/pgrp/names.h", &names::overlay());
    check("include/pgrp/vendors.h", &names::vendors());
    check("crates/capi/relink/meanings.h", &names::relinking());
}

#[test]
fn the_manual_is_current() {
    let others = "## See also\n\npgrp(1), setpgid(2), pgrp-job(3), pgrp-dialects(7)\n";
    check(
        "docs/man/pgrp.3",
        &Reference::of(&header()).page("pgrp(3): Unix process groups", "pgrp.h", others),
    );

    let guide = read(source("docs/jobs.md"));
    let (title, rest) =
        (&guide.lines().next().unwrap()[2..], &guide[guide.find("## What each").unwrap()..]);
    check("docs/man/pgrp-job.3", &Reference::of(&job_header()).page(title, "pgrp/job.h", rest));

    for (page, text) in [
        ("pgrp.1", "command"),
        ("pgrp-build.1", "build"),
        ("pgrp-cc.1", "cc"),
        ("pgrp-run.1", "run"),
        ("pgrp-scan.1", "scan"),
        ("pgrp-dialects.7", "dialects"),
        ("pgrp-special-cases.7", "special-cases"),
        ("pgrp-old.7", "old"),
        ("pgrp-old-bsd.7", "old-bsd"),
    ] {
        check(
            &format!("docs/man/{page}"),
            &roff::page(&read(source(&format!("docs/{text}.md"))), &[]),
        );
    }
}
