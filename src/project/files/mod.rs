//! Users' files: what each one is, and how to read it and write it back.

mod attributes;
mod document;
mod header;
mod info;
mod origin;
mod paths;
mod write;

pub use self::document::Document;
pub(crate) use self::header::generated_parts;
pub use self::info::FileInfo;
pub use self::origin::Origin;
pub(crate) use self::paths::{is_repository, resolve};
pub(crate) use self::write::{create, lock};
