//! Weighs the findings of one tree by what the rest of that tree says.
//!
//! The tree is read again only if some finding depends on it, and then only once.

use super::file::{File, OwnMacro};
use super::finding::Age;
use super::listing::{Listing, is_configure};
use super::tree::{Inclusions, Tree, Truths, is_header};
use pgrp_c_source::raw::{Interface, Mention, Truth};
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

pub struct Weighing<'t> {
    tree: &'t Tree,
    inclusions: OnceCell<Inclusions<'t>>,
}

impl<'t> Weighing<'t> {
    pub fn of(tree: &'t Tree) -> Self {
        Self { tree, inclusions: OnceCell::new() }
    }

    fn inclusions(&self) -> &Inclusions<'t> {
        self.inclusions.get_or_init(|| Inclusions::read(self.tree))
    }

    /// Drops each finding whose name is surely a macro where it stands. In a modern tree, one that
    /// may be leaves the finding undecided.
    pub fn apply_own_macros(&self, files: &mut [File], macros: &'t [OwnMacro], is_modern: bool) {
        let mut reaches: HashMap<Interface, Truths> = HashMap::new();
        for file in files {
            let path = file.path.clone();
            let Some(mentions) = file.mentions_mut() else { continue };
            mentions.retain_mut(|mention| {
                if mention.is_own || mention.is_in_own_macro {
                    return true;
                }
                let reach = reaches
                    .entry(mention.interface)
                    .or_insert_with(|| self.reach(macros, mention.interface));
                let defined = reach.get(path.as_path()).copied();
                if defined == Some(Truth::Undecided) && is_modern {
                    mention.truth = mention.truth.min(Truth::Undecided);
                }
                defined != Some(Truth::Always)
            });
        }
    }

    /// Where the tree's macros of this name are in force.
    fn reach(&self, macros: &'t [OwnMacro], interface: Interface) -> Truths<'t> {
        let named = macros.iter().filter(|own| own.definition.interface == interface);
        let mut definers: Vec<_> =
            named.map(|own| (own.file.as_path(), own.definition.truth)).collect();
        if definers.is_empty() {
            return Truths::new();
        }
        let is_within_reach = |&(path, truth): &(&Path, Truth)| {
            truth > Truth::Never && is_header(path) && !self.tree.is_for_another_system(path)
        };
        if definers.iter().any(is_within_reach) {
            let unknown = &self.inclusions().with_generated_parts;
            definers.extend(unknown.iter().map(|&path| (path, Truth::Undecided)));
        }
        let mut reach = self.inclusions().up_from(definers);
        // A header may count on what its includer has read before it.
        for (header, truth) in
            self.inclusions().down_from(reach.keys().map(|&it| (it, Truth::Undecided)))
        {
            reach.entry(header).or_insert(truth);
        }
        reach
    }

    /// In a modern tree, a file that cannot compile on Linux is undecided unless the build has it.
    /// Returns those of which the build files do not tell.
    pub fn doubt_files_for_other_systems(&self, files: &mut [File]) -> Vec<PathBuf> {
        let is_fatal = |it: &Mention| it.truth == Truth::Always && it.interface.is_in_no_libc();
        let mut doubted: Vec<&mut File> = files
            .iter_mut()
            .filter(|file| file.age == Age::Modern && file.mentions().iter().any(is_fatal))
            .collect();
        if doubted.is_empty() || self.tree.build_files.is_empty() {
            return Vec::new();
        }
        let listing = Listing::read(self.tree);
        let compiled = self.compiled(&listing, &doubted);
        let has_configure = self.tree.build_files.iter().any(|path| is_configure(path));
        let mut unsettled = Vec::new();
        for file in &mut doubted {
            let truth = compiled.get(file.path.as_path()).copied();
            // Only `configure` chooses among headers.
            if truth == Some(Truth::Always) || (is_header(&file.path) && !has_configure) {
                continue;
            }
            if truth.is_some() && !is_header(&file.path) {
                unsettled.push(file.path.clone());
            }
            let mentions = file.mentions_mut().into_iter().flatten();
            mentions.for_each(|each| each.truth = each.truth.min(Truth::Undecided));
        }
        unsettled
    }

    /// How surely the build compiles each file, by itself or as a part of another.
    fn compiled(&self, listing: &Listing, doubted: &[&mut File]) -> Truths<'t> {
        let sources = || self.tree.sources.iter().map(PathBuf::as_path).filter(|it| !is_header(it));
        let doubted: HashSet<&Path> = doubted.iter().map(|file| file.path.as_path()).collect();
        let others =
            sources().filter(|it| !doubted.contains(it) && !self.tree.is_for_another_system(it));
        let (listed, unlisted): (Vec<_>, Vec<_>) = others.partition(|it| listing.has(it));
        // A build that lists few of its sources finds the rest in some way that we do not know.
        let is_whole = listed.len() >= unlisted.len().max(1);
        self.inclusions().down_from(sources().map(|source| {
            let truth = match () {
                () if listing.has(source) => Truth::Always,
                () if self.tree.is_for_another_system(source) => Truth::Never,
                () if !is_whole || listing.may_have(source) => Truth::Undecided,
                () => Truth::Never,
            };
            (source, truth)
        }))
    }
}
