//! `fracterm info`.

use std::io::Write;

use serde_json::{Map, json};

use super::{
    options::SceneArgument,
    output::{self, PrintFormat},
};
use crate::{
    error::{Result, excerpt, printable},
    figure::Theory,
    files::records,
    job::Job,
    parameter::{Value, Values},
    scene::Scene,
};

/// A figure that takes longer to build is not waited for, and its view is left to fitting.
const MAX_SECONDS_TO_FIT: f64 = 0.5;

const EXAMPLES: &str = "\
Examples:
  fracterm info dragon
  fracterm info l-system --set axiom=F --set 'rules=F -> F+F-F-F+F' --set angle=90
  fracterm info chaos-game --set vertices=5 --format json";

/// Print a scene's parameters, their ranges, and the theory
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// How to print them
    #[arg(long, value_enum, default_value_t)]
    format: PrintFormat,
    #[command(flatten)]
    scene: SceneArgument,
}

pub fn run(args: &Args) -> Result<()> {
    let scene = args.scene.open()?;
    let theory = scene.theory()?;
    let mut view = scene.view_values();
    if scene.facts()?.seconds_to_build <= MAX_SECONDS_TO_FIT {
        match scene.framed(&Job::default()) {
            Ok(framed) => view = framed.view_values(),
            // The theory holds even for a figure that cannot be drawn.
            Err(error) => output::warn(&error.to_string()),
        }
    } else if scene.view.frame().is_none() {
        view = left_to_fitting(view);
    }
    output::print(|out| match args.format {
        PrintFormat::Table => write_table(out, &scene, &view, &theory),
        PrintFormat::Csv => records::write(out, &key_value_rows(&object(&scene, &view, &theory))),
        PrintFormat::Json => Ok(writeln!(out, "{}", object(&scene, &view, &theory))?),
    })
}

/// The keys of a view, each with its value.
type ViewValues = [(&'static str, Value)];

/// `view` with `auto` for whatever only the built figure could settle.
fn left_to_fitting(mut view: Vec<(&'static str, Value)>) -> Vec<(&'static str, Value)> {
    let has = |view: &ViewValues, key: &str| view.iter().any(|(given, _)| *given == key);
    // A height that is given leaves no width to fit.
    let count = if has(&view, "height") { 3 } else { 4 };
    for (place, key) in ["x", "y", "height", "width"].into_iter().enumerate().take(count) {
        if !has(&view, key) {
            view.insert(place, (key, Value::Auto));
        }
    }
    view
}

fn write_table(
    out: &mut dyn Write,
    scene: &Scene,
    view: &ViewValues,
    theory: &Theory,
) -> Result<()> {
    writeln!(
        out,
        "{} ({}, seed {})\n{}\n\nTheory",
        scene.marked_title(),
        scene.family().name,
        scene.seed(),
        scene.description()
    )?;
    let dimension =
        theory.dimension.map(|dimension| format!("D {dimension} ({})", dimension.certainty.name()));
    let first_step = theory
        .first_step_dimension
        .map(|dimension| format!("First step alone: D = {dimension:.4}"));
    let lines = [dimension, Some(theory.derivation.clone()), first_step, theory.tally.clone()];
    for line in lines.iter().flatten().chain(&theory.notes) {
        writeln!(out, "  {}", printable(line))?;
    }
    writeln!(out, "\nParameters")?;
    output::aligned(out, "  ", &described("", scene.parameters()))?;
    writeln!(out, "\nView")?;
    let view = view.iter().map(|(key, value)| vec![format!("view.{key}"), value.to_string()]);
    output::aligned(out, "  ", &view.collect::<Vec<_>>())?;
    writeln!(out, "\nStyle")?;
    output::aligned(out, "  ", &described("style.", scene.style_values()))
}

/// Rows of key, value and range. A list has its items on rows of their own.
fn described(prefix: &str, values: &Values) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for (parameter, value) in values.iter() {
        let key = format!("{prefix}{}", parameter.key);
        let range = format!("({})", parameter.range());
        let text = printable(&value.to_string());
        if matches!(value, Value::Lines(_) | Value::Rows(_)) || text != excerpt(&text) {
            rows.push(vec![key, String::new(), range]);
            rows.extend(value.lines().iter().map(|line| vec![String::new(), printable(line)]));
        } else {
            rows.push(vec![key, text, range]);
        }
    }
    rows
}

fn object(scene: &Scene, view: &ViewValues, theory: &Theory) -> serde_json::Value {
    let values = |values: &Values| -> Map<_, _> {
        values.iter().map(|(parameter, value)| (parameter.key.into(), to_json(value))).collect()
    };
    let view: Map<_, _> = view.iter().map(|(key, value)| ((*key).into(), to_json(value))).collect();
    let ranges: Map<_, _> = scene
        .parameters()
        .iter()
        .map(|(parameter, _)| (parameter.key.into(), parameter.range().into()))
        .collect();
    let mut object = json!({
        "title": scene.title(),
        "description": scene.description(),
        "family": scene.family().name,
        "seed": scene.seed(),
        "parameters": values(scene.parameters()),
        "ranges": ranges,
        "view": view,
        "style": values(scene.style_values()),
        "dimension": theory.dimension.map(|dimension| dimension.value),
        "dimension_kind": theory.dimension.map(|dimension| dimension.certainty.name()),
        "derivation": theory.derivation,
        "notes": theory.tally.iter().chain(&theory.notes).collect::<Vec<_>>(),
    });
    if let Some(dimension) = theory.first_step_dimension {
        object["first_step_dimension"] = dimension.into();
    }
    object
}

fn to_json(value: &Value) -> serde_json::Value {
    match value {
        Value::Auto | Value::Text(_) => value.to_string().into(),
        Value::Integer(whole) => json!(whole),
        Value::Number(number) => json!(number),
        Value::Toggle(switch) => json!(switch),
        Value::Numbers(numbers) => json!(numbers),
        Value::Lines(lines) => json!(lines),
        Value::Rows(rows) => json!(rows),
    }
}

/// The JSON object flattened to dotted keys, under a header.
fn key_value_rows(object: &serde_json::Value) -> Vec<Vec<String>> {
    fn flatten(key: &str, value: &serde_json::Value, rows: &mut Vec<Vec<String>>) {
        match value {
            serde_json::Value::Object(fields) => {
                for (name, field) in fields {
                    flatten(format!("{key}.{name}").trim_start_matches('.'), field, rows);
                }
            }
            serde_json::Value::Null => rows.push(vec![key.into(), String::new()]),
            serde_json::Value::String(text) => rows.push(vec![key.into(), text.clone()]),
            other => rows.push(vec![key.into(), other.to_string()]),
        }
    }
    let mut rows = vec![vec!["key".into(), "value".into()]];
    flatten("", object, &mut rows);
    rows
}
