//! The crosshair, the mouse, the autopilot and the marks over the picture.

use std::time::{Duration, Instant};

use super::{Driver, snapshot};
use crate::{
    explorer::{
        draw,
        overlay::{Overlay, Role},
    },
    geometry::{Point, point},
    terminal::event::Gesture::{Drag, Press, Release},
};

impl Driver {
    /// Lets the autopilot take one step, as if its pause were over.
    fn dive_once(&mut self) {
        self.settle();
        self.explorer.collect(Instant::now() + Duration::from_secs(1));
    }

    fn center(&mut self) -> Point {
        self.settle().viewport().frame.center()
    }

    fn overlay(&mut self) -> Overlay {
        draw::overlay(&self.settle().explorer.draw_context())
    }

    fn aimed_point(&mut self) -> Point {
        let explorer = &self.settle().explorer;
        explorer.steering.aimed_point(&explorer.context()).unwrap()
    }

    fn has_mark(&mut self, role: Role) -> bool {
        self.overlay().marks.iter().any(|mark| mark.role == role)
    }
}

#[test]
fn the_inset_and_the_orbit_at_80_by_24() {
    snapshot("aiming", &Driver::at("mandelbrot-mono").settle().press("IO→→→→↑↑↑↑").screen());
}

#[test]
fn a_zoom_keeps_the_point_under_the_crosshair_at_any_depth() {
    let mut driver = Driver::at("mandelbrot");
    driver.explorer.document.edit(None, |state| {
        state.scene.set("view.bounds", "0 4e-40 0 4e-40").unwrap();
    });
    let before = driver.viewport();
    let after = driver.press("z→→↑LJ++++++").viewport();
    let aim = before.middle() + point(4.5, -0.75);
    assert!((after.onto(&before).apply(aim) - aim).norm() < 1e-4);
    assert!((before.height() / after.height()).to_f64() > 11.0);

    let centered = driver.press("\n").viewport();
    assert!((centered.onto(&after).apply(after.middle()) - aim).norm() < 1e-4);
    assert!(driver.press("O").screen().contains("No orbit is drawn"));
}

#[test]
fn the_crosshair_pushes_the_picture_at_its_edge_and_esc_puts_it_away() {
    let mut driver = Driver::at("mandelbrot");
    let home = driver.center();
    assert_eq!(driver.press("z→→→→→→→→→→").center(), home);
    assert!(driver.press("→").center().re > home.re);
    assert!(driver.has_mark(Role::Crosshair) && !driver.press("⎋").has_mark(Role::Crosshair));
}

#[test]
fn the_julia_key_opens_what_the_inset_shows() {
    let mut driver = Driver::at("mandelbrot");
    let inset = driver.settle().press("I↑↑→L").overlay().inset.unwrap();
    let aim = driver.aimed_point();
    assert_eq!(driver.press("c").scene(), inset.scene);
    assert_eq!(driver.value("c"), format!("{} {}", aim.re, aim.im));
    assert_eq!(driver.overlay().inset, None);
    assert!(Driver::at("dragon").press("I").screen().contains("open mandelbrot"));
}

#[test]
fn a_double_click_centers_and_a_box_fills_the_picture() {
    let mut driver = Driver::at("mandelbrot");
    let start = driver.scene();
    let home = driver.viewport();
    // The picture's 42 by 21 cells start at column 38 of row 1.
    let centered = driver.click(48, 6).click(48, 6).viewport();
    assert!((centered.onto(&home).apply(home.middle()) - point(10.5, 5.5)).norm() < 1e-4);

    assert!(driver.press("uz").mouse(Press, 40, 3).mouse(Drag, 54, 8).has_mark(Role::ZoomBox));
    let boxed = driver.mouse(Release, 54, 8).viewport();
    assert!((boxed.onto(&home).apply(point(0.0, 10.5)) - point(2.5, 5.0)).norm() < 1e-3);
    assert!((boxed.onto(&home).apply(point(42.0, 10.5)) - point(16.5, 5.0)).norm() < 1e-3);
    assert_eq!(driver.press("u").scene(), start);

    driver.mouse(Press, 40, 3).mouse(Drag, 54, 8).press("⎋").mouse(Release, 54, 8);
    assert_eq!(driver.scene(), start);
}

