//! Models on the Hugging Face Hub, and the cache that its own clients keep them in.
//!
//! Only the names of a model's files are ever sent.

use std::env;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use ureq::Agent;
use ureq::tls::{RootCerts, TlsConfig};

use crate::config::Config;
use crate::{CONFIG, Error, TOKENIZER, WEIGHTS};

/// The default model for English, at the revision that was measured.
pub const ENGLISH: &str = "HuggingFaceTB/SmolLM2-135M@93efa2f097d58c2a74874c7e644dbc9b0cee75a2";
/// The same for other languages.
pub const MULTILINGUAL: &str =
    "FacebookAI/xlm-roberta-base@e73636d4f797dec63c3081bb6ed5c7b0bb3f2089";

/// The largest comes last, since the first may show that it is of no use.
const FILES: [&str; 3] = [CONFIG, TOKENIZER, WEIGHTS];

/// How a download is going.
#[derive(Clone, Copy, Debug)]
pub struct Transfer {
    /// The file that is being fetched.
    pub file: &'static str,
    /// The bytes of it that have arrived.
    pub arrived: u64,
    /// Its size.
    pub size: u64,
}

/// One revision of a model on the hub.
#[derive(Clone, Debug)]
pub struct Repository {
    name: String,
    revision: String,
}

/// Where the hub is, and where its models are kept.
#[derive(Clone, Debug)]
pub struct Hub {
    /// Its address, unless nothing may be fetched.
    pub(crate) endpoint: Option<String>,
    pub(crate) cache: PathBuf,
}

fn is_commit(revision: &str) -> bool {
    revision.len() == 40 && revision.bytes().all(|byte| byte.is_ascii_hexdigit())
}

impl Repository {
    /// Reads `name`, `owner/name` or `owner/name@revision`.
    pub fn parse(text: &str) -> Option<Repository> {
        let (name, revision) = text.split_once('@').unwrap_or((text, "main"));
        let is_plain = |part: &str| {
            part.starts_with(|c: char| c.is_ascii_alphanumeric())
                && part.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
        };
        let is_valid = name.splitn(2, '/').all(is_plain) && is_plain(revision);
        is_valid.then(|| Repository { name: name.into(), revision: revision.into() })
    }
}

