//! The editor's folders, and the project of each document.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use motjuste::{Overrides, Project, Projects};

use super::transport;
use super::uri::Uri;
use crate::cli::args::OpinionArg;
use crate::cli::output;

pub struct Workspace {
    projects: Projects<'static>,
    no_config: bool,
    /// A document that has no folder is taken to be in the first of these.
    pub roots: Vec<PathBuf>,
}

impl Workspace {
    pub fn new(models: Vec<PathBuf>, opinion: OpinionArg, no_config: bool) -> Workspace {
        let overrides = Overrides { models, no_config, in_memory: true, ..Overrides::default() };
        // This runs once each time that a project is opened.
        let projects = Projects::new(overrides).second_opinion(move |config, models| {
            let warn = |message: String| drop(transport::warn(&message));
            config.unlearned().iter().for_each(|path| warn(output::unlearned(path)));
            Ok(opinion.open(config, models).unwrap_or_else(|error| {
                warn(format!("checking without a second opinion: {error}"));
                None
            }))
        });
        Workspace { projects, no_config, roots: Vec::new() }
    }

    fn find(&self, document: Option<&Path>) -> Option<PathBuf> {
        self.projects.find(match document {
            Some(path) => path.ancestors().skip(1).find(|folder| folder.is_dir())?,
            None => self.roots.first()?,
        })
    }

    /// The path of the configuration that applies to a document, or else the place to make one.
    pub fn config_path(&self, document: &Uri) -> Option<PathBuf> {
        let path = document.path();
        let folder = match &path {
            Some(path) => path
                .ancestors()
                .find(|one| self.roots.iter().any(|root| root == one))
                .or(path.parent()),
            None => self.roots.first().map(PathBuf::as_path),
        };
        let new = folder.map(|folder| folder.join("motjuste.toml"));
        self.find(path.as_deref()).or(new).filter(|_| !self.no_config)
    }

    /// The project of a document, as its files are now.
    pub fn project(&mut self, document: &Uri) -> io::Result<Arc<Project>> {
        let (project, error) = self.projects.refresh(&self.find(document.path().as_deref()));
        error.map_or(Ok(()), |error| transport::warn(&error.to_string()))?;
        Ok(project)
    }
}
