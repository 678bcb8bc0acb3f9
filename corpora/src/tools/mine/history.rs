//! The revisions of each page of a wiki, or of each document of a git repository.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::read::dump::{self, Item};
use crate::read::{Input, MAX_DOCUMENT, wikitext};
use crate::{Cause, Decoded, Encoding, Markup, Prose};

/// Takes the prose of each revision of a page, oldest first, and then `None`.
type Take<'a> = dyn FnMut(Option<&str>) -> Result<(), Cause> + 'a;

pub(super) fn read(path: &Path, encoding: Option<Encoding>, take: &mut Take) -> Result<(), Cause> {
    if path.is_dir() {
        return read_repository(path, encoding, take);
    }
    let mut input = Input::open(path, encoding)?;
    if !dump::is_dump(&String::from_utf8_lossy(input.fill_buf()?)) {
        return Err(Cause::Other("this is neither a MediaWiki dump nor a git repository".into()));
    }
    dump::for_each_item(&mut input, |item| match item {
        Item::Revision(text, namespaces) => take(Some(&wikitext::strip(text, namespaces))),
        Item::EndOfPage => take(None),
    })
}

fn git(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).args(arguments.split(' '));
    command
}

/// The blobs of each document on the current branch, oldest first.
fn blobs_by_path(folder: &Path) -> Result<BTreeMap<String, Vec<String>>, Cause> {
    const LOG: &str = "log --reverse --first-parent -m --raw --no-abbrev --no-renames \
        --no-show-signature --format= -z -- .";
    let log = git(folder, LOG).output();
    let log = log.map_err(|error| Cause::Other(format!("git cannot be run: {error}")))?;
    if !log.status.success() {
        let message = String::from_utf8_lossy(&log.stderr);
        let reason = message.lines().next().unwrap_or("");
        return Err(Cause::Other(format!("git cannot read a history here: {reason}")));
    }
    let log = String::from_utf8_lossy(&log.stdout);
    let (mut fields, mut blobs) = (log.split('\0'), BTreeMap::<String, Vec<String>>::new());
    while let (Some(change), Some(path)) = (fields.next(), fields.next()) {
        let is_document = Markup::of(path).is_some() || Path::new(path).extension().is_none();
        if is_document
            && let [_, "100644" | "100755", _, blob, _] = change.split(' ').collect::<Vec<_>>()[..]
        {
            blobs.entry(path.to_owned()).or_default().push(blob.to_owned());
        }
    }
    Ok(blobs)
}

/// Reads one reply of `git cat-file --batch`. A blob that is too large for a document is empty.
fn read_blob(replies: &mut impl BufRead, path: &str) -> Result<Vec<u8>, Cause> {
    let (mut header, mut bytes) = (String::new(), Vec::new());
    replies.read_line(&mut header)?;
    let size = header.split_whitespace().nth(2).and_then(|size| size.parse::<u64>().ok());
    let size = size.ok_or_else(|| Cause::Other(format!("git has lost a revision of {path}")))?;
    // A line break follows the blob.
    let mut reply = replies.take(size + 1);
    if size <= MAX_DOCUMENT as u64 {
        reply.by_ref().take(size).read_to_end(&mut bytes)?;
    }
    std::io::copy(&mut reply, &mut std::io::sink())?;
    Ok(bytes)
}

fn read_repository(
    folder: &Path,
    encoding: Option<Encoding>,
    take: &mut Take,
) -> Result<(), Cause> {
    let blobs = blobs_by_path(folder)?;
    let mut child =
        git(folder, "cat-file --batch").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut requests = child.stdin.take().expect("its input is piped");
    let mut replies = BufReader::new(child.stdout.take().expect("its output is piped"));
    let result = blobs.iter().try_for_each(|(path, blobs)| {
        let markup = Markup::of(path).unwrap_or_default();
        for blob in blobs {
            writeln!(requests, "{blob}")?;
            // A revision that is not text has no corrections to teach.
            if let Ok(source) = Decoded::new(&read_blob(&mut replies, path)?, encoding)
                && let Ok(prose) = Prose::new(&source.text, markup)
            {
                take(Some(prose.text()))?;
            }
        }
        take(None)
    });
    drop((requests, replies));
    child.wait()?;
    result
}