impl Hub {
    /// The hub and the cache that the usual environment variables name.
    pub fn from_env() -> Hub {
        let path = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let caches = path("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
        let home =
            path("HF_HOME").unwrap_or_else(|| caches.unwrap_or_default().join("huggingface"));
        let offline = env::var("HF_HUB_OFFLINE").unwrap_or_default().to_lowercase();
        let endpoint = env::var("HF_ENDPOINT").unwrap_or_else(|_| "https://huggingface.co".into());
        Hub {
            endpoint: (!["1", "on", "true", "yes"].contains(&&*offline)).then_some(endpoint),
            cache: path("HF_HUB_CACHE").unwrap_or_else(|| home.join("hub")),
        }
    }

    fn folder(&self, repository: &Repository) -> PathBuf {
        self.cache.join(format!("models--{}", repository.name.replace('/', "--")))
    }

    /// The commit that a revision stood for when it was first fetched.
    fn commit(&self, repository: &Repository) -> Option<String> {
        let recorded =
            fs::read_to_string(self.folder(repository).join("refs").join(&repository.revision));
        let commit = recorded.as_deref().map_or(&*repository.revision, str::trim);
        is_commit(commit).then(|| commit.to_owned())
    }

    /// The folder in the cache that has a model, if it has all its files.
    pub fn cached(&self, repository: &Repository) -> Option<PathBuf> {
        let snapshot = self.folder(repository).join("snapshots").join(self.commit(repository)?);
        FILES.iter().all(|file| snapshot.join(file).is_file()).then_some(snapshot)
    }

    /// Fetches the files of a model that the cache lacks. Each appears there whole or not at all.
    pub fn fetch(&self, repository: &Repository, report: &dyn Fn(Transfer)) -> Result<(), Error> {
        let (agent, Repository { name, revision }) = (agent(), repository);
        let address = |revision: &str, file: &str| match &self.endpoint {
            Some(hub) => {
                Ok(format!("{}/{name}/resolve/{revision}/{file}", hub.trim_end_matches('/')))
            }
            None => Err(Error {
                io: Some(io::ErrorKind::NotFound),
                message: format!("{name} is not in the cache, and HF_HUB_OFFLINE is set"),
            }),
        };
        let (folder, known) = (self.folder(repository), self.commit(repository));
        let commit = match &known {
            Some(commit) => commit.clone(),
            None => resolve(&agent, &address(revision, CONFIG)?)?,
        };
        let snapshot = folder.join("snapshots").join(&commit);
        for file in FILES {
            let path = snapshot.join(file);
            if !path.is_file() {
                let report = |arrived, size| report(Transfer { file, arrived, size });
                download(&agent, &address(&commit, file)?, &path, report)?;
            }
            Config::read(&snapshot.join(CONFIG))?;
        }
        if known.is_none() {
            let path = folder.join("refs").join(revision);
            write(&path, |file| file.write_all(commit.as_bytes())).map_err(Error::io(&path))?;
        }
        Ok(())
    }
}

/// A client that trusts the certificates that the system does, and heeds its proxy.
#[allow(
    deprecated,
    reason = "public files need no post-quantum keys, and `ring` is quick to build"
)]
fn agent() -> Agent {
    const PATIENCE: Option<Duration> = Some(Duration::from_secs(60));
    let tls = TlsConfig::builder()
        .root_certs(RootCerts::PlatformVerifier)
        .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
    let config = Agent::config_builder()
        .tls_config(tls.build())
        .user_agent(concat!("motjuste/", env!("CARGO_PKG_VERSION")))
        .timeout_connect(PATIENCE)
        .timeout_per_read(PATIENCE);
    config.build().into()
}

fn failure(address: &str, cause: ureq::Error) -> Error {
    let (kind, cause) = match cause {
        ureq::Error::StatusCode(status @ (401 | 403 | 404)) => {
            (io::ErrorKind::NotFound, format!("the hub has no such public file (status {status})"))
        }
        ureq::Error::Io(cause) => (cause.kind(), cause.to_string()),
        cause => (io::ErrorKind::Other, cause.to_string()),
    };
    Error { io: Some(kind), message: format!("cannot download {address}: {cause}") }
}

/// The commit that the file at an address belongs to.
fn resolve(agent: &Agent, address: &str) -> Result<String, Error> {
    let response = agent.head(address).call().map_err(|cause| failure(address, cause))?;
    let commit = response.headers().get("x-repo-commit").and_then(|commit| commit.to_str().ok());
    let commit = commit.filter(|commit| is_commit(commit)).map(str::to_owned);
    commit.ok_or_else(|| failure(address, io::Error::other("the reply names no commit").into()))
}

fn write(path: &Path, write: impl FnOnce(&mut fs::File) -> io::Result<()>) -> io::Result<()> {
    path.parent().into_iter().try_for_each(fs::create_dir_all)?;
    igtree::store::replace(path, write)
}

fn download(
    agent: &Agent,
    address: &str,
    path: &Path,
    report: impl Fn(u64, u64),
) -> Result<(), Error> {
    let body = agent.get(address).call().map_err(|cause| failure(address, cause))?.into_body();
    let (size, mut body) = (body.content_length().unwrap_or(0), body.into_reader());
    let written = write(path, |file| {
        let mut arrived = 0;
        loop {
            report(arrived, size);
            match io::copy(&mut (&mut body).take(1 << 20), file)? {
                0 => return Ok(()),
                more => arrived += more,
            }
        }
    });
    written.map_err(|cause| failure(&format!("{address} to {}", path.display()), cause.into()))
}
