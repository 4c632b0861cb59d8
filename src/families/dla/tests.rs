use super::*;
use crate::figure::testing::values;

fn grown(settings: &[(&str, &str)]) -> Vec<Vec3> {
    Dla::new(&values(&FAMILY, settings)).unwrap().grow(1, &Job::default()).unwrap()
}

fn radius_of_gyration(particles: &[Vec3]) -> f64 {
    let count = particles.len() as f64;
    let center = particles.iter().fold(Vec3::default(), |sum, &p| sum + p) * count.recip();
    (particles.iter().map(|&p| (p - center).dot(p - center)).sum::<f64>() / count).sqrt()
}

#[test]
fn every_kind_of_cluster_is_connected_with_its_exact_count_and_no_overlap() {
    for kind in 0..16 {
        let pick = |bit: u32, options: [&'static str; 2]| options[kind >> bit & 1];
        let settings = [
            ("particles", "700"),
            ("width", "20"),
            ("growth", pick(0, ["point", "line"])),
            ("lattice", pick(1, ["false", "true"])),
            ("dimensions", pick(2, ["2", "3"])),
            ("stickiness", pick(3, ["1", "0.1"])),
        ];
        let particles = grown(&settings);
        let has_floor = kind & 1 == 1;
        assert_eq!(particles.len(), 700);
        for (index, &p) in particles.iter().enumerate().skip(1) {
            let nearest = particles[..index]
                .iter()
                .map(|&earlier| (p - earlier).length())
                .fold(f64::MAX, f64::min);
            assert!(nearest > 1.0 - 1e-9, "particle {index} overlaps: {settings:?}");
            assert!(
                nearest < 1.0 + 1e-9 || has_floor && p.y == 0.0,
                "particle {index} floats: {settings:?}"
            );
            assert!(
                !has_floor || p.y >= 0.0 && (-0.5..19.5).contains(&p.x),
                "particle {index} is outside: {settings:?}"
            );
        }
    }
}

#[test]
fn mass_grows_with_radius_as_published() {
    for (dimensions, published) in [("2", 1.71), ("3", 2.5)] {
        let particles = grown(&[("particles", "40000"), ("dimensions", dimensions)]);
        let dimension = 40f64.ln()
            / (radius_of_gyration(&particles) / radius_of_gyration(&particles[..1000])).ln();
        assert!((dimension / published - 1.0).abs() < 0.05, "{dimension}");
    }
}

#[test]
fn lower_stickiness_gives_a_denser_cluster() {
    let radii = ["1", "0.1", "0.01"]
        .map(|chance| radius_of_gyration(&grown(&[("particles", "2000"), ("stickiness", chance)])));
    assert!(radii[0] > 1.1 * radii[1] && radii[1] > 1.1 * radii[2], "{radii:?}");
}

#[test]
fn growth_stops_at_the_radius() {
    let particles = grown(&[("radius", "30")]);
    let (last, others) = particles.split_last().unwrap();
    assert!(last.length() >= 30.0 && others.iter().all(|p| p.length() < 30.0));
}
