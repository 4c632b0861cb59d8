//! The export form: what it offers, what it shows in the picture's place, and what it writes.

use std::{fs, path::Path};

use ratatui::{
    buffer::{Buffer, Cell},
    layout::{Rect, Size as Cells},
    style::Color,
};

use super::{Driver, snapshot};
use crate::{
    explorer::widgets::form::FormModel,
    files::{
        atomic::Overwrite,
        caption::Caption,
        export::{Export, Format},
    },
    geometry::Page,
    job::Job,
    scene::presets,
    sweep::{Pairing, Plan, Sweep},
    terminal::{capabilities::Capabilities, graphics::canvas::CanvasRequest},
};

const WHITE: Color = Color::Rgb(255, 255, 255);

impl Driver {
    /// Opens the export form, with a name whose path is the same wherever the tests are run.
    fn exporting(preset: &str) -> Self {
        let mut driver = Self::at(preset);
        // The arrows end the typing, so that the name can be replaced in its turn.
        driver.settle().press("e/tmp/figure.png↓↑");
        driver
    }

    pub(super) fn in_color(mut self) -> Self {
        self.explorer.capabilities = Capabilities::given("TERM=xterm COLORTERM=truecolor");
        self
    }

    /// Moves the cursor of the form in the sidebar to the field with this label.
    pub(super) fn go_to(&mut self, label: &str) -> &mut Self {
        let marked = format!("▸{label} ");
        for key in ["↑"; 12].into_iter().chain(["↓"; 30]) {
            self.explorer.refresh();
            let cells = self.explorer.frame().cells;
            if cells.content.iter().map(Cell::symbol).collect::<String>().contains(&marked) {
                return self;
            }
            self.press(key);
        }
        panic!("no {label} in\n{}", self.screen());
    }

    fn fill(&mut self, label: &str, text: &str) -> &mut Self {
        self.go_to(label).press(text)
    }

    /// The words in the sidebar, as if on one line.
    pub(super) fn sidebar(&mut self) -> String {
        let screen = self.screen();
        let lines = screen.lines().filter_map(|line| Some(line.split_once('│')?.0));
        lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    }

    fn labels(&self) -> String {
        let fields = self.explorer.controls.export_dialog().unwrap().settings.fields();
        fields.iter().map(|field| field.parameter.label).collect::<Vec<_>>().join(", ")
    }

    /// The screen, and the place on it of the page inside its border.
    fn page(&mut self) -> (Buffer, Rect) {
        let cells = self.settle().explorer.frame().cells;
        let corner = |symbol| cells.area.positions().find(|&at| cells[at].symbol() == symbol);
        let (first, last) = (corner("┌").unwrap(), corner("┘").unwrap());
        let page = Rect::new(first.x + 1, first.y + 1, last.x - first.x - 1, last.y - first.y - 1);
        (cells, page)
    }

    pub(super) fn export_to(&mut self, path: &Path) -> Vec<u8> {
        self.fill("File", path.to_str().unwrap()).press("\n").settle();
        fs::read(path).unwrap_or_else(|_| panic!("{}", self.screen()))
    }
}

#[test]
fn the_form_at_80_by_24() {
    let mut driver = Driver::exporting("koch-snowflake");
    driver.fill("Size", "A4").fill("Caption", "{title}, D = {D}").go_to("Size");
    snapshot("export", &driver.screen());
    let mut driver = Driver::exporting("koch-snowflake");
    driver.fill("Format", "gif").fill("Sweep", "depth=0..2 & angle=60,70,80").go_to("Together");
    snapshot("export_animation", &driver.press("→").screen());
}

#[test]
fn the_page_has_the_shape_of_the_file() {
    // There are 40×19 cells inside the border, each half as wide as it is high.
    for (size, columns, rows) in [("1920x1080", 40, 11), ("A4", 27, 19), ("10x10cm", 38, 19)] {
        let (_, page) = Driver::exporting("dragon").fill("Size", size).page();
        assert_eq!(page.as_size(), Cells::new(columns, rows), "{size}");
    }
}

#[test]
fn the_page_has_the_background_and_the_colors_of_the_file() {
    let mut driver = Driver::exporting("koch-snowflake").in_color();
    driver.explorer.document.edit(None, |state| state.scene.set("style.palette", "navy").unwrap());
    let (cells, page) = driver.page();
    assert!(page.positions().all(|at| cells[at].bg == WHITE));
    // On a dark terminal the explorer itself would brighten this color.
    let mut inked = page.positions().filter(|&at| cells[at].symbol() != " ").peekable();
    assert!(inked.peek().is_some() && inked.all(|at| cells[at].fg == Color::Rgb(0, 0, 128)));

    let (cells, page) = driver.fill("Background", "black").page();
    assert_eq!(cells[page.as_position()].bg, Color::Rgb(0, 0, 0));
    let (cells, page) = driver.go_to("Size").fill("Background", "none").page();
    let squares = [0, 2, 4].map(|right| cells[(page.x + right, page.y)].bg);
    assert_eq!(squares, [WHITE, Color::Rgb(217, 217, 217), WHITE]);
    assert!(driver.screen().contains("file: 1920x1080, transparent"));

    let screen = driver.go_to("Size").press("⎋").screen();
    assert!(!screen.contains('┌'), "{screen}");
    assert_eq!(driver.scene().style_values().find("background").unwrap().1.to_string(), "auto");
}

