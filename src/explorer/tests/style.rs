//! The Style panel: the palette, and the lock on a field's colors.

use ratatui::style::Color;

use super::{Driver, snapshot};
use crate::{
    explorer::Startup,
    geometry::Size,
    job::Job,
    render::{Image, Samples},
    scene::{Scene, palette::NAMES, presets},
    terminal::event::{Event, Key},
};

const OWN: &str = "navy 0%, gold 85%, white 100%";

impl Driver {
    fn with(preset: &str, settings: &[(&str, &str)]) -> Self {
        let mut scene = presets::named(preset).unwrap();
        for (key, value) in settings {
            scene.set(key, value).unwrap();
        }
        Self::new(Startup::scene(scene, Vec::new()))
    }

    fn palette(&self) -> &str {
        self.explorer.document.scene().palette_name()
    }

    /// The colors at the start, the middle and the end of the swatch.
    fn swatch(&mut self) -> [Color; 3] {
        let cells = self.settle().explorer.frame().cells;
        [1, 18, 35].map(|column| cells[(column, 2)].bg)
    }
}

/// The color at the very center of the view, which a zoom leaves at the same point.
fn center_color(scene: &Scene) -> Vec<u8> {
    let image = Image::new(scene, Size::new(15, 15), Samples::Grid(1), &Job::default()).unwrap();
    image.rgba()[4 * (7 * 15 + 7)..][..3].to_vec()
}

#[test]
fn the_swatch_shows_the_palette_as_it_is_used() {
    let [red, blue] = [Color::Rgb(255, 0, 0), Color::Rgb(0, 0, 255)];
    let mut driver = Driver::with("dragon", &[("style.palette", "red blue")]).in_color();
    assert_eq!(driver.press("3").swatch(), [red, Color::Rgb(128, 0, 128), blue]);
    assert_eq!(driver.go_to("Reverse").press("→").swatch(), [blue, Color::Rgb(128, 0, 128), red]);
    assert_eq!(driver.go_to("Cycle").press("→").swatch(), [blue, red, blue]);
}

#[test]
fn one_color_of_a_list_is_changed_added_or_removed() {
    let mut driver = Driver::with("koch-snowflake", &[("style.palette", OWN)]);
    snapshot("palette", &driver.press("3↓↓").screen());
    driver.press("\n");
    driver.explorer.handle(Event::Key(Key::Ctrl('u')));
    assert_eq!(driver.press("red 40%\n").palette(), "navy 0%, red 40%, white 100%");
    assert_eq!(driver.press("x").palette(), "navy 0%, white 100%");
    assert_eq!(driver.press("uu").palette(), OWN);

    let mut driver = Driver::with("dragon", &[("style.palette", "red rgb(0, 0, 9)")]);
    assert_eq!(driver.press("3ateal\n").palette(), "red rgb(0, 0, 9) teal");
    assert!(driver.press("\nish").sidebar().contains("tealish `tealish` is not a color"));
    assert_eq!(driver.press("⎋").palette(), "red rgb(0, 0, 9) teal");
}

#[test]
fn the_users_own_palette_stays_in_the_round() {
    let mut driver = Driver::with("dragon", &[("style.palette", OWN)]);
    assert_eq!(driver.press("p").palette(), "viridis");
    assert_eq!(driver.press("P").palette(), OWN);
    assert_eq!(driver.press("P").palette(), "print");
    assert_eq!(driver.press(&"P".repeat(NAMES.len())).palette(), OWN);
    assert_eq!(driver.press("3→→").palette(), "magma");
    assert_eq!(driver.press("←←").palette(), OWN);
}

#[test]
fn only_a_field_that_fits_its_colors_has_a_lock() {
    assert!(Driver::at("mandelbrot").press("3").sidebar().contains("Lock colors"));
    assert!(!Driver::at("dragon").press("3").sidebar().contains("Lock colors"));
}

#[test]
fn locked_colors_last_through_a_zoom_an_undo_a_save_a_resume_and_an_export() {
    const ZOOM: &str = "++++++++";
    let place = [("view.x", "-0.76"), ("view.y", "0.14"), ("view.height", "1")];
    let mut unlocked = Driver::with("mandelbrot", &place);
    let before = center_color(&unlocked.scene());
    assert_ne!(center_color(&unlocked.press(ZOOM).scene()), before);

    let mut driver = Driver::with("mandelbrot", &place);
    assert_eq!(center_color(&driver.press("3").go_to("Lock colors").press("→⎋").scene()), before);
    assert_eq!(center_color(&driver.press(ZOOM).scene()), before);
    assert_eq!(center_color(&driver.press("uu").scene()), before);
    let resumed = Startup::resumed(driver.press("U").explorer.resume_state(false)).unwrap();
    assert_eq!(center_color(&Driver::new(resumed).press("+").scene()), before);

    let folder = tempfile::tempdir().unwrap();
    let [saved, exported] = ["saved.toml", "exported.png"].map(|name| folder.path().join(name));
    driver.press(&format!("s↓{}\n", saved.display())).settle();
    assert_eq!(center_color(&Scene::open(saved).unwrap()), before);
    driver.press("e").go_to("Size").press("15x15").go_to("Supersample").press("1");
    let file = image::load_from_memory(&driver.export_to(&exported)).unwrap().into_rgb8();
    assert_eq!(file.get_pixel(7, 7).0.to_vec(), before);
}

#[test]
fn a_coloring_that_cannot_follow_a_zoom_says_so() {
    let place =
        [("coloring", "stripes"), ("view.x", "0"), ("view.y", "1"), ("view.height", "1e-6")];
    let mut driver = Driver::with("mandelbrot", &place);
    assert!(!driver.screen().contains("stripes, traps"));
    assert!(driver.press(&"+".repeat(30)).screen().contains("stripes, traps"));
}
