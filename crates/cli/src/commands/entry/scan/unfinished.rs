//! The ids of admissions that a door has begun, and of which it has not yet said "admit". They are kept in a file
//! beside the door's, so that a door that was stopped can still finish them.

use std::{
    collections::BTreeMap,
    fs::{self, File},
    io::{Read, Seek, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use solana_sdk::pubkey::Pubkey;

use crate::output::{Format, Record};

/// Room for the ids of over 10,000 passes.
const MAX_FILE_BYTES: u64 = 1 << 20;

/// Admissions' ids, by their pass's address.
type Ids = BTreeMap<String, u32>;

pub struct Unfinished {
    ids: Ids,
    /// `None` if the ids last only as long as this process.
    store: Option<Store>,
    format: Format,
}

/// The file of ids. It is locked, since two doors that shared an id would both say "admit" for one seat.
struct Store {
    path: PathBuf,
    file: File,
}

impl Unfinished {
    /// Opens the ids beside a door's file. A door that cannot keep them warns in this `format`, and works all the
    /// same.
    pub fn beside(door_file: &Path, format: Format) -> Self {
        let mut unfinished = Self { ids: Ids::new(), store: None, format };
        match Store::open(door_file) {
            Ok((store, ids)) => (unfinished.store, unfinished.ids) = (Some(store), ids),
            Err(error) => unfinished.go_on_without_store(&error),
        }
        unfinished
    }

    pub fn id_of(&self, pass: &Pubkey) -> Option<u32> {
        self.ids.get(&pass.to_string()).copied()
    }

    /// The id for this pass's admission, which is the same for every try.
    pub fn begin(&mut self, pass: Pubkey) -> u32 {
        let id = *self.ids.entry(pass.to_string()).or_insert_with(rand::random);
        self.save();
        id
    }

    pub fn finish(&mut self, pass: &Pubkey) {
        self.ids.remove(&pass.to_string());
        self.save();
    }

    fn save(&mut self) {
        if let Some(Err(error)) = self.store.as_mut().map(|store| store.write(&self.ids)) {
            self.go_on_without_store(&error);
        }
    }

    fn go_on_without_store(&mut self, cause: &anyhow::Error) {
        self.store = None;
        let message = format!(
            "unfinished admissions cannot be kept beside the door's file ({cause:#}). If this command is stopped while \
             it checks a pass, that pass may then be called already admitted"
        );
        let warning = Record::new().with("message", message).with("name", "UnfinishedNotKept");
        self.format.print_aside(&Record::new().with("warning", warning));
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        if let Some(store) = self.store.as_ref().filter(|_| self.ids.is_empty()) {
            // An empty file that stays does no harm.
            let _ = fs::remove_file(&store.path);
        }
    }
}

impl Store {
    fn open(door_file: &Path) -> Result<(Self, Ids)> {
        ensure!(door_file.is_file(), "it is not a regular file");
        let mut path = door_file.canonicalize()?;
        path.as_mut_os_string().push(".unfinished");
        let file = File::options().read(true).write(true).create(true).truncate(false).open(&path)?;
        file.try_lock().context("another `door scan` may be using it")?;
        let mut bytes = Vec::new();
        (&file).take(MAX_FILE_BYTES).read_to_end(&mut bytes)?;
        // Only the first value counts: a write that was cut off may have left the end of a longer one after it.
        let ids = serde_json::Deserializer::from_slice(&bytes).into_iter().next().transpose();
        let ids = ids.ok().with_context(|| format!("{} is damaged", path.display()))?;
        Ok((Self { path, file }, ids.unwrap_or_default()))
    }

    fn write(&mut self, ids: &Ids) -> Result<()> {
        let bytes = serde_json::to_vec(ids)?;
        self.file.rewind()?;
        self.file.write_all(&bytes)?;
        self.file.set_len(bytes.len() as u64)?;
        Ok(self.file.sync_data()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_outlasts_its_door_and_is_never_shared_with_another() {
        let folder = tempfile::tempdir().unwrap();
        let (door, kept) = (folder.path().join("north.txt"), folder.path().join("north.txt.unfinished"));
        fs::write(&door, "").unwrap();
        let (open, pass) = (|| Unfinished::beside(&door, Format::Text), Pubkey::new_unique());

        let mut first = open();
        let id = first.begin(pass);
        assert_eq!([first.begin(pass) == id, open().id_of(&pass).is_none()], [true; 2]);
        drop(first);
        let mut second = open();
        assert_eq!(second.id_of(&pass), Some(id));
        second.finish(&pass);
        drop(second);
        assert!(!kept.exists());

        fs::write(&kept, "someone's notes").unwrap();
        let mut third = open();
        assert_eq!(Some(third.begin(pass)), third.id_of(&pass));
        drop(third);
        assert_eq!(fs::read_to_string(&kept).unwrap(), "someone's notes");
    }
}
