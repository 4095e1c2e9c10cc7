//! L-systems, plants, height maps and rocks.

use std::collections::BTreeSet;
use std::io::Cursor;

use mossgate::{Artifact, Format, Recipe};

use crate::dungeons::assert_sound;
use crate::folder::Folder;
use crate::{dungeon, export, export_text, generate, generate_json, items, parse_json, recipe, sweep};

#[test]
fn the_books_plants_have_their_published_lengths() {
    for (letter, length) in "abcdef".chars().zip([7_811, 9_373, 11_116, 13_956, 12_863, 6_263]) {
        // Without its last step, which draws, the recipe gives the string.
        let whole = recipe(&format!("abop-{letter}"), &[]).to_toml();
        let (string_only, _) = whole.rsplit_once("[[step]]").unwrap();
        let Artifact::Text(text) = generate(&Recipe::from_toml("plant", string_only).unwrap(), 0) else {
            panic!("not a string")
        };
        assert_eq!(text.len(), length, "{letter}");
    }
}

#[test]
fn a_rule_that_never_applies_is_noted_and_the_rest_runs() {
    let text = r#"format = 1
        params.depth = 2
        [[step]]
        use = "lsystem"
        axiom = "0F1F0"
        ignore = "+-F"
        rules = ["0 < 1 > 0 -> 1F1", "A(x,y) : y <= 3 -> A(x*2,x+y)"]
        depth = "$depth""#;
    let output = Folder::new().run_with("generate - --seed 1", text);
    output.assert_succeeded();
    assert_eq!(output.stdout, "0F1F1F0\n");
    assert!(output.stderr.contains("can never apply: nothing makes `A`"), "{}", output.stderr);
}

#[test]
fn the_hilbert_curve_visits_every_point_of_its_cube_once() {
    let Artifact::Drawing(curve) = generate(&recipe("hilbert", &[("depth", "3")]), 0) else {
        panic!("not a drawing")
    };
    let points: BTreeSet<[i64; 3]> =
        curve.segments().flatten().map(|point| point.map(|part| part.round() as i64)).collect();
    assert_eq!(curve.segments().len(), 511);
    assert_eq!(points.len(), 512);
    for axis in 0..3 {
        let coordinates: BTreeSet<i64> = points.iter().map(|point| point[axis]).collect();
        assert_eq!(coordinates.len(), 8);
    }
}

#[test]
fn a_fractint_file_runs_by_entry_and_depth() {
    let file = "Line {\n Angle 4\n Axiom F\n F=FF\n}\n\
                Flake { ; three sides\n Angle 6\n Axiom F--F--F\n F=F+F--F+F\n}\n";
    let output = Folder::new().run_with("generate - --format json --set entry=flake --set depth=2", file);
    output.assert_succeeded();
    let drawing = parse_json(&output.stdout);
    let segments = items(&drawing["segments"]);
    assert_eq!(segments.len(), 48);
    assert_eq!(items(&segments[0])[..4], [0, 0, 1, 0]);
}

#[test]
fn images_are_well_formed() {
    for (name, width) in [("plant", None), ("terrain", Some(65)), ("rock", Some(1000))] {
        let image = generate(&recipe(name, &[]), 1).export(Format::Png).unwrap();
        let mut reader = png::Decoder::new(Cursor::new(image)).read_info().unwrap();
        let mut samples = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut samples).unwrap();
        if let Some(width) = width {
            assert_eq!(frame.width, width, "{name}");
        }
        let shades: BTreeSet<u8> = samples.into_iter().collect();
        assert!(shades.len() > 50, "{name}");
    }

    let svg = export_text(&generate(&recipe("snowflake", &[]), 1), Format::Svg);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let paths = document.descendants().filter_map(|node| node.attribute("d"));
    let strokes: usize = paths.map(|path| path.matches('L').count()).sum();
    assert_eq!(strokes, 192);
}

/// A mesh is watertight if each edge is used once in each direction.
fn assert_watertight(obj: &str) {
    let mut edges = BTreeSet::new();
    for face in obj.lines().filter_map(|line| line.strip_prefix("f ")) {
        let corners: Vec<&str> = face.split(' ').collect();
        for index in 0..3 {
            let is_new = edges.insert((corners[index], corners[(index + 1) % 3]));
            assert!(is_new, "{face}");
        }
    }
    assert!(edges.len() > 1000);
    assert!(edges.iter().all(|&(from, to)| edges.contains(&(to, from))));
}

#[test]
fn a_rock_is_watertight_and_has_the_proportions_asked_for() {
    for (seed, wanted) in (0..).zip([[3.0, 2.0, 2.5], [1.0, 2.0, 1.0], [4.0, 1.0, 1.0]]) {
        let [x, y, z] = wanted.map(|length: f64| length.to_string());
        let rock = generate(&recipe("rock", &[("x", &x), ("y", &y), ("z", &z)]), seed);
        assert_watertight(&export_text(&rock, Format::Obj));

        let fields = parse_json(&export_text(&rock, Format::Json));
        let scales = [0, 1, 2].map(|axis| fields["size"][axis].as_f64().unwrap() / wanted[axis]);
        assert!(scales.iter().all(|scale| (scale / scales[0] - 1.0).abs() < 0.12), "{scales:?}");
    }
}

