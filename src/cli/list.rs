//! `fracterm list`.

use std::path::PathBuf;

use serde_json::json;

use super::output::{self, PrintFormat};
use crate::{
    error::Result,
    files::{
        open::{self, Entry},
        paths, records,
    },
    scene::presets,
};

const EXAMPLES: &str = "\
Examples:
  fracterm list
  fracterm list fractint.l
  fracterm list --format json";

/// List the presets, or the entries of a file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A file of several entries, such as a Fractint .l, .ifs or .par file
    file: Option<PathBuf>,
    /// How to print them
    #[arg(long, value_enum, default_value_t)]
    format: PrintFormat,
}

pub fn run(args: &Args) -> Result<()> {
    let built_in = presets::ALL.iter().map(|preset| Entry::new(preset.name, Ok(preset.scene())));
    let entries = match &args.file {
        Some(file) => open::entries(&paths::expand(file))?,
        None => built_in.chain(open::own_presets()).collect(),
    };
    let cells = |entry: &Entry| match &entry.scene {
        Ok(scene) => {
            [entry.name.clone(), scene.title().into(), scene.family().name.into(), String::new()]
        }
        Err(error) => [entry.name.clone(), entry.name.clone(), String::new(), error.to_string()],
    };
    let header = ["name", "title", "family", "error"].map(String::from);
    let columns =
        if args.file.is_some() || entries.iter().any(|entry| entry.scene.is_err()) { 4 } else { 3 };
    let rows: Vec<Vec<String>> = std::iter::once(header)
        .chain(entries.iter().map(cells))
        .map(|row| row[..columns].to_vec())
        .collect();
    output::print(|out| match args.format {
        PrintFormat::Table => output::aligned(out, "", &rows),
        PrintFormat::Csv => records::write(out, &rows),
        PrintFormat::Json => {
            for [name, title, family, error] in entries.iter().map(cells) {
                let object = if error.is_empty() {
                    json!({ "name": name, "title": title, "family": family })
                } else {
                    json!({ "name": name, "title": title, "family": null, "error": error })
                };
                writeln!(out, "{object}")?;
            }
            Ok(())
        }
    })
}
