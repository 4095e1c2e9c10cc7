use super::piece::PieceId;
use super::scatter::Scatter;
use super::sentence::Sentence;
use super::*;
use crate::base::document::toml;
use crate::strip::physics::{Fate, StripInput, World};

fn evolver(keys: &str) -> StripEvolver {
    StripEvolver::read(&toml(&format!("budget = 300\npopulation = 8\n{keys}"))).unwrap()
}

/// Far enough into a strip for enemies, and with no family as the motif.
fn section(sentence: &str) -> Section {
    let site =
        Site { left: 50, room: 200, ground: GROUND_Y, motif: usize::MAX, motif_left: 0, earlier: Vec::new() };
    Section::build(&Sentence::parse(sentence).unwrap(), &site)
}

fn is_won_with_a_margin(section: &Section) -> bool {
    let map = evolver("length = 44").join([section].into_iter());
    Course::new(Strip { map, ..Strip::default() }).solve(Skill::EASY).is_some()
}

#[test]
fn every_piece_is_won_at_its_widest_and_fullest() {
    let mut lost = Vec::new();
    for family in FAMILIES.iter() {
        assert!(family.forms.len() >= 3, "{}", family.name);
        for (form, piece) in family.forms.iter().enumerate() {
            let sentence = format!("{}({form},2,9)", family.name);
            assert!(piece.entry > 0 && piece.exit > 0, "{sentence}");
            if !is_won_with_a_margin(&section(&sentence)) {
                lost.push(sentence);
            }
        }
    }
    assert!(lost.is_empty(), "{lost:?}");
}

#[test]
fn every_upper_route_is_a_way_through_without_the_ground_below_it() {
    for family in FAMILIES.iter().filter(|family| family.role == Role::Route) {
        for form in 0..family.forms.len() {
            let mut route = section(&format!("{}({form},2,0)", family.name));
            for x in 6..route.map.width() - 2 {
                for y in ROWS - 5..ROWS {
                    route.map[Pos::new(x, y)] = glyph::AIR;
                }
            }
            assert!(is_won_with_a_margin(&route), "{} {form}", family.name);
        }
    }
}

#[test]
fn a_strip_teaches_its_motif_and_varies_it_and_has_steps_and_an_upper_route() {
    for seed in 0..20 {
        let motif = pick_motif(None, &mut Rng::new(seed));
        let sections =
            evolver("difficulty = 40").evolve_sections(&mut Rng::new(seed), &mut Observer::default());
        let placed = Vec::from_iter(sections.unwrap().into_iter().flat_map(|section| section.pieces));
        let pieces: Vec<PieceId> = placed.iter().map(|placed| placed.id).collect();
        let forms: Vec<usize> = pieces.iter().filter(|id| id.family == motif).map(|id| id.form).collect();
        assert!(forms[0] == 0 && !forms[1..].contains(&0), "{seed}: {forms:?}");
        assert!(forms[2..].iter().any(|&form| form != forms[1]), "{seed}: {forms:?}");
        assert!(pieces.iter().any(|id| id.role() == Role::Route), "{seed}");
        assert!(placed.iter().filter(|placed| placed.step != 0).count() >= 3, "{seed}");
    }
}

/// How often a player dies who plays `inputs` from `world`, each eight ticks of them up to three ticks
/// early or late.
fn clumsy_death_rate(course: &Course, world: &World, inputs: &[StripInput], rng: &mut Rng) -> f64 {
    const TRIES: usize = 8;
    let mut deaths = 0;
    for _ in 0..TRIES {
        let mut world = world.clone();
        for start in (0..32).step_by(8) {
            let shift = rng.below(7);
            for tick in start..start + 8 {
                course.step(&mut world, inputs[(tick + shift).saturating_sub(3).min(inputs.len() - 1)]);
            }
        }
        deaths += usize::from(world.fate == Fate::Dead);
    }
    deaths as f64 / TRIES as f64
}

#[test]
fn a_clumsy_player_dies_where_the_curve_is_high() {
    let evolver = evolver("curve = '10,90,10,90,10'");
    let mut rates_by_band: [Vec<f64>; 4] = Default::default();
    for seed in 0..20 {
        let mut rng = Rng::new(seed);
        let course = Course::new(evolver.run(&mut rng, &mut Observer::default()).unwrap());
        let target = Curve::read(toml("curve = '10,90,10,90,10'").require("curve").unwrap()).unwrap();
        let inputs = course.strip.solution().unwrap();
        let mut world = course.begin();
        for (tick, &input) in inputs.iter().enumerate() {
            if tick % 4 == 0 {
                // The middle of the second of play that follows is about five columns on.
                let column = world.player.tile().x + 5 - END_COLUMNS;
                let wanted = target.for_task(column as usize, inner_columns(DEFAULT_LENGTH));
                let rate = clumsy_death_rate(&course, &world, &inputs[tick..], &mut rng);
                rates_by_band[((wanted - 10.0) as usize / 20).min(3)].push(rate);
            }
            course.step(&mut world, input);
        }
    }
    let rates = rates_by_band.map(|rates| rates.iter().sum::<f64>() / rates.len() as f64);
    println!("deaths at difficulties 10-30, 30-50, 50-70 and 70-90: {rates:.3?}");
    assert!(rates.is_sorted() && rates[3] > 2.0 * rates[0], "{rates:?}");
}

#[test]
fn any_sentence_fills_a_strip_or_is_refused() {
    let run = |sentence: &str| {
        let keys = format!("length = 90\nbudget = 2\ngrammar = '<s> ::= \"{sentence}\"'");
        StripEvolver::read(&toml(&keys)).unwrap().run(&mut Rng::new(1), &mut Observer::default())
    };
    for sentence in [" ", "rise(9)", "rise(999) rise(999) skyway(99999,99,0)", "motif(1,1,1) gap(50,3,3,2,2)"]
    {
        assert_eq!(run(sentence).unwrap().width(), 90, "{sentence}");
    }
    assert!(run("pipez(1,1,1)").unwrap_err().message().contains("`pipes`"));
    assert!(run("pipes(1,1)").unwrap_err().message().contains("3 whole numbers"));
}

#[test]
fn conflicts_are_settled_by_priority_and_hills_may_overlap() {
    let sentence = Sentence::parse("hill(65,4,5) hill(25,4,4) blaster_hill(67,4,4,4,3) coin(22,4,6) platform(61,4,4) hill(27,5,4) gap(70,3,2,2,2) goomba(7)").unwrap();
    let scatter = Scatter::build(&sentence.chunks, 100, 3);
    assert_eq!((scatter.placed, scatter.conflicts), (5, 2));
    insta::assert_snapshot!(Strip { map: scatter.map, ..Strip::default() }.rows()[6..].join("\n"));
}
