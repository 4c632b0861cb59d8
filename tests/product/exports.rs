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

/// The value of each attribute of this name in an SVG.
fn attributes<'a>(svg: &'a str, name: &str) -> Vec<&'a str> {
    svg.split(&format!(" {name}=\"")).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

/// The corners of each polygon in an SVG.
fn polygons(svg: &str) -> Vec<Vec<(f64, f64)>> {
    let corner = |text: &str| {
        let (x, y) = text.split_once(' ').unwrap();
        (x.parse().unwrap(), y.parse().unwrap())
    };
    let outlines = attributes(svg, "d").into_iter().flat_map(|data| data.split_terminator('Z'));
    outlines.map(|outline| outline.split(['M', 'L']).skip(1).map(corner).collect()).collect()
}

#[test]
fn a_deep_svg_holds_only_what_is_in_view() {
    let lab = Lab::new();
    let deep = "--set view.height=1e-9 --size 200x100 --force -o a.svg";
    lab.run(&format!(
        "render sierpinski-triangle --set view.x=0.5 --set view.y=0.8660254037844386 {deep}"
    ));
    let [apex] = &polygons(&lab.text("a.svg"))[..] else { panic!("one triangle is in view") };
    assert!(apex.len() == 3 && apex.contains(&(100.0, 50.0)), "{apex:?}");
    for &(x, y) in apex {
        // The sides are 30° from the vertical.
        assert!(
            y < 105.0 && ((x - 100.0).abs() - (y - 50.0) / 3f64.sqrt()).abs() < 0.02,
            "{apex:?}"
        );
    }

    lab.run(&format!("render summer-tree --set view.x=0 --set view.y=0.1 {deep}"));
    let trunk = [(-2.0, -2.0), (202.0, -2.0), (202.0, 102.0), (-2.0, 102.0)];
    assert_eq!(polygons(&lab.text("a.svg"))[0], trunk);
}

#[test]
fn a_small_svg_has_as_much_ink_as_its_png() {
    let lab = Lab::new();
    for width in ["auto", "0.1", "30"] {
        for file in ["a.png", "a.svg"] {
            // A level line, which crosses the whole picture.
            lab.run(&format!(
                "render koch-curve --set depth=0 --set view.bounds=0.2,0.8,-0.1,0.103 \
                 --set style.palette=print --set style.line_width={width} --size 120x80 --force -o {file}"
            ));
        }
        let picture = lab.image("a.png");
        let in_png: f64 = (0..80).map(|y| 1.0 - f64::from(picture[(60, y)][0]) / 255.0).sum();
        let in_svg: f64 = attributes(&lab.text("a.svg"), "stroke-width")[0].parse().unwrap();
        assert!((in_svg - in_png).abs() < 0.03, "{width}: {in_svg} against {in_png}");
    }
}

#[test]
fn a_large_svg_has_gaps_at_which_libxml2_frees_its_buffer() {
    let lab = Lab::new();
    lab.run("render sierpinski-carpet --set depth=6 --size 240x135 -o a.svg");
    let svg = lab.text("a.svg");
    let stretches: Vec<usize> = svg.split(&" ".repeat(4000)).map(str::len).collect();
    assert!(svg.len() > 10_000_000, "{}", svg.len());
    assert!(stretches.iter().all(|&length| length < 3_000_000), "{stretches:?}");
}

#[test]
fn an_svg_gives_the_notices_of_its_png() {
    let lab = Lab::new();
    for (scene, notice) in [
        ("dragon", ""),
        ("dragon --set view.x=50", "nothing is in view"),
        ("dragon --set view.height=1e-15", "zoom limit"),
        // This is in the empty corner of the box around the triangle.
        ("sierpinski-triangle --set depth=0 --set view.bounds=0,0.1,0.7,0.8", "nothing is in view"),
    ] {
        let [png, svg] = ["png", "svg"].map(|format| {
            let output = lab.output(&format!("render {scene} --size 60x40 --force -o a.{format}"));
            String::from_utf8(output.stderr).unwrap()
        });
        assert!(svg == png && svg.contains(notice), "{scene}: {svg} against {png}");
    }
}

/// The corners of an OBJ model, and the corners of each element that starts with `keyword`.
fn model(lab: &Lab, scene: &str, keyword: &str) -> Vec<Vec<[f64; 3]>> {
    lab.run(&format!("render {scene} --force -o a.obj"));
    let text = lab.text("a.obj");
    let rows = |keyword: &str| -> Vec<Vec<f64>> {
        let rests = text.lines().filter_map(|line| line.strip_prefix(keyword));
        rests.map(|rest| rest.split_whitespace().map(|n| n.parse().unwrap()).collect()).collect()
    };
    let corners = rows("v ");
    let corner = |number: &f64| corners[*number as usize - 1][..].try_into().unwrap();
    rows(keyword).iter().map(|element| element.iter().map(corner).collect()).collect()
}

#[test]
fn a_system_in_a_text_file_gives_the_same_segments_as_a_table_and_as_a_model() {
    let lab = Lab::new();
    lab.write("bent.txt", "n = 1, δ = 90\r\naxiom: A(2)\r\nA(x) → F(x)&F{f+f+f}\r\n");
    lab.run("render bent.txt -o a.csv");
    assert_eq!(lab.text("a.csv"), "x1,y1,z1,x2,y2,z2\n0,0,0,0,2,0\n0,2,0,0,2,-1\n");
    assert_eq!(model(&lab, "bent.txt", "l ")[1], [[0.0, 2.0, 0.0], [0.0, 2.0, -1.0]]);
    assert_eq!(model(&lab, "bent.txt", "f ")[0].len(), 4);
    assert_eq!(
        lab.json("measure bent.txt --set 'rules=A(x) -> F(x)&A(x*0.9)+A(x*0.9)' --set depth=9")["method"],
        "boxes"
    );
}

#[test]
fn every_figure_in_space_with_segments_or_faces_is_a_model() {
    let lab = Lab::new();
    for (scene, keyword, count) in [
        ("lorenz --set points=100", "l ", 99),
        ("brownian-3d --set steps=50", "l ", 50),
        ("tree-3d --set depth=0", "l ", 1),
        ("mountains --set depth=3", "f ", 128),
    ] {
        assert_eq!(model(&lab, scene, keyword).len(), count, "{scene}");
    }
    // By Gauss's theorem the faces add up to the volume, if all of them look outward.
    let cone = |face: &Vec<[f64; 3]>| -> f64 {
        let triple = |a: [f64; 3], b: [f64; 3], c: [f64; 3]| -> f64 {
            (0..3)
                .map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))
                .sum()
        };
        face.windows(2).map(|side| triple(face[0], side[0], side[1]) / 6.0).sum()
    };
    let volume: f64 = model(&lab, "menger-sponge --set depth=1", "f ").iter().map(cone).sum();
    assert!((volume - 20.0 / 27.0).abs() < 1e-9, "{volume}");
    assert!(lab.refusal("render dla-3d --set particles=9 -o b.obj").contains("made of points"));
    assert!(lab.refusal("render dragon -o b.obj").contains("flat"));
}
