//! [`Project`], which holds all that a project's documents are checked with.

use std::path::Path;

use super::git;
use crate::{Baseline, Checker, Config, Error, FileInfo, Markup, Model, Models, SecondOpinion};

/// A configuration with its loaded models, baseline and second opinion. The command, the servers and
/// Python all check through one. [`Projects`](crate::Projects) finds the one for each folder.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Project {
    /// Its configuration.
    pub config: Config,
    /// Its models, with the text that the configuration has them learn.
    pub models: Models,
    /// The findings that are not to be reported.
    pub baseline: Option<Baseline>,
    /// The pretrained model that judges the doubtful places.
    pub opinion: Option<SecondOpinion>,
}

impl Project {
    /// Has some models learn the text that a configuration names, and opens its baseline. It opens no
    /// second opinion.
    pub fn new(config: Config, models: &Models) -> Result<Project, Error> {
        let baseline = config.baseline().map(Baseline::open).transpose()?;
        let models = models.learn_in(config.learn(), config.encoding())?;
        Ok(Project { models, baseline, opinion: None, config })
    }

    /// A checker with these settings for a document, which has the model for its language. It reads
    /// the text as `markup`, or else as its `file` says.
    pub fn checker(
        &self,
        text: &str,
        file: Option<&FileInfo>,
        markup: Option<Markup>,
    ) -> Checker<'_> {
        let read_as = markup.or(file.map(|file| file.markup(text))).unwrap_or_default();
        let mut checker = self.checker_of(self.models.for_document(text, read_as));
        if let Some(file) = file.filter(|_| read_as == Markup::Commit) {
            checker.comment_marker =
                git::comment_marker(file.path().parent().unwrap_or(Path::new(".")));
        }
        markup.into_iter().fold(file.into_iter().fold(checker, Checker::file), Checker::markup)
    }

    /// A checker with these settings and a model of your choice.
    pub fn checker_of<'a>(&self, model: &'a Model) -> Checker<'a> {
        let checker = self.baseline.iter().fold(model.checker(), Checker::baseline);
        self.opinion.iter().fold(checker.config(&self.config), Checker::second_opinion)
    }
}
