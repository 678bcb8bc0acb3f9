//! Users' files: where they are, and how to read them and write them back.

mod document;
mod paths;
mod write;

pub use self::document::Document;
pub(crate) use self::paths::resolve;
pub(super) use self::paths::{is_repository, resolve_folder};
pub(super) use self::write::create;
pub(crate) use self::write::lock;
