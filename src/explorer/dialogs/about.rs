//! The page that says in full what the sidebar has to shorten.

use super::page::{Block, Page};
use crate::{figure::Theory, measure::Measurement, scene::Scene};

pub fn scene(scene: &Scene, theory: Option<&Theory>, measurement: Option<&Measurement>) -> Page {
    let mut blocks = vec![Block::Text(scene.description().into())];
    if let Some(theory) = theory {
        blocks.push(Block::Heading("Dimension".into()));
        let dimension =
            theory.dimension.map(|d| format!("D {d} ({})", d.certainty.name().replace('-', " ")));
        let by_hand =
            theory.first_step_dimension.map(|d| format!("From the first step alone: {d:.4}"));
        let lines = [dimension, Some(theory.derivation.clone()), by_hand, theory.tally.clone()];
        blocks.extend(lines.into_iter().flatten().chain(theory.notes.clone()).map(Block::Text));
    }
    blocks.extend(measurement.into_iter().flat_map(measured));
    blocks.push(Block::Heading(scene.family().title.into()));
    blocks.push(Block::Text(scene.family().summary.into()));
    blocks.push(Block::Heading("View".into()));
    blocks.extend(
        scene
            .view_values()
            .into_iter()
            .map(|(key, value)| Block::Term(key.into(), value.to_string())),
    );
    Page::new(scene.title(), blocks)
}

pub fn data(measurement: &Measurement) -> Page {
    Page::new(measurement.input(), measured(measurement))
}

fn measured(measurement: &Measurement) -> Vec<Block> {
    let result = format!("D = {:.3} ± {:.3}", measurement.dimension(), measurement.error());
    let warnings = measurement.warnings().iter().map(|warning| format!("Warning: {warning}"));
    let lines = [result].into_iter().chain(measurement.decisions().iter().cloned()).chain(warnings);
    [Block::Heading(format!("Measured by {}", measurement.method()))]
        .into_iter()
        .chain(lines.map(Block::Text))
        .collect()
}
