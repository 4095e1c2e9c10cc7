//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::base::error::{Error, Result};

/// Keeps a name that is made from a long seed within what file systems allow.
const MAX_STEM_LETTERS: usize = 60;

/// What to do about a file that is already there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Replace,
    /// Leave it, and fail.
    Keep,
}

/// Writes beside `path` and then renames, so that a full disk or a kill leaves an old file intact.
/// Missing folders are made.
pub fn save(path: &Path, bytes: &[u8], existing: Existing) -> Result<()> {
    write(path, bytes, existing).map_err(|error| {
        if error.kind() == io::ErrorKind::AlreadyExists && path.exists() {
            Error::input(format!("{} already exists", path.display()))
        } else {
            Error::input(format!("cannot write {}: {error}", path.display()))
        }
    })
}

fn write(path: &Path, bytes: &[u8], existing: Existing) -> io::Result<()> {
    let replaced = match existing {
        Existing::Replace => fs::metadata(path).ok(),
        Existing::Keep => None,
    };
    if let Some(replaced) = &replaced {
        // A device or a pipe must be written to, not replaced.
        if !replaced.is_file() {
            return fs::write(path, bytes);
        }
        // Renaming would succeed in spite of this.
        if replaced.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
    }

    // A symbolic link is followed, so that its target is replaced and the link stays.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut temporary = create_temporary_beside(&path)?;
    temporary.write_all(bytes)?;
    if let Some(replaced) = replaced {
        temporary.as_file().set_permissions(replaced.permissions())?;
        // The new bytes must be on the disk before the old ones are given up.
        temporary.as_file().sync_all()?;
    }
    match existing {
        Existing::Replace => temporary.persist(&path)?,
        Existing::Keep => temporary.persist_noclobber(&path)?,
    };
    Ok(())
}

fn create_temporary_beside(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened as any new file is, so that it gets the usual permissions rather than private ones.
    tempfile::Builder::new().prefix(".mossgate").make_in(folder, |path| fs::File::create_new(path))
}

/// The start of `text`, with a hyphen for all that could be awkward in a file name.
pub fn file_stem(text: &str) -> String {
    text.chars()
        .take(MAX_STEM_LETTERS)
        .map(|letter| if letter.is_alphanumeric() || letter == '_' { letter } else { '-' })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_replaced_only_when_asked_and_nothing_is_left_beside_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/a.toml");
        save(&path, b"one", Existing::Keep).unwrap();

        let refusal = save(&path, b"two", Existing::Keep).unwrap_err();
        assert!(refusal.message().ends_with("already exists"));
        assert_eq!(fs::read(&path).unwrap(), b"one");

        save(&path, b"two", Existing::Replace).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"two");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }
}
