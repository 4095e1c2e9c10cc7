//! L-systems, plants, terrain and rocks.

use std::collections::BTreeSet;

use mossgate::{Artifact, Format, Recipe};
use serde_json::Value;

use crate::commands::Folder;
use crate::dungeons::assert_sound;
use crate::{dungeon, export, recipe, sweep};

fn bytes(recipe: &Recipe, seed: u64, format: Format) -> Vec<u8> {
    recipe.generate(&seed.into()).unwrap().export(format).unwrap()
}

fn json(recipe: &Recipe, seed: u64) -> Value {
    serde_json::from_slice(&bytes(recipe, seed, Format::Json)).unwrap()
}

#[test]
fn the_books_plants_have_their_published_lengths() {
    for (letter, length) in "abcdef".chars().zip([7_811, 9_373, 11_116, 13_956, 12_863, 6_263]) {
        let whole = recipe(&format!("abop-{letter}"), &[]).to_toml();
        let string_only = &whole[..whole.rfind("[[step]]").unwrap()];
        let Artifact::Text(text) =
            Recipe::from_toml("plant", string_only).unwrap().generate(&0.into()).unwrap()
        else {
            panic!()
        };
        assert_eq!(text.len(), length, "{letter}");
    }
}

#[test]
fn a_rule_that_never_applies_is_noted_and_the_rest_runs() {
    let text = r#"format = 1
        params.depth = 2
        step = [{ use = "lsystem", axiom = "0F1F0", ignore = "+-F", rules = ["0 < 1 > 0 -> 1F1", "A(x,y) : y <= 3 -> A(x*2,x+y)"], depth = "$depth" }]"#;
    let (status, string, said) = Folder::new().run_with("generate - --seed 1", text);
    assert_eq!((status, string.as_str()), (0, "0F1F1F0\n"));
    assert!(said.contains("can never apply: nothing makes `A`"), "{said}");
}

#[test]
fn the_hilbert_curve_visits_every_point_of_its_cube_once() {
    let Artifact::Drawing(curve) = recipe("hilbert", &[("depth", "3")]).generate(&0.into()).unwrap() else {
        panic!()
    };
    let points: BTreeSet<[i64; 3]> =
        curve.segments().flatten().map(|point| point.map(|part| part.round() as i64)).collect();
    assert_eq!((curve.segments().len(), points.len()), (511, 512));
    assert!((0..3).all(|axis| points.iter().map(|point| point[axis]).collect::<BTreeSet<_>>().len() == 8));
}

#[test]
fn a_fractint_file_runs_by_entry_and_depth() {
    let file = "Line {\n Angle 4\n Axiom F\n F=FF\n}\nFlake { ; three sides\n Angle 6\n Axiom F--F--F\n F=F+F--F+F\n}\n";
    let (status, drawing, _) =
        Folder::new().run_with("generate - --format json --set entry=flake --set depth=2", file);
    let drawing: Value = serde_json::from_str(&drawing).unwrap();
    assert_eq!((status, drawing["segments"].as_array().unwrap().len()), (0, 48));
    assert_eq!(drawing["segments"][0].as_array().unwrap()[..4], [0, 0, 1, 0]);
}

#[test]
fn images_are_well_formed() {
    for (name, width) in [("plant", None), ("terrain", Some(65)), ("rock", Some(1000))] {
        let mut reader = png::Decoder::new(std::io::Cursor::new(bytes(&recipe(name, &[]), 1, Format::Png)))
            .read_info()
            .unwrap();
        let mut samples = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut samples).unwrap();
        assert!(
            width.is_none_or(|width| width == frame.width)
                && samples.iter().collect::<BTreeSet<_>>().len() > 50,
            "{name}"
        );
    }
    let svg = String::from_utf8(bytes(&recipe("snowflake", &[]), 1, Format::Svg)).unwrap();
    let strokes = roxmltree::Document::parse(&svg)
        .unwrap()
        .descendants()
        .filter_map(|node| node.attribute("d"))
        .map(|path| path.matches('L').count())
        .sum::<usize>();
    assert_eq!(strokes, 192);
}

#[test]
fn a_rock_is_watertight_and_has_the_proportions_asked_for() {
    for (seed, wanted) in (0..).zip([[3.0, 2.0, 2.5], [1.0, 2.0, 1.0], [3.0, 1.0, 3.0]]) {
        let [x, y, z] = wanted.map(|part: f64| part.to_string());
        let rock = recipe("rock", &[("x", &x), ("y", &y), ("z", &z)]);
        let (obj, mut edges) = (String::from_utf8(bytes(&rock, seed, Format::Obj)).unwrap(), BTreeSet::new());
        for face in obj
            .lines()
            .filter_map(|line| line.strip_prefix("f "))
            .map(|face| face.split(' ').collect::<Vec<_>>())
        {
            assert!((0..3).all(|corner| edges.insert((face[corner], face[(corner + 1) % 3]))));
        }
        assert!(edges.len() > 1000 && edges.iter().all(|&(from, to)| edges.contains(&(to, from))));
        let size = json(&rock, seed)["size"].clone();
        let ratios = [0, 1, 2].map(|axis| size[axis].as_f64().unwrap() / wanted[axis]);
        assert!(ratios.iter().all(|ratio| (ratio / ratios[0] - 1.0).abs() < 0.12), "{ratios:?}");
    }
}

#[test]
fn terrain_evolves_toward_its_target() {
    for (target, most) in [("hill", 0.06), ("crater", 0.16)] {
        let error = json(&recipe("terrain", &[("target", target)]), 1)["error"].as_f64().unwrap();
        assert!(error < most, "{target}: {error}");
    }
    assert_sound(&dungeon(&recipe("outpost", &[("relief", "true"), ("location", "lake")]), 1));
}

/// With `--nocapture` it prints the figures in the docs.
#[test]
fn each_weight_moves_its_trait() {
    let (traits, seeds) = (["height", "symmetry", "light", "stability", "branching"], (sweep() / 50).max(3));
    for name in traits {
        let mean = |weight| {
            let plants = recipe(
                "evolved-plant",
                &traits.map(|other| (other, if other == name { weight } else { "1" })),
            );
            (0..seeds).map(|seed| json(&plants, seed)["traits"][name].as_f64().unwrap()).sum::<f64>()
                / seeds as f64
        };
        let [against, none, strong] = ["-5", "0", "5"].map(mean);
        println!("{name}: {against:.2} at -5, {none:.2} at 0, {strong:.2} at 5, over {seeds} seeds");
        assert!(against < none && none <= strong && against + 0.1 < strong, "{name}");
    }
}

#[test]
fn vines_grow_in_a_temples_gardens() {
    let picture = export(&dungeon(&recipe("temple", &[("rooms", "100")]), 1), Format::Ascii);
    assert!(picture.contains("; vine") && picture.contains(") root"));
}
