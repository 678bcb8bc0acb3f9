//! Replacing a user's file with all else about it kept, or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// Replaces a file in one step, unless something else has changed it since it held `old`.
pub fn replace(path: &Path, old: &[u8], new: &[u8]) -> Result<()> {
    let metadata = fs::metadata(path)?;
    ensure!(!metadata.permissions().readonly(), "it is read-only, so it is left as it was");
    // To rename over a file takes no right to the file itself.
    let file = File::options()
        .write(true)
        .open(path)
        .context("it may not be written, so it is left as it was")?;
    #[cfg(unix)]
    ensure!(
        std::os::unix::fs::MetadataExt::nlink(&metadata) <= 1,
        "it has other hard links, which a new file would lose, so it is left as it was"
    );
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
    if is_created || !metadata.is_file() {
        return Ok(replaced?);
    }
    let target = path.canonicalize()?;
    let folder = target.parent().unwrap_or(&target).display();
    replaced
        .with_context(|| format!("its folder {folder} cannot be written, so it is left as it was"))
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
