//! A progress bar for each stage of long work. Without a terminal, each stage gets a line.

use std::sync::Mutex;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use motjuste::Progress;

use crate::cli::output;

const STEPS: u64 = 1000;

#[derive(Default)]
pub struct Stages(Mutex<Option<ProgressBar>>);

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are valid").progress_chars("=> ")
}

impl Stages {
    pub fn report(&self, progress: Progress) {
        let mut bar = self.0.lock().expect("no report panics");
        match (progress, &*bar) {
            (Progress::Stage(name), before) => {
                before.iter().for_each(|bar| {
                    bar.set_style(style("{msg:34} [{bar:30}] {elapsed:>4}"));
                    bar.finish();
                    if !bar.is_hidden() {
                        output::note("");
                    }
                });
                let new = ProgressBar::new(STEPS)
                    .with_style(style("{msg:34} [{bar:30}] {elapsed:>4} {spinner}"))
                    .with_message(output::visible(name));
                if new.is_hidden() {
                    output::note(format_args!("{}...", output::visible(name)));
                }
                new.enable_steady_tick(Duration::from_millis(120));
                *bar = Some(new);
            }
            (Progress::Share(share), Some(bar)) => bar.set_position((share * STEPS as f64) as u64),
            (Progress::Warning(message), Some(bar)) => bar.suspend(|| output::warning(message)),
            (Progress::Warning(message), None) => output::warning(message),
            (Progress::Note(message), Some(bar)) => bar.suspend(|| output::note(message)),
            _ => {}
        }
    }

    pub fn begin(&self, name: &str) {
        self.report(Progress::Stage(name));
    }

    pub fn advance(&self, share: f64) {
        self.report(Progress::Share(share));
    }

    /// Takes the present bar off the screen, so that results can be printed.
    pub fn clear(&self) {
        self.0
            .lock()
            .expect("no report panics")
            .take()
            .iter()
            .for_each(ProgressBar::finish_and_clear);
    }
}

impl Drop for Stages {
    fn drop(&mut self) {
        self.clear();
    }
}
