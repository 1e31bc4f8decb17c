//! A link to this command for each compiler on `PATH`.
//!
//! The usual names have installed links. A build may record the path of any other, as CMake does,
//! so those are kept in the user's cache, and are temporary only if there is none.

use crate::failure::{Failure, Result};
use crate::{layout, program, stand_in};
use pgrp_vocabulary::Options;
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{env, fs, io};
use tempfile::TempDir;

pub struct Links {
    directories: Vec<PathBuf>,
    _temporary: Option<TempDir>,
}

impl Links {
    pub fn make(options: Options) -> Result<Self> {
        let own = layout::own_path()?;
        let below_a_root = Path::new(stand_in::DIRECTORY).join(options.to_string());
        let installed = layout::prefix(&own).join(&below_a_root);
        let (usual, others): (Vec<String>, Vec<String>) =
            compilers(&own).into_iter().partition(|name| installed.join(name).join(name).exists());
        let directories = usual.iter().map(|name| installed.join(name)).collect();
        let mut links = Self { directories, _temporary: None };
        if others.is_empty() {
            return Ok(links);
        }

        let link_in =
            |root: &Path| link_each(&others, &own, root.join(&below_a_root).join("others"));
        match cache_for(&own, &others).and_then(|root| link_in(&root).ok()) {
            Some(directory) => links.directories.push(directory),
            None => {
                let root = program::temporary_directory().map_err(Failure::of_temporary_file)?;
                links.directories.push(link_in(root.path()).map_err(Failure::of_temporary_file)?);
                links._temporary = Some(root);
            }
        }
        Ok(links)
    }

    pub fn before_the_search_path(&self) -> Result<OsString> {
        let all = self.directories.iter().cloned().chain(program::search_path());
        let fault =
            "PATH cannot spell a directory with a colon; install pgrp, and set TMPDIR, elsewhere";
        Ok(env::join_paths(all).map_err(|_| fault.to_owned())?)
    }
}

/// The names of the compilers and launchers on `PATH`, other than links to us.
fn compilers(own: &Path) -> BTreeSet<String> {
    let entries = program::search_path().filter_map(|path| fs::read_dir(path).ok()).flatten();
    let mut names: BTreeSet<String> = entries
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
        .filter(|name| stand_in::is_compiler(name) || stand_in::is_launcher(name))
        .collect();
    let is_another = |path: &Path| path.canonicalize().is_ok_and(|real| real != own);
    names.retain(|name| program::find(name.as_ref(), is_another).is_ok());
    names
}

/// Each set of links has a directory of its own, so none ever has to change.
fn cache_for(own: &Path, names: &[String]) -> Option<PathBuf> {
    let directory = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let home = directory("HOME").filter(|home| is_the_users(home));
    let cache = directory("XDG_CACHE_HOME").or(home.map(|home| home.join(".cache")))?;
    let mut hasher = DefaultHasher::new();
    (own, names).hash(&mut hasher);
    let root = cache.join(format!("pgrp/{:016x}", hasher.finish()));
    env::join_paths([&root]).is_ok().then_some(root)
}

/// Under sudo, `HOME` may be someone else's.
fn is_the_users(home: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    // SAFETY: takes nothing.
    home.metadata().is_ok_and(|status| status.uid() == unsafe { libc::geteuid() })
}

fn link_each(names: &[String], own: &Path, directory: PathBuf) -> io::Result<PathBuf> {
    fs::create_dir_all(&directory)?;
    for link in names.iter().map(|name| directory.join(name)) {
        if let Err(error) = symlink(own, &link)
            && !link.read_link().is_ok_and(|target| target == own)
        {
            return Err(error);
        }
    }
    Ok(directory)
}
