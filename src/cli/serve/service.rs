//! What both protocols share: the models, the limits, and the way that work gets its turn.

use std::sync::{Arc, Weak};
use std::time::Duration;

use axum::body::{Body, Bytes, HttpBody};
use axum::http::{HeaderValue, StatusCode};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use motjuste::{Cache, Checker, History, Kind, Model, Project, Report};
use tokio::sync::Semaphore;

use super::client::TICK;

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

/// Tells work whether its client still waits for it.
pub struct Waiting(Weak<()>);

impl Waiting {
    fn has_left(&self) -> bool {
        self.0.strong_count() == 0
    }
}

/// A queue for one kind of work. Predictions have their own, so that they never wait for a long
/// check.
pub struct Queue {
    places: Arc<Semaphore>,
    /// Work holds a turn while its client waits, and a thread until it ends. There are more threads, so
    /// that work which cannot be stopped at once keeps no client waiting.
    turns: Arc<Semaphore>,
    threads: Arc<Semaphore>,
}

impl Queue {
    fn new(places: usize) -> Queue {
        let cores = rayon::current_num_threads();
        let [places, turns, threads] =
            [places, 2 * cores, 4 * cores].map(|permits| Arc::new(Semaphore::new(permits)));
        Queue { places, turns, threads }
    }

    /// Runs `work` off the threads that serve connections. If its client leaves first, it never starts.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Waiting) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        let busy = || {
            Refusal(
                StatusCode::SERVICE_UNAVAILABLE,
                "the server is too busy; try again shortly".into(),
            )
        };
        let _place = self.places.try_acquire().map_err(|_| busy())?;
        let turn = self.turns.clone().acquire_owned().await.map_err(|_| busy())?;
        let thread = self.threads.clone().acquire_owned().await.map_err(|_| busy())?;
        let client = Arc::new(());
        let [told, watched] = [(); 2].map(|()| Waiting(Arc::downgrade(&client)));
        let done = tokio::spawn(async move {
            let mut done = tokio::task::spawn_blocking(move || {
                let _thread = thread;
                work(&told)
            });
            // The turn outlasts its client a little, so that it does not go to another that has left too.
            let (_turn, mut had_left) = (turn, false);
            while !std::mem::replace(&mut had_left, watched.has_left()) {
                if let Ok(done) = tokio::time::timeout(5 * TICK, &mut done).await {
                    return done.ok();
                }
            }
            None
        });
        done.await.ok().flatten().ok_or_else(|| {
            Refusal(StatusCode::INTERNAL_SERVER_ERROR, "the request could not be answered".into())
        })?
    }
}

pub struct Service {
    pub project: Arc<Project>,
    pub checks: Queue,
    pub predictions: Queue,
    pub max_body: usize,
    pub speller_rule: bool,
    pub history: Option<History>,
    /// The other origins whose pages may call the API.
    pub origins: Vec<HeaderValue>,
    timeout: Duration,
}

impl Service {
    pub fn new(
        project: Arc<Project>,
        max_body: usize,
        timeout: Duration,
        max_pending: usize,
    ) -> Service {
        let [checks, predictions] = [max_pending; 2].map(Queue::new);
        let (speller_rule, history, origins) = Default::default();
        Service { project, checks, predictions, max_body, speller_rule, history, origins, timeout }
    }

    /// A checker with the project's exceptions. The kinds and the sensitivity are a request's own.
    pub fn checker<'a>(&self, model: &'a Model) -> Checker<'a> {
        self.project.checker_of(model).kinds(Kind::ALL.iter().copied())
    }

    /// Checks a text. A second opinion may take minutes, so it is asked only while the client waits.
    pub fn report(
        &self,
        checker: Checker,
        text: &str,
        client: &Waiting,
    ) -> Result<Report, Refusal> {
        if self.project.opinion.is_none() {
            return checker.report(text).map_err(Refusal::bad);
        }
        let (checker, mut cache) = (checker.defer(true), Cache::default());
        loop {
            let mut report = checker.report_cached(text, &mut cache).map_err(Refusal::bad)?;
            match report.unanswered.take() {
                Some(questions) if !client.has_left() => questions.answer(),
                _ => return Ok(report),
            }
        }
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
            Some(language) => self.project.models.for_language(language).map_err(Refusal::bad),
            None => Ok(self.project.models.for_text(text)),
        }
    }
}
