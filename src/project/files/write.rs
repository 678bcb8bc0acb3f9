//! Replacing a user's file with all else about it kept, or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::paths::resolve;
use crate::Error;

/// Writes a file of motjuste's own in one step.
pub(crate) fn create(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let written = igtree::store::replace(path, |file| file.write_all(bytes));
    written.map_err(|error| Error::of_io(error).in_file(path))
}

/// Replaces a file in one step, unless something else has changed it since it held `old`.
pub(super) fn replace(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let left = |kind, why: &str| io::Error::new(kind, format!("{why}, so it is left as it was"));
    let metadata = fs::metadata(path)?;
    if metadata.permissions().readonly() {
        return Err(left(ErrorKind::PermissionDenied, "it is read-only"));
    }
    // To rename over a file takes no right to the file itself.
    let file = File::options().write(true).open(path);
    let file = file.map_err(|error| left(error.kind(), "it may not be written"))?;
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(&metadata) > 1 {
        return Err(left(ErrorKind::Other, "it has other hard links, which a new file would lose"));
    }
    let mut is_created = false;
    let replaced = igtree::store::replace(path, |successor| {
        is_created = true;
        successor.write_all(new)?;
        inherit(successor, &file)?;
        successor.sync_all()?;
        if fs::read(path)? == old {
            Ok(())
        } else {
            Err(io::Error::other("it changed while it was checked, so it is left as it is"))
        }
    });
    match replaced {
        Err(error) if !is_created && metadata.is_file() => {
            let target = path.canonicalize()?;
            let folder = target.parent().unwrap_or(&target).display();
            Err(left(error.kind(), &format!("its folder {folder} cannot be written ({error})")))
        }
        replaced => replaced,
    }
}

/// Makes every other process that asks for the same file wait, until the result is dropped.
///
/// A lock on the file itself would be lost when it is replaced. Where no lock is to be had,
/// [`replace`] still refuses a file that has changed.
pub(crate) fn lock(path: &Path) -> Option<File> {
    let lock = match cfg!(unix) {
        true => File::open(path.canonicalize().unwrap_or_else(|_| resolve(path)).parent()?),
        false => File::create(std::env::temp_dir().join("motjuste.lock")),
    };
    lock.ok().filter(|lock| lock.lock().is_ok())
}

/// Hands on the extended attributes, and makes sure of the owner.
#[cfg(unix)]
fn inherit(successor: &File, file: &File) -> io::Result<()> {
    use std::os::unix::fs::MetadataExt;
    use xattr::FileExt;

    let lost = |what: String| {
        io::Error::other(format!("a new file cannot have its {what}, so it is left as it was"))
    };
    let (old, new) = (file.metadata()?, successor.metadata()?);
    if (old.uid(), old.gid()) != (new.uid(), new.gid()) {
        return Err(lost("owner and group".into()));
    }
    // A file system without attributes fails to list them.
    for name in file.list_xattr().into_iter().flatten() {
        let value = file.get_xattr(&name)?.unwrap_or_default();
        if successor.get_xattr(&name)?.as_ref() != Some(&value) {
            successor
                .set_xattr(&name, &value)
                .map_err(|_| lost(format!("attribute {}", name.display())))?;
        }
    }
    // Writing takes away the right to run as the owner.
    successor.set_permissions(old.permissions())
}

#[cfg(not(unix))]
fn inherit(_: &File, _: &File) -> io::Result<()> {
    Ok(())
}