#[test]
fn a_video_is_not_shown_as_transparent() {
    let mut driver = Driver::exporting("dragon");
    driver.fill("Background", "none").fill("Sweep", "depth=1..3").fill("Format", "apng");
    assert!(driver.screen().contains("last frame: 960x540, transparent"));
    assert!(driver.fill("File", "/tmp/a.y4m").screen().contains("last frame: 1920x1080\n"));
}

#[test]
fn pages_and_screens_of_any_shape_are_drawn() {
    for size in ["1x1", "60000x1", "1x60000", "30x30"] {
        for (columns, rows) in [(80, 24), (61, 3), (60, 1)] {
            let mut driver = Driver::exporting("dragon");
            driver.fill("Size", size).fill("Trim", "yes").settle().fill("Caption", "a");
            driver.explorer.controls.size = Cells::new(columns, rows);
            assert!(!driver.screen().contains("internal fault"), "{size} on {columns}x{rows}");
        }
    }
}

#[test]
fn real_pixels_show_the_file_reduced() {
    let folder = tempfile::tempdir().unwrap();
    for preset in ["sierpinski-triangle", "mandelbrot"] {
        let mut driver = Driver::exporting(preset);
        driver.fill("Size", "400x300").fill("Background", "ivory").fill("Caption", "{title}");
        let proof = driver.fill("Trim", "yes").settle().explorer.context().proof.unwrap();
        let file = driver.export_to(&folder.path().join(format!("{preset}.png")));
        let file = image::load_from_memory(&file).unwrap().into_rgba8();
        assert!(driver.explorer.context().proof.is_none());

        let wanted =
            CanvasRequest { cells: Cells::new(30, 15), cell: Cells::new(8, 16), growth: 1.0 };
        let canvas = proof.canvas(wanted, None, &Job::default()).unwrap().pixels;
        let mut opaque = canvas.enumerate_pixels().filter(|(.., pixel)| pixel[3] == u8::MAX);
        let ((left, top, _), (right, bottom, _)) = (opaque.next().unwrap(), opaque.last().unwrap());
        let (width, height) = (right - left - 1, bottom - top - 1);
        assert!(height.abs_diff(width * file.height() / file.width()) <= 2, "{preset}");

        let page = image::imageops::crop_imm(&canvas, left + 1, top + 1, width, height).to_image();
        let [shown, written] =
            [&page, &file].map(|whole| image::imageops::thumbnail(whole, 12, 12));
        let total: u32 = shown.iter().zip(&*written).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
        assert!(total < 6 * 12 * 12 * 3, "{preset}: {total}");
    }
}

#[test]
fn a_field_that_would_do_nothing_is_hidden() {
    for (label, text, expected) in [
        ("Format", "png", "Size, Background, Caption, Trim, Keep scene, Supersample, Sweep"),
        ("Size", "8x10in", "Size, Dpi, Background, Caption, Trim, Keep scene, Supersample, Sweep"),
        ("Format", "svg", "Size, Background, Caption, Trim, Keep scene"),
        ("Format", "csv", "Sweep"),
        ("Format", "film", "Size, Background, Caption, Supersample, Sweep, Steps"),
        (
            "Sweep",
            "depth=1,2 & seed=1,2",
            "Size, Background, Caption, Keep scene, Supersample, Sweep, Steps, Together",
        ),
    ] {
        let labels = Driver::exporting("dragon").fill(label, text).labels();
        assert_eq!(labels, format!("File, Format, {expected}"));
    }
}

#[test]
fn the_cursor_stays_with_a_field_that_hides_one_above_it() {
    let screen = Driver::exporting("dragon").fill("Sweep", "depth=1,2 & seed=1,2↓").screen();
    assert!(screen.contains("▸Steps"), "{screen}");
}

#[test]
fn only_the_formats_that_the_figure_can_take_are_offered() {
    for (preset, expected) in [
        ("dragon", "svg csv toml"),
        ("barnsley-fern", "csv toml gif"),
        ("mandelbrot", "csv toml gif"),
        ("fern-3d", "csv toml gif"),
        ("menger-sponge", "svg csv obj"),
    ] {
        let mut driver = Driver::exporting(preset);
        driver.go_to("Format");
        for format in expected.split(' ') {
            let sidebar = driver.press("→").sidebar();
            assert!(sidebar.contains(&format!("Format ◂ {format} ▸")), "{preset}: {sidebar}");
        }
    }
}

