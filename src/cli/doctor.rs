//! `fracterm doctor`.

use crate::error::{Error, Result};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {}

pub fn run(_: &Args) -> Result<()> {
    Err(Error::new("not built yet"))
}