/// Checks that a dive finds detail in `preset`, stops at any key, and is one step to undo.
fn check_dive(preset: &str) {
    let mut driver = Driver::at(preset);
    let start = driver.scene();
    driver.press("A");
    for _ in 0..100 {
        driver.dive_once();
    }
    assert!(driver.explorer.steering.is_diving(), "{preset}");
    let deep = driver.press("p").scene();
    assert!(deep.view.height.unwrap().log10() < -5.0 && deep.style() == start.style());
    assert_eq!(deep.view.anchor, None);
    assert_eq!(driver.explorer.next_tick(Instant::now()), None);
    assert_eq!(driver.press("u").scene(), start);
}

#[test]
fn a_dive_goes_deep_into_a_field() {
    check_dive("mandelbrot");
}

#[test]
fn a_dive_goes_deep_into_a_curve() {
    check_dive("koch-snowflake");
}

#[test]
fn a_dive_holds_to_the_eye_of_the_spiral_that_is_aimed_at() {
    // Under z² + c a spiral winds into the repelling fixed point, (1 + √(1 − 4c)) / 2.
    let c = point(0.3, 0.04);
    let eye = (1.0 + (1.0 - 4.0 * c).sqrt()) / 2.0;
    let mut driver = Driver::at("julia-rabbit");
    driver.explorer.document.edit(None, |state| {
        let near = eye + point(0.002, -0.001);
        let settings = [("view.x", near.re), ("view.y", near.im), ("view.height", 0.05)];
        // A dive goes by what it sees, so the colors are part of the case.
        for (key, text) in
            [("c", "0.3 0.04"), ("style.palette", "viridis"), ("style.interior", "black")]
        {
            state.scene.set(key, text).unwrap();
        }
        for (key, value) in settings {
            state.scene.set(key, &value.to_string()).unwrap();
        }
    });
    driver.settle().press("A");
    for _ in 0..80 {
        driver.dive_once();
    }
    let found = driver.press("xz").aimed_point();
    assert!((found - eye).norm() < 1e-6, "{found} against {eye}");
}

#[test]
fn a_dive_with_nothing_in_view_ends_by_itself() {
    let mut driver = Driver::at("koch-snowflake");
    driver.settle().press("++++++++A").dive_once();
    assert!(driver.screen().contains("no finer detail"));
    assert_eq!(driver.explorer.next_tick(Instant::now()), None);
}

#[test]
fn a_dive_ends_where_a_figure_has_no_finer_detail() {
    let mut driver = Driver::at("koch-snowflake");
    driver.press("dA");
    for _ in 0..30 {
        driver.dive_once();
    }
    assert!(driver.screen().contains("no deeper"));
}

#[test]
fn maps_are_outlined_only_while_they_are_edited_and_step_as_a_whole() {
    let mut driver = Driver::at("sierpinski-ifs");
    assert!(!driver.has_mark(Role::Map));
    assert!(driver.press("\t").has_mark(Role::Map) && driver.has_mark(Role::CurrentMap));
    assert!(driver.press("→↓↓↓↓↓↓←↓90\n↓→").value("maps").starts_with("0 -0.49 0.49 0 0.05 0;"));
    assert!(!driver.press("⎋").has_mark(Role::Map));
}

#[test]
fn a_key_finds_the_nearest_minibrot_and_another_takes_that_back() {
    let mut driver = Driver::at("mandelbrot");
    driver.explorer.document.edit(None, |state| {
        state.scene.set("view.bounds", "-2.1 -1.3 -0.4 0.4").unwrap();
    });
    let start = driver.settle().explorer.document.scene().clone();
    let height = |driver: &Driver| driver.viewport().frame.height.to_f64();
    assert!(driver.press("n").screen().contains("period 3"));
    // The real root of c³ + 2c² + c + 1.
    assert!((driver.center() + 1.754_877_666_246_693).norm() < 1e-12);
    let framed = height(&driver);
    driver.press("uN").settle();
    assert!((height(&driver) / (0.8 * framed).sqrt() - 1.0).abs() < 0.01);
    assert_eq!(driver.press("u").scene(), start);
    assert_eq!(driver.press("n⎋").scene(), start);
    assert!(driver.press("n+").screen().contains("search is canceled"));
    assert_eq!(driver.press("u").scene(), start);
    assert!(Driver::at("julia-rabbit").settle().press("n").screen().contains("Julia set has no"));
}
