//! The page that says in full what the sidebar has to shorten.

use super::page::{PageBlock, TextPage};
use crate::{
    explorer::{context::Context, panels::MeasurePanel, panels::measure},
    figure::Theory,
    measure::Measurement,
    report,
    scene::Scene,
};

/// The page on whatever is on the screen: the scene, or a file of data.
pub fn page(context: &Context, theory: Option<&Theory>, panel: &MeasurePanel) -> TextPage {
    match panel.current() {
        Some(measurement) if context.shows_data => {
            TextPage::new(measurement.input(), measured(measurement))
        }
        // The measurement is of a file, and says nothing about the scene.
        _ if panel.data().is_some() => scene_page(context.scene(), theory, None),
        measurement => scene_page(context.scene(), theory, measurement),
    }
}

fn scene_page(
    scene: &Scene,
    theory: Option<&Theory>,
    measurement: Option<&Measurement>,
) -> TextPage {
    let mut blocks = vec![PageBlock::Text(scene.description().into())];
    if let Some(theory) = theory {
        blocks.push(PageBlock::Heading("Dimension".into()));
        let dimension =
            theory.dimension.map(|d| format!("D {d} ({})", d.certainty.name().replace('-', " ")));
        let by_hand =
            theory.first_step_dimension.map(|d| format!("From the first step alone: {d:.4}"));
        let lines = [dimension, Some(theory.derivation.clone()), by_hand, theory.tally.clone()];
        blocks.extend(lines.into_iter().flatten().chain(theory.notes.clone()).map(PageBlock::Text));
    }
    blocks.extend(measurement.into_iter().flat_map(measured));
    blocks.push(PageBlock::Heading(scene.family().title.into()));
    blocks.push(PageBlock::Text(scene.family().summary.into()));
    blocks.push(PageBlock::Heading("View".into()));
    blocks.extend(
        scene
            .view_values()
            .into_iter()
            .map(|(key, value)| PageBlock::Term(key.into(), value.to_string())),
    );
    TextPage::new(scene.title(), blocks)
}

fn measured(measurement: &Measurement) -> Vec<PageBlock> {
    let result = report::result(measurement, 3);
    let warnings = measure::warnings(measurement).map(|warning| format!("Warning: {warning}"));
    let estimates = measurement.estimates().iter().map(|one| report::estimate(one, 3));
    let lines = [result]
        .into_iter()
        .chain(estimates)
        .chain(measure::decisions(measurement))
        .chain(warnings);
    [PageBlock::Heading(format!("Measured by {}", measurement.method()))]
        .into_iter()
        .chain(lines.map(PageBlock::Text))
        .collect()
}
