//! Which of a crate's modules use which.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
};

use crate::source::{Path, Source};

/// The source of each module, by its path from the crate's root.
pub struct Crate(pub(crate) BTreeMap<Path, Source>);

/// A module, and one that it uses.
pub type Use = (Path, Path);

impl Crate {
    /// Reads a crate's `src` folder.
    pub fn read(folder: &str) -> Self {
        let (mut files, mut unread) = (Vec::new(), vec![String::new()]);
        while let Some(name) = unread.pop() {
            let path = format!("{folder}{name}");
            match fs::read_dir(&path) {
                Ok(entries) => {
                    unread.extend(entries.map(|it| format!("{name}/{}", it.unwrap().file_name().display())));
                }
                Err(_) => files.push((name, fs::read_to_string(&path).expect(&path))),
            }
        }
        Self::of_files(&files)
    }

    /// Takes each file's name within `src`, and its text.
    pub fn of_files(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Self {
        let module = |(name, text): &(_, _)| {
            let segments = AsRef::<str>::as_ref(name).strip_suffix(".rs")?.split('/');
            let path = segments.filter(|it| !["", "lib", "main", "mod"].contains(it)).map(str::to_owned);
            Some((path.collect(), Source::read(AsRef::<str>::as_ref(text))))
        };
        Self(files.iter().filter_map(module).collect())
    }

    pub(crate) fn imports(&self) -> BTreeSet<Use> {
        let paths =
            self.0.iter().flat_map(|(user, source)| source.paths.iter().map(move |path| (user, path)));
        paths.filter_map(|(user, path)| Some((user.clone(), self.owner(user, path)?))).collect()
    }

    /// Calls on `self`, which reach another module's methods with no import.
    pub(crate) fn method_calls(&self) -> BTreeSet<Use> {
        let mut calls = BTreeSet::new();
        for (user, source) in &self.0 {
            for method in source.calls_on_self.iter().filter(|method| !source.methods.contains(method)) {
                let owners = self.0.iter().filter(|(_, other)| other.methods.contains(method));
                calls.extend(owners.map(|(owner, _)| (user.clone(), owner.clone())));
            }
        }
        calls
    }

    /// The module that defines what `path` names inside `user`, past any re-exports. `None` if it is another crate's.
    fn owner(&self, user: &Path, path: &[String]) -> Option<Path> {
        let mut module = user.clone();
        for (index, segment) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(segment)].concat();
            // `use anyhow::anyhow` binds the name with which its own path begins.
            let binding = self.0[&module].bindings.get(segment).filter(|bound| bound[0] != *segment);
            match (segment.as_str(), binding) {
                ("crate", _) => module.clear(),
                ("super", _) => drop(module.pop()),
                // A glob names its module, and not whatever that module's own globs bring in.
                ("self" | "*", _) => {}
                _ if self.0.contains_key(&child) => module = child,
                (_, Some(bound)) => return self.owner(&module, &[bound, &path[index + 1..]].concat()),
                _ if index == 0 => return None,
                _ => break,
            }
        }
        Some(module)
    }
}
