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

fn header() -> String {
    let config = cbindgen::Config::from_file(source("crates/capi/cbindgen.toml")).unwrap();
    let builder =
        cbindgen::Builder::new().with_config(config).with_src(source("crates/capi/src/lib.rs"));
    let mut text = Vec::new();
    builder.generate().unwrap().write(&mut text);
    // C89 has no line comments.
    let block_comment = |line: &str| match line.split_once("// ") {
        Some((code, comment)) => format!("{} /* {comment} */\n", code.trim_end()),
        None => format!("{line}\n"),
    };
    String::from_utf8(text).unwrap().lines().map(block_comment).collect()
}

fn uncomment(comment: &str) -> String {
    let line = |line: &str| line.strip_prefix(" * ").unwrap_or_default().to_owned() + "\n";
    comment.lines().skip(1).map(line).collect()
}

/// The section 3 page as Markdown, and the names of its functions.
fn library_manual(header: &str) -> (String, Vec<&str>) {
    let (mut names, mut synopsis, mut entries) = (Vec::new(), String::new(), String::new());
    for item in header.split("/**").skip(1) {
        let (comment, rest) = item.split_once("*/\n").unwrap();
        let declaration = rest.lines().next().unwrap();
        let name = declaration.split(['(', ';']).next().unwrap().rsplit([' ', '*']).next().unwrap();
        names.extend(declaration.contains('(').then_some(name));
        synopsis += &format!("{declaration}\n");
        entries += &format!("### {name}\n\n{}\n", uncomment(comment));
    }
    let overview = uncomment(header.split_once(" * SPDX").unwrap().0);
    let markdown = format!(
        "# pgrp(3): Unix process groups\n\n\
         ## Synopsis\n\n```\n#include <pgrp.h>\n\n{synopsis}```\n\nLink with `-lpgrp`.\n\n\
         ## Description\n\n{overview}\n{entries}\
         ## See also\n\npgrp(1), setpgid(2), pgrp-dialects(7)\n"
    );
    (markdown, names)
}

#[test]
fn the_header_is_current() {
    check("include/pgrp.h", &header());
}

#[test]
fn the_names_are_current() {
    check("include/pgrp/names.h", &names::overlay());
    check("include/pgrp/vendors.h", &names::vendors());
    check("crates/capi/relink/meanings.h", &names::relinking());
}

#[test]
fn the_manual_is_current() {
    let header = header();
    let (library, names) = library_manual(&header);
    check("docs/man/pgrp.3", &roff::page(&library, &names));
    check("docs/man/pgrp.1", &roff::page(&read(source("docs/command.md")), &[]));
    check("docs/man/pgrp-old-bsd.7", &roff::page(&read(source("docs/old-bsd.md")), &[]));
    check("docs/man/pgrp-dialects.7", &roff::page(&read(source("docs/dialects.md")), &[]));
}
