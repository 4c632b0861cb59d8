//! The lines of the gallery, folded for browsing or in full for a search.

use crate::{
    error::Result,
    explorer::widgets::picker::PickerItem,
    families,
    figure::Family,
    files::{config::resume, open},
    scene::{Scene, presets},
};

/// One line of the gallery.
pub type GalleryItem = PickerItem<GalleryEntry>;

/// Families that share a heading, so that the whole list and a description fit on 24 rows.
const SHARED_HEADINGS: [(&str, [&str; 2]); 3] = [
    ("Escape time and formulas", ["escape-time", "formula"]),
    ("Attractors and bifurcations", ["attractor", "bifurcation"]),
    ("Brownian motion and SLE", ["brownian", "sle"]),
];

/// A part of the list that folds: the scenes of one family or two, named by their heading.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Section(&'static str);

impl Section {
    pub fn of(family: &Family) -> Self {
        let shared = SHARED_HEADINGS.iter().find(|(_, names)| names.contains(&family.name));
        Self(shared.map_or(family.title, |(heading, _)| heading))
    }
}

/// The scene that a line previews, and the line's place among the families.
#[derive(Clone)]
pub struct GalleryEntry {
    pub scene: Result<Scene>,
    /// The section whose heading this is, or in which it is listed.
    pub section: Option<Section>,
}

/// The user's own scenes, as they were when they were last read from the disk.
pub struct Listing {
    saved: Vec<GalleryItem>,
    interrupted: Vec<GalleryItem>,
}

impl Listing {
    pub fn read() -> Self {
        let saved = open::own_presets()
            .into_iter()
            .map(|entry| PickerItem { group: "Saved".into(), ..item(&entry.name, entry.scene) });
        let interrupted = resume::State::interrupted().into_iter().map(|state| PickerItem {
            group: "Interrupted runs".into(),
            note: "interrupted".into(),
            ..item("interrupted", Scene::from_toml(&state.scene))
        });
        Self { saved: saved.collect(), interrupted: interrupted.collect() }
    }

    /// The showpieces and a heading for each section, with the scenes of the one that is `open`.
    pub fn folded(&self, open: Option<Section>) -> Vec<GalleryItem> {
        let mut items = self.saved.clone();
        let showpiece = |&name: &&str| Some(item(name, Ok(presets::named(name)?)));
        items.extend(presets::SHOWPIECES.iter().filter_map(showpiece));
        for families in families::ALL.chunk_by(|a, b| Section::of(a) == Section::of(b)) {
            let section = Section::of(families[0]);
            let members: Vec<_> = families.iter().flat_map(|family| presets_of(family)).collect();
            items.push(heading(families[0], &members));
            if open != Some(section) {
                continue;
            }
            let new = |&family: &&'static Family| {
                let label = if families.len() == 1 { "New" } else { family.title };
                let note = if families.len() == 1 { "defaults" } else { "new" };
                PickerItem { label: label.into(), note: note.into(), ..blank(family) }
            };
            items.extend(families.iter().map(new).chain(members).map(|member| PickerItem {
                label: format!("  {}", member.label),
                value: GalleryEntry { section: Some(section), ..member.value },
                ..member
            }));
        }
        items.extend(self.interrupted.clone());
        items
    }

    /// Every scene, once each.
    pub fn in_full(&self) -> Vec<GalleryItem> {
        let mut items = self.saved.clone();
        for &family in families::ALL {
            let grouped = |item| PickerItem { group: family.title.into(), ..item };
            items.extend(presets_of(family).into_iter().map(grouped));
        }
        let grouped = |item| PickerItem { group: "Start from a family's defaults".into(), ..item };
        items.extend(families::ALL.iter().map(|&family| grouped(blank(family))));
        items.extend(self.interrupted.clone());
        items
    }
}

fn item(name: &str, scene: Result<Scene>) -> GalleryItem {
    let label = scene.as_ref().map_or(name.into(), Scene::marked_title);
    let keywords = format!("{name} {}", scene.as_ref().map_or("", |scene| scene.family().name));
    PickerItem { keywords, ..PickerItem::new(label, GalleryEntry { scene, section: None }) }
}

fn presets_of(family: &Family) -> Vec<GalleryItem> {
    let named = presets::ALL.iter().zip(presets::scenes());
    let members = named.filter(|(_, scene)| scene.family().name == family.name);
    members.map(|(preset, scene)| item(preset.name, Ok(scene.clone()))).collect()
}

fn blank(family: &'static Family) -> GalleryItem {
    PickerItem { note: "new".into(), ..item(family.name, Ok(Scene::new(family))) }
}

/// The heading of a family's section, which previews the first of its `members` that is not a showpiece.
fn heading(family: &'static Family, members: &[GalleryItem]) -> GalleryItem {
    let is_showpiece = |member: &GalleryItem| {
        presets::SHOWPIECES.iter().any(|&name| member.keywords.split(' ').next() == Some(name))
    };
    let section = Section::of(family);
    let first = members.iter().find(|member| !is_showpiece(member));
    let scene = first.map_or_else(|| Ok(Scene::new(family)), |first| first.value.scene.clone());
    PickerItem {
        note: members.len().to_string(),
        is_heading: true,
        ..PickerItem::new(section.0, GalleryEntry { scene, section: Some(section) })
    }
}