#[test]
fn a_rock_that_cannot_be_so_thin_says_so() {
    let output =
        Folder::new().run_with("generate rock --seed 1 --set x=100 --set y=1 --set z=1 --set depth=3", "");
    output.assert_succeeded();
    assert!(output.stderr.contains("not 100.0 : 1.0 : 1.0"), "{}", output.stderr);
}

#[test]
fn a_rocks_rules_grow_it_again() {
    let evolved = generate_json(&recipe("rock", &[("depth", "3")]), 1);
    let given = recipe("rock", &[("depth", "3"), ("rules", evolved["rules"].as_str().unwrap())]);
    assert_eq!(generate_json(&given, 2)["vertices"], evolved["vertices"]);
}

#[test]
fn a_rocks_structure_is_what_its_rules_say() {
    let stage = |show| {
        let settings = [("depth", "3"), ("rules", "axiom -> A.../....; A -> B.../...."), ("show", show)];
        let Artifact::Rock(rock) = generate(&recipe("rock", &settings), 1) else { panic!("not a rock") };
        (rock.voxels().count(), rock.voxels().next(), rock.triangles().len())
    };
    assert_eq!(stage("structure"), (8, Some([0, 0, 0]), 48));
    assert_eq!(stage("imploded"), (8, Some([2, 2, 2]), 48));
}

#[test]
fn a_crater_has_a_rim_all_round_its_floor() {
    let Artifact::Relief(crater) =
        generate(&recipe("terrain", &[("target", "crater"), ("tries", "5000")]), 1)
    else {
        panic!("not a height map")
    };
    let rows: Vec<&[f64]> = crater.rows().collect();
    for (across, down) in [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)] {
        let mut line =
            (0..=32).map(|step: i32| rows[(32 + down * step) as usize][(32 + across * step) as usize]);
        let rim = line.clone().fold(f64::MIN, f64::max);
        assert!(rim > rows[32][32] + 0.3 && rim > line.next_back().unwrap() + 0.1, "{across}, {down}");
    }
}

#[test]
fn a_height_map_evolves_toward_its_target() {
    let hill = generate_json(&recipe("terrain", &[("target", "hill"), ("tries", "3000")]), 1);
    assert!(hill["error"].as_f64().unwrap() < 0.06);
    assert_sound(&dungeon(&recipe("outpost", &[("relief", "true"), ("location", "lake")]), 1));
}

#[test]
fn a_height_map_can_show_its_letters() {
    let text = "format = 1\n[[step]]\nuse = 'terrain'\ndetail = 2\nshow = 'letters'\n\
                rules = { A = 'AB/BA', B = 'AA/BB' }\nheights = { A = 0.5, B = -0.5 }";
    let letters = export_text(&generate(&Recipe::from_toml("letters", text).unwrap(), 0), Format::Ascii);
    assert_eq!(letters, "ABAA\nBABB\nAAAB\nBBBA\n");
}

#[test]
fn an_evolved_plant_stands_upright_and_takes_the_shape_of_its_crown() {
    let width_for_height = |crown, seed| {
        let Artifact::Drawing(plant) = generate(&recipe("evolved-plant", &[("crown", crown)]), seed) else {
            panic!("not a drawing")
        };
        let furthest =
            |axis: usize, sign: f64| plant.segments().map(|[_, to]| sign * to[axis]).fold(0.0, f64::max);
        let (left, right) = (furthest(0, -1.0), furthest(0, 1.0));
        assert!(left < 3.0 * right && right < 3.0 * left, "{crown}");
        (left + right) / furthest(1, 1.0)
    };
    let total = |crown| (1..=3).map(|seed| width_for_height(crown, seed)).sum::<f64>();
    assert!(total("bush") > 1.5 * total("column"));
}

const PLANT_TRAITS: [&str; 5] = ["height", "symmetry", "light", "stability", "branching"];

/// The mean of one trait in plants evolved with `weight` on it, and 1 on each of the others.
fn mean_trait(name: &str, weight: &str, seeds: u64) -> f64 {
    let weights = PLANT_TRAITS.map(|other| (other, if other == name { weight } else { "1" }));
    let plants = recipe("evolved-plant", &[&weights[..], &[("crown", "none"), ("tries", "300")]].concat());
    let total: f64 =
        (0..seeds).map(|seed| generate_json(&plants, seed)["traits"][name].as_f64().unwrap()).sum();
    total / seeds as f64
}

/// With `--nocapture` it prints the figures in the docs.
#[test]
fn each_weight_moves_its_trait() {
    let seeds = (sweep() / 50).max(3);
    for name in PLANT_TRAITS {
        let against = mean_trait(name, "-5", seeds);
        let neutral = mean_trait(name, "0", seeds);
        let favoured = mean_trait(name, "5", seeds);
        println!("{name}: {against:.2} at -5, {neutral:.2} at 0, {favoured:.2} at 5, over {seeds} seeds");
        assert!(against < neutral, "{name}");
        assert!(neutral <= favoured, "{name}");
        assert!(against + 0.1 < favoured, "{name}");
    }
}

#[test]
fn vines_grow_in_a_temples_gardens() {
    let picture = export(&dungeon(&recipe("temple", &[("rooms", "100")]), 1), Format::Ascii);
    assert!(picture.contains("; vine"));
    assert!(picture.contains(") root"));
}
