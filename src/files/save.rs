//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::base::error::{Error, Result};

/// What to do about a file that is already there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Replace,
    Keep,
}

/// Writes beside `path` and then renames, so that a full disk or a kill leaves an old file intact.
pub fn save(path: &Path, bytes: &[u8], existing: Existing) -> Result<()> {
    write(path, bytes, existing).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists if path.exists() => {
            Error::input(format!("{} already exists", path.display()))
        }
        _ => Error::input(format!("cannot write {}: {error}", path.display())),
    })
}

fn write(path: &Path, bytes: &[u8], existing: Existing) -> io::Result<()> {
    let old = fs::metadata(path).ok().filter(|_| existing == Existing::Replace);
    // A device or a pipe must be written to, not replaced.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened as any new file is, so that it gets the usual permissions rather than private ones.
    let mut file =
        tempfile::Builder::new().prefix(".mossgate").make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
        file.as_file().sync_all()?;
    }
    match existing {
        Existing::Replace => file.persist(&path).map(drop)?,
        Existing::Keep => file.persist_noclobber(&path).map(drop)?,
    }
    Ok(())
}

/// `text` with all that could be awkward in a file name made a hyphen.
pub fn file_stem(text: &str) -> String {
    text.chars()
        .take(60)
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
        assert!(save(&path, b"two", Existing::Keep).unwrap_err().message().ends_with("already exists"));
        assert_eq!(fs::read(&path).unwrap(), b"one");
        save(&path, b"two", Existing::Replace).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"two");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }
}
