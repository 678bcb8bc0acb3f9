//! The compiled part of `History`.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct History(pub(crate) motjuste::History);

#[wasm_bindgen]
impl History {
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str) -> Result<History, JsError> {
        Ok(History(motjuste::History::from_text(text)?))
    }

    /// Another handle to the same history, for a call that consumes one.
    pub fn share(&self) -> History {
        History(self.0.clone())
    }

    pub fn remember(&self, text: &str) -> Result<(), JsError> {
        Ok(self.0.remember(text)?)
    }

    pub fn forget(&self, phrase: &str) -> Result<usize, JsError> {
        Ok(self.0.forget(phrase)?)
    }

    pub fn block(&self, word: &str) -> Result<(), JsError> {
        Ok(self.0.block(word)?)
    }

    pub fn unblock(&self, word: &str) -> Result<(), JsError> {
        Ok(self.0.unblock(word)?)
    }

    pub fn texts(&self) -> Result<Vec<String>, JsError> {
        Ok(self.0.texts()?)
    }

    pub fn blocked(&self) -> Result<Vec<String>, JsError> {
        Ok(self.0.blocked()?)
    }

    pub fn text(&self) -> Result<String, JsError> {
        Ok(self.0.to_text()?)
    }
}