#[test]
fn a_remembered_format_gives_way_if_the_next_figure_cannot_take_it() {
    let folder = tempfile::tempdir().unwrap();
    let mut driver = Driver::exporting("dragon");
    driver.export_to(&folder.path().join("dragon.svg"));
    assert!(driver.press("e").sidebar().contains("Format svg"));
    assert!(driver.press("⎋/barnsley\n\ne").sidebar().contains(".png Format png"));
}

#[test]
fn a_bad_value_is_refused_beside_its_field_and_no_option_is_named() {
    for (label, text, complaint) in [
        ("File", "fern.svg", "svg holds lines and polygons"),
        ("Size", "A9", "`A9` is not a size"),
        ("Size", "9x9000cm", "at 300 dpi"),
        ("Background", "blurple", "`blurple` is not a color"),
        ("Caption", "{sede}", "the caption's {sede} is not a key"),
        ("Caption", "界", "the caption's font has no"),
        (
            "Sweep",
            "view.rotation=0..0.5",
            "`0.5` is not a whole number; give whole numbers, or set Steps",
        ),
    ] {
        let mut driver = Driver::exporting("barnsley-fern");
        let sidebar = driver.fill(label, text).settle().press("\n").sidebar();
        assert!(
            sidebar.contains(&format!("{text} ▸ {complaint}"))
                || sidebar.contains(&format!("{text} {complaint}")),
            "{sidebar}"
        );
        assert!(!sidebar.contains("--") && driver.explorer.writer.written().is_empty());
    }
}

#[test]
fn the_form_writes_what_the_same_options_do() {
    let folder = tempfile::tempdir().unwrap();
    let mut scene = presets::named("koch-snowflake").unwrap();
    scene.set("style.background", "ivory").unwrap();
    for (name, format, keep) in [("a.png", Format::Png, true), ("b.svg", Format::Svg, false)] {
        let mut driver = Driver::exporting("koch-snowflake");
        driver.fill("Size", "A6").fill("Dpi", "40").fill("Background", "Ivory");
        driver.fill("Caption", "D = {D}").fill("Trim", "yes").fill("Keep scene", &keep.to_string());
        let export = Export {
            caption: Caption::parse("D = {D}").unwrap(),
            is_trimmed: true,
            carries_scene: keep,
            ..Export::new(Page::parse("A6", Some(40.0)).unwrap())
        };
        let mut expected = Vec::new();
        export.write(&scene, format, &mut expected, &Job::default()).unwrap();
        assert!(driver.export_to(&folder.path().join(name)) == expected, "{name}");
    }
}

#[test]
fn an_animation_is_as_long_as_the_form_says_and_about_as_large() {
    let folder = tempfile::tempdir().unwrap();
    let mut driver = Driver::exporting("dragon");
    driver.fill("Format", "gif").fill("Size", "160x90").fill("Sweep", "depth=6..11 & seed=1..6");
    assert!(driver.sidebar().contains("36 frames: 4 s at 9 a second"), "{}", driver.sidebar());
    let sidebar = driver.fill("Together", "yes").sidebar();
    assert!(
        sidebar.contains("6 frames: 4 s at 1.5 a second, and very roughly 30 kB."),
        "{sidebar}"
    );
    let written = driver.export_to(&folder.path().join("form.gif"));
    assert!((30_000 / 3..30_000 * 3).contains(&written.len()), "{}", written.len());

    let variations = ["depth=6..11", "seed=1..6"].map(|text| text.parse().unwrap());
    let plan = Plan::new(presets::named("dragon").unwrap(), &variations, None, Pairing::InStep);
    let sweep = Sweep { page: Page::parse("160x90", None).ok(), ..Sweep::new(plan.unwrap()) };
    let path = folder.path().join("sweep.gif");
    sweep.save(&path, Overwrite::Refuse, &Job::default()).unwrap();
    assert!(written == fs::read(path).unwrap());
}

#[test]
fn a_film_needs_a_view_to_zoom_to() {
    let mut driver = Driver::exporting("mandelbrot");
    assert!(
        driver.fill("File", "/tmp/a.y4m").sidebar().contains("Sweep – a film ends at this view")
    );
    let mut driver = Driver::exporting("seahorse-valley");
    let sidebar = driver.fill("File", "/tmp/a.y4m").fill("Steps", "200").sidebar();
    assert!(
        sidebar.contains("200 frames: 8 s at 25 a second, and very roughly 600 MB"),
        "{sidebar}"
    );
}
