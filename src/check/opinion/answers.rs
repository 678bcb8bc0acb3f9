//! A judge with the answers that it has given, so that after an edit it reads only what is new.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard};

use corpora::Map;

use super::family::{Difference, Judge};
use super::question::Question;

/// For each suggestion of a question, how it differs from the text as written.
pub(super) type Answer = Arc<[Difference]>;

/// Between so many answers and twice as many are kept. A document of a million words needs 8,000.
const KEPT: usize = 50_000;

pub(super) struct Answers {
    pub judge: Box<dyn Judge>,
    /// The newer answers, and the older, by the hashes of their questions.
    given: Mutex<[Map<u128, Answer>; 2]>,
}

impl Answers {
    #[cfg(any(test, feature = "second-opinion"))]
    pub fn new(judge: impl Judge + 'static) -> Arc<Answers> {
        Arc::new(Answers { judge: Box::new(judge), given: Default::default() })
    }

    fn given(&self) -> MutexGuard<'_, [Map<u128, Answer>; 2]> {
        self.given.lock().expect("nothing panics while it holds the lock")
    }

    fn keep(&self, question: &Question, answer: Answer) -> Answer {
        let [newer, older] = &mut *self.given();
        if newer.len() >= KEPT {
            *older = mem::take(newer);
        }
        newer.entry(question.hash()).or_insert(answer).clone()
    }

    /// The answer to a question, if it was asked lately.
    pub fn recall(&self, question: &Question) -> Option<Answer> {
        let hash = question.hash();
        let answer = self.given().iter().find_map(|answers| answers.get(&hash).cloned())?;
        Some(self.keep(question, answer))
    }

    /// The answer to each question. The judge is asked all the new ones at once, which is faster.
    pub fn ask(&self, questions: &[Question]) -> Vec<Answer> {
        let known: Vec<_> = questions.iter().map(|one| (one, self.recall(one))).collect();
        let new = known.iter().filter(|(_, answer)| answer.is_none());
        let new: Vec<_> = new.map(|(question, _)| question.texts()).collect();
        let mut answers = self.judge.compare(&new).into_iter();
        let mut next = |question| self.keep(question, answers.next().unwrap_or_default().into());
        known
            .into_iter()
            .map(|(question, answer)| answer.unwrap_or_else(|| next(question)))
            .collect()
    }
}
