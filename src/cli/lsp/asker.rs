//! Asking a second opinion in the background.

use std::io;
use std::sync::Arc;

use motjuste::Unanswered;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::uri::Uri;

/// Has one document's questions answered at a time.
#[derive(Default)]
pub struct Asker {
    /// A thread of its own, since checks would otherwise queue behind its arithmetic.
    pool: Option<ThreadPool>,
    /// The document that it works for. The work holds a clone until it ends.
    document: Option<Arc<Uri>>,
}

impl Asker {
    pub fn is_busy(&self) -> bool {
        self.document.is_some()
    }

    pub fn start(&mut self, document: Uri, questions: Unanswered) -> io::Result<()> {
        let pool = match &mut self.pool {
            Some(pool) => pool,
            none => none
                .insert(ThreadPoolBuilder::new().num_threads(1).build().map_err(io::Error::other)?),
        };
        let held = self.document.insert(Arc::new(document)).clone();
        pool.spawn(move || {
            questions.answer();
            drop(held);
        });
        Ok(())
    }

    /// The document that has new answers, once the work has ended.
    pub fn finished(&mut self) -> Option<Arc<Uri>> {
        self.document.take_if(|document| Arc::strong_count(document) == 1)
    }
}
