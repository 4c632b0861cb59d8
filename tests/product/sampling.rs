//! The default supersampling, which skips samples, against `--samples 2`, which skips none.

use crate::lab::Lab;

#[test]
fn skipping_samples_does_not_show() {
    let lab = Lab::new();
    for scene in [
        // Filaments much thinner than a pixel, also where the palette is all but flat.
        "julia-dendrite",
        "julia-dendrite --set 'style.palette=#000 #020202 #fff'",
        "mandelbrot --set view.x=-1.9 --set view.y=0 --set view.height=0.1",
        "mandelbrot --set coloring=distance",
        "mandelbrot --set coloring=distance --set tint=false",
        "mandelbrot --set coloring=bands",
        "mandelbrot-grey --set style.background=none",
        // A crack in the interior that runs down one column of samples, between those of the nodes.
        "mandelbrot --set iterations=2000 --set view.x=-0.7495 --set view.y=0 --set view.height=0.204",
        "newton-cubic",
        "plasma",
        "terrain",
    ] {
        lab.run(&format!("render {scene} --size 150x102 --force -o default.png"));
        lab.run(&format!("render {scene} --size 150x102 --force --samples 2 -o full.png"));
        let (default, full) = (lab.image("default.png"), lab.image("full.png"));
        let worst = default.iter().zip(full.iter()).map(|(a, b)| a.abs_diff(*b)).max();
        assert!(worst <= Some(4), "{scene}: {worst:?}");
    }
}

#[test]
fn bands_of_rows_join_and_any_size_is_drawn() {
    let lab = Lab::new();
    // The first is so wide that a band has four rows.
    for size in ["20000x14", "1x1", "2x9", "9x2"] {
        let scene = format!("mandelbrot --set view.stretch=1000 --set view.height=3 --size {size}");
        lab.run(&format!("render {scene} --force -o default.png"));
        lab.run(&format!("render {scene} --force --samples 2 -o full.png"));
        let (default, full) = (lab.image("default.png"), lab.image("full.png"));
        assert!(default.iter().zip(full.iter()).all(|(a, b)| a.abs_diff(*b) <= 4), "{size}");
    }
}
