//! What `render` writes.

use crate::lab::Lab;

#[test]
fn a_png_reopens_as_the_same_picture_and_is_not_overwritten_unasked() {
    let lab = Lab::new();
    lab.run("render dla-lattice --set particles=500 --seed 9 --set view.rotation=20 --size 200x120 -o a.png");
    assert!(lab.refusal("render a.png -o a.png").contains("--force"));
    let again = lab.output("render a.png --size 200x120 -o -").stdout;
    assert!(again == std::fs::read(lab.path("a.png")).unwrap());
}

#[test]
fn the_picture_contains_its_bounds_with_square_pixels_and_y_up() {
    let lab = Lab::new();
    let triangle = "sierpinski-right-triangle --set depth=0 --set view.bounds=0,1,0,1 --set style.palette=print";
    for (size, inside, outside) in [("200x100", (52, 5), (48, 50)), ("100x200", (2, 55), (50, 152))]
    {
        lab.run(&format!("render {triangle} --size {size} --force -o a.png"));
        let picture = lab.image("a.png");
        let ink: f64 = picture.pixels().map(|pixel| 1.0 - f64::from(pixel[0]) / 255.0).sum();
        assert!((ink - 5000.0).abs() < 10.0, "{ink}");
        assert_eq!((picture[inside].0, picture[outside].0), ([0, 0, 0, 255], [255; 4]));
    }
}

#[test]
fn no_background_is_transparent() {
    let lab = Lab::new();
    lab.run(
        "render vicsek --set style.background=none --set style.palette=red --size 90x90 -o a.png",
    );
    let picture = lab.image("a.png");
    assert!(
        picture[(0, 0)][3] == 0
            && picture.pixels().all(|pixel| pixel[3] == 0 || pixel.0[..3] == [255, 0, 0])
    );
}

#[test]
fn escape_counts_are_listed_from_the_top_row() {
    let lab = Lab::new();
    // The centers are -1, 0 and 1, at the heights 1 and 0.
    lab.run("render mandelbrot --set view.bounds=-1.5,1.5,-0.5,1.5 --size 3x2 -o a.csv");
    assert_eq!(lab.text("a.csv"), "3,0,2\n0,0,3\n");
}

#[test]
fn points_in_space_are_listed_with_three_coordinates() {
    let lab = Lab::new();
    let onto_one_point = "fern-3d --set 'maps=0 0 0 0 0 0 0 0 0 1 2 3' --set points=2";
    for algorithm in ["random", "deterministic"] {
        lab.run(&format!("render {onto_one_point} --set algorithm={algorithm} --force -o a.csv"));
        assert_eq!(lab.text("a.csv"), "x,y,z\n1,2,3\n1,2,3\n");
    }
}

#[test]
fn an_svg_joins_a_curve_into_one_path_and_carries_its_scene() {
    let lab = Lab::new();
    lab.run("render koch-curve --set depth=3 -o a.svg");
    let svg = lab.text("a.svg");
    let paths: Vec<&str> = svg.lines().filter(|line| line.starts_with("<path")).collect();
    assert_eq!(
        (paths.len(), paths[0].matches('M').count(), paths[0].matches('L').count()),
        (1, 1, 64)
    );
    assert_eq!(lab.json("info a.svg"), lab.json("info koch-curve --set depth=3"));
}
