//! What both protocols share: the models, the limits, and the way that work gets its turn.

use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, Bytes, HttpBody};
use axum::http::StatusCode;
use http_body_util::{BodyExt, LengthLimitError, Limited};
use motjuste::{Checker, Config, Kind, Model, Models, SecondOpinion};
use tokio::sync::Semaphore;

/// Why a request gets no answer. Each protocol has its own way to say it.
pub struct Refusal(pub StatusCode, pub String);

impl Refusal {
    pub fn bad(message: impl ToString) -> Refusal {
        Refusal(StatusCode::BAD_REQUEST, message.to_string())
    }
}

/// A model's language tag. One that was told none is undetermined.
pub fn tag(model: &Model) -> &str {
    model.language().unwrap_or("und")
}

/// A line for one kind of work. Predictions have their own, so that they never wait for a long
/// check.
pub struct Queue {
    places: Arc<Semaphore>,
    turns: Arc<Semaphore>,
}

impl Queue {
    fn new(places: usize) -> Queue {
        Queue {
            places: Arc::new(Semaphore::new(places)),
            turns: Arc::new(Semaphore::new(2 * rayon::current_num_threads())),
        }
    }

    /// Runs `work` off the threads that serve connections. It keeps its place even if its client
    /// leaves.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        let busy = || {
            Refusal(
                StatusCode::SERVICE_UNAVAILABLE,
                "the server is too busy; try again shortly".into(),
            )
        };
        let place = self.places.clone().try_acquire_owned().map_err(|_| busy())?;
        let turn = self.turns.clone().acquire_owned().await.map_err(|_| busy())?;
        let done = tokio::task::spawn_blocking(move || {
            let _held = (place, turn);
            work()
        });
        done.await.map_err(|_| {
            Refusal(StatusCode::INTERNAL_SERVER_ERROR, "the request could not be answered".into())
        })?
    }
}

pub struct Service {
    pub models: Models,
    pub checks: Queue,
    pub predictions: Queue,
    pub max_body: usize,
    pub config: Config,
    pub opinion: Option<SecondOpinion>,
    pub speller_rule: bool,
    timeout: Duration,
}

impl Service {
    pub fn new(models: Models, max_body: usize, timeout: Duration, max_pending: usize) -> Service {
        Service {
            models,
            checks: Queue::new(max_pending),
            predictions: Queue::new(max_pending),
            max_body,
            config: Config::default(),
            opinion: None,
            speller_rule: false,
            timeout,
        }
    }

    /// A checker with the project's exceptions. The kinds and the sensitivity are a request's own.
    pub fn checker<'a>(&self, model: &'a Model) -> Checker<'a> {
        let checker = model.checker().config(&self.config).kinds(Kind::ALL.iter().copied());
        self.opinion.iter().fold(checker, Checker::second_opinion)
    }

    pub fn too_large(&self) -> Refusal {
        Refusal(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("the request is over the limit of {} bytes", self.max_body),
        )
    }

    /// Reads a body. One that says that it is too large is refused unread.
    pub async fn read(&self, body: Body) -> Result<Bytes, Refusal> {
        if body.size_hint().lower() > self.max_body as u64 {
            return Err(self.too_large());
        }
        match tokio::time::timeout(self.timeout, Limited::new(body, self.max_body).collect()).await
        {
            Ok(Ok(body)) => Ok(body.to_bytes()),
            Ok(Err(error)) if error.is::<LengthLimitError>() => Err(self.too_large()),
            Ok(Err(_)) => Err(Refusal::bad("the body breaks off")),
            Err(_) => {
                Err(Refusal(StatusCode::REQUEST_TIMEOUT, "the body was too slow to arrive".into()))
            }
        }
    }

    /// The model for a language tag, or without one the model that knows `text` best.
    pub fn model(&self, language: Option<&str>, text: &str) -> Result<&Model, Refusal> {
        match language.filter(|language| !language.eq_ignore_ascii_case("auto")) {
            Some(language) => self.models.for_language(language).map_err(Refusal::bad),
            None => Ok(self.models.for_text(text)),
        }
    }
}
