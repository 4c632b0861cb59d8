//! Makes docs/reference.md from the declarations, and checks that the page is current.
//! `UPDATE_DOCS=1 cargo test reference` rewrites it.

use std::{env, fmt::Write, fs};

use super::{STYLE, presets, view::ANGLES};
use crate::{families, parameter::Parameter};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md");

const INTRODUCTION: &str = "# Families and parameters

Set a key with `--set KEY=VALUE`, in a [scene file](formats.md), or in the explorer's forms. D is the
theoretical dimension: `=` exact, `≤` an upper bound, `≈` empirical. `fracterm info` shows how it is
obtained. This page is made from the declarations by `UPDATE_DOCS=1 cargo test reference`.
";

const FRAME: &str = "\
| `x`, `y` | decimals of any length, or auto | `auto` | The center. Auto fits the figure. |
| `height` | 1e-10000 to 1e100, or auto | `auto` | The height of the picture. Setting it drops `width`. |
| `width` | 1e-10000 to 1e100, or auto | `auto` | The least width; a narrower picture shows more height. |
| `bounds` | xmin, xmax, ymin, ymax | | Sets the four keys above, so that the picture contains this rectangle. |
| `anchor` | x, y, height and any width, or auto | `auto` | The nearby frame that an escape-time set's colors and `auto` iterations are fitted to. The explorer leaves one when you pan; setting a key above drops it. |
| `color_frame` | as `anchor`, then `at` and a rotation; or auto | `auto` | The frame that the colors are fitted to while `style.lock` is on. Turning the lock on sets it. |
";

fn table<'a>(first_rows: &str, parameters: impl IntoIterator<Item = &'a Parameter>) -> String {
    let mut table = format!("| Key | Takes | Default | Meaning |\n|---|---|---|---|\n{first_rows}");
    for parameter @ Parameter { key, default, help, conditions, .. } in parameters {
        let conditions = conditions.iter().map(|(key, values)| match values {
            [""] => format!(" Only with no `{key}`."),
            _ => format!(" Only with `{key}` {}.", values.join(" or ")),
        });
        let default = match parameter.in_new_scenes {
            Some(new) => format!("`{default}`; `{new}` in a new scene"),
            None if default.is_empty() => String::new(),
            None => format!("`{default}`"),
        };
        let help = help.replace('\\', "\\\\").replace('<', "\\<");
        let conditions: String = conditions.collect();
        writeln!(table, "| `{key}` | {} | {default} | {help}{conditions} |", parameter.range())
            .unwrap();
    }
    table
}

fn page() -> String {
    let mut page = INTRODUCTION.to_owned();
    for family in families::ALL {
        let parameters = table("", family.parameters);
        writeln!(
            page,
            "\n## `{}`\n\n{}\n\n{parameters}\n| Preset | D | What to notice |\n|---|---|---|",
            family.name, family.summary
        )
        .unwrap();
        for (name, scene) in presets::ALL.iter().map(|preset| (preset.name, preset.scene())) {
            if scene.family().name == family.name {
                let dimension =
                    scene.theory().unwrap().dimension.map(|dimension| dimension.to_string());
                writeln!(
                    page,
                    "| `{name}` | {} | {} |",
                    dimension.unwrap_or_default(),
                    scene.description()
                )
                .unwrap();
            }
        }
    }
    let view = table(FRAME, ANGLES.iter().map(|(parameter, _)| parameter));
    let palettes = super::palette::NAMES.join(", ");
    write!(
        page,
        "\n## `view`\n\n{view}\n## `style`\n\n{}\nThe palettes are {palettes}.\n",
        table("", STYLE)
    )
    .unwrap();
    page + "The first five are even in brightness and safe for color-blind readers.\n"
}

#[test]
fn the_reference_page_is_current() {
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(PAGE, page()).unwrap();
    }
    let written = fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    assert!(written == page(), "run `UPDATE_DOCS=1 cargo test reference`");
}
