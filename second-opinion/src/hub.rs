//! Fetching a model from the Hugging Face Hub into the cache that all of its clients share.
//!
//! No text is ever sent, only the names of a model's files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;
use std::{env, fs, io, thread};

use hf_hub::progress::{DownloadEvent, ProgressEvent, ProgressHandler};
use hf_hub::{HFClient, HFError, HFResult};
use serde::de::IgnoredAny;

use crate::config::Config;
use crate::tensors::Tensors;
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
    pub file: &'static str,
    /// How many of its bytes have arrived.
    pub arrived: u64,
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
        let is_on = |name| {
            env::var(name).is_ok_and(|is| ["1", "on", "true", "yes"].contains(&&*is.to_lowercase()))
        };
        let is_offline = is_on("HF_HUB_OFFLINE") || is_on("TRANSFORMERS_OFFLINE");
        let endpoint = env::var("HF_ENDPOINT").unwrap_or_else(|_| "https://huggingface.co".into());
        let cache = hf_hub::resolve_cache_dir();
        Hub {
            endpoint: (!is_offline).then_some(endpoint),
            cache: shellexpand::tilde(&cache.to_string_lossy()).into_owned().into(),
        }
    }

    /// The folder in the cache for a revision. It is found with no client, so with no network.
    fn snapshot(&self, Repository { name, revision }: &Repository) -> PathBuf {
        let folder = self.cache.join(format!("models--{}", name.replace('/', "--")));
        let commit = fs::read_to_string(folder.join("refs").join(revision));
        folder.join("snapshots").join(commit.as_deref().map_or(&**revision, str::trim))
    }

    /// The folder in the cache that has a model, if it has all its files.
    pub fn cached(&self, repository: &Repository) -> Option<PathBuf> {
        let snapshot = self.snapshot(repository);
        FILES.iter().all(|file| snapshot.join(file).is_file()).then_some(snapshot)
    }

    /// Fetches the files of a model that the cache lacks, or has in a damaged state.
    pub fn fetch(&self, repository: &Repository, report: &dyn Fn(Transfer)) -> Result<(), Error> {
        const ATTEMPTS: usize = 3;
        let mut repository = repository.clone();
        for file in FILES {
            let mut path = self.snapshot(&repository).join(file);
            let (mut attempts, mut problem) = (0..ATTEMPTS, String::new());
            while !is_whole(&path) {
                let failure = |kind, problem: &str| Error {
                    io: Some(kind),
                    message: format!("cannot download {file} of {}: {problem}", repository.name),
                };
                let Some(endpoint) = &self.endpoint else {
                    let problem = "HF_HUB_OFFLINE or TRANSFORMERS_OFFLINE is set";
                    return Err(failure(io::ErrorKind::NotFound, problem));
                };
                // hf-hub keeps whatever the server sent, even an error page, behind a link.
                let _ = path.canonicalize().and_then(fs::remove_file);
                let _ = fs::remove_file(&path);
                attempts.next().ok_or_else(|| failure(io::ErrorKind::Other, &problem))?;
                match self.download(endpoint, &repository, file, report) {
                    Ok(new) => (path, problem) = (new, "the reply is not that file".into()),
                    Err(HFError::Request { source, .. }) if source.is_decode() => {
                        problem = "the connection was dropped".into()
                    }
                    Err(HFError::Io(cause)) => {
                        return Err(failure(cause.kind(), &cause.to_string()));
                    }
                    Err(cause @ HFError::Request { .. }) => {
                        return Err(failure(io::ErrorKind::Other, &cause.to_string()));
                    }
                    Err(cause) => return Err(failure(io::ErrorKind::NotFound, &cause.to_string())),
                }
            }
            Config::read(&path.with_file_name(CONFIG))?;
            // All files come from one commit, even if a branch moves meanwhile.
            let commit = path.parent().and_then(Path::file_name).unwrap_or_default();
            repository.revision = commit.to_string_lossy().into_owned();
        }
        Ok(())
    }

    /// Runs hf-hub on a thread of its own, since it would wait for ever for a silent server.
    fn download(
        &self,
        endpoint: &str,
        repository: &Repository,
        file: &'static str,
        report: &dyn Fn(Transfer),
    ) -> HFResult<PathBuf> {
        let client = HFClient::builder().endpoint(endpoint).cache_dir(&self.cache);
        let (Repository { name, revision }, (sender, news)) = (repository.clone(), mpsc::channel());
        thread::spawn(move || {
            let (owner, name) = hf_hub::split_id(&name);
            let path = client.build_sync().and_then(|client| {
                let (model, progress) = (client.model(owner, name), Relay(sender.clone()));
                model.download_file().filename(file).revision(revision).progress(progress).send()
            });
            sender.send(News::Done(path)).ok();
        });
        let seconds = env::var("HF_HUB_DOWNLOAD_TIMEOUT").ok().and_then(|text| text.parse().ok());
        let mut size = 0;
        loop {
            let news = news.recv_timeout(Duration::from_secs(seconds.unwrap_or(60)));
            match news.map_err(|_| io::Error::from(io::ErrorKind::TimedOut))? {
                News::Size(bytes) => {
                    size = bytes;
                    report(Transfer { file, arrived: 0, size });
                }
                News::Arrived(0) => {}
                News::Arrived(arrived) => report(Transfer { file, arrived, size }),
                News::Done(path) => return path,
            }
        }
    }
}

/// Whether one of a model's files is there, and is what its name says.
fn is_whole(path: &Path) -> bool {
    if path.ends_with(WEIGHTS) {
        return Tensors::open(path).is_ok();
    }
    let key = if path.ends_with(CONFIG) { "model_type" } else { "model" };
    serde_json::from_slice::<HashMap<String, IgnoredAny>>(&fs::read(path).unwrap_or_default())
        .is_ok_and(|keys| keys.contains_key(key))
}

/// What the thread that downloads tells the one that waits.
enum News {
    Size(u64),
    Arrived(u64),
    Done(HFResult<PathBuf>),
}

struct Relay(Sender<News>);

impl ProgressHandler for Relay {
    fn on_progress(&self, event: &ProgressEvent) {
        let ProgressEvent::Download(event) = event else { return };
        let _ = self.0.send(match event {
            DownloadEvent::Start { total_bytes, .. } => News::Size(*total_bytes),
            DownloadEvent::AggregateProgress { bytes_completed, .. } => {
                News::Arrived(*bytes_completed)
            }
            DownloadEvent::Progress { files } => {
                News::Arrived(files.iter().map(|file| file.bytes_completed).sum())
            }
            DownloadEvent::Complete => return,
        });
    }
}
