//! `motjuste lsp`, a language server.
//!
//! One thread reads messages, and one answers them. A document is checked only when no message is
//! waiting, so a burst of edits costs one check. A third asks any second opinion, so that typing never
//! waits for that.

mod actions;
mod asker;
mod complete;
mod document;
mod server;
mod settings;
mod transport;
mod uri;
mod workspace;

use std::sync::mpsc::RecvTimeoutError;

use anyhow::Result;

use self::server::Server;
use self::transport::Inbox;
use self::workspace::Workspace;
use crate::cli::args::{HistoryArg, ModelsArg, OpinionArg};
use crate::cli::status::Status;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelsArg,
    #[command(flatten)]
    opinion: OpinionArg,
    #[command(flatten)]
    history: HistoryArg,
    /// Offer no completions
    #[arg(long)]
    no_completion: bool,
    /// Ignore every motjuste.toml and pyproject.toml, and your own word list
    #[arg(long)]
    no_config: bool,
    /// Some clients pass this; standard input and output are always used
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(args: Args) -> Result<Status> {
    let workspace = Workspace::new(args.model.model, args.opinion, args.no_config);
    let mut server = Server::new(workspace, args.history.open()?, !args.no_completion);
    let mut inbox = Inbox::listen();
    loop {
        match inbox.next(server.patience()) {
            Ok(message) => {
                if let Some(status) = server.handle(message)? {
                    return Ok(status);
                }
            }
            Err(RecvTimeoutError::Timeout) => server.work()?,
            Err(RecvTimeoutError::Disconnected) if server.has_work() => server.work()?,
            Err(RecvTimeoutError::Disconnected) => return Ok(Status::Done),
        }
    }
}
