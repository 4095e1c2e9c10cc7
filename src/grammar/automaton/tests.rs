//! Checks how rules are read, and both engines against the definition of an automaton.

use super::life_rule::LifeRule;
use super::neighbourhood::{GridEdge, Neighbourhood};
use super::*;
use crate::base::document::toml;
use crate::base::geometry::Pos;

fn read_rule(text: &str) -> Result<LifeRule> {
    LifeRule::read(toml(&format!("rule = '{text}'")).require("rule")?, Neighbourhood::Moore)
}

#[test]
fn every_spelling_gives_the_same_rule() {
    let life = LifeRule { birth: 0b1000, survival: 0b1100, neighbourhood: Neighbourhood::Moore };
    for text in ["B3/S23", "b3s23", "S23/B3", "s23b3", "23/3", " B3 / S32 "] {
        assert_eq!(read_rule(text).unwrap(), life, "{text}");
    }
    let seeds = LifeRule { birth: 0b100, survival: 0, neighbourhood: Neighbourhood::Moore };
    for text in ["B2/S", "B2", "/2", "b2s"] {
        assert_eq!(read_rule(text).unwrap(), seeds, "{text}");
    }
    let four_sided = LifeRule { birth: 0b1, survival: 0b1_0000, neighbourhood: Neighbourhood::VonNeumann };
    assert_eq!(read_rule("B0/S4v").unwrap(), four_sided);
}

#[test]
fn malformed_rules_are_refused() {
    for text in ["B9", "B5/S1V", "23", "", "B3/B2", "S2/S3", "23/3/4", "life", "Bé"] {
        assert!(read_rule(text).is_err(), "{text}");
    }
}

fn is_alive(grid: &Grid<char>, at: Pos, edge: GridEdge) -> bool {
    if let Some(&glyph) = grid.get(at) {
        return glyph == '#';
    }
    match edge {
        GridEdge::Wrap => {
            grid[Pos::new(at.x.rem_euclid(grid.width()), at.y.rem_euclid(grid.height()))] == '#'
        }
        GridEdge::Dead => false,
        GridEdge::Alive => true,
    }
}

/// One generation by the definition, a cell at a time. `x` is a glyph that never changes.
fn step_by_definition(grid: &Grid<char>, mask: &Grid<bool>, rule: LifeRule, edge: GridEdge) -> Grid<char> {
    Grid::from_fn(grid.width(), grid.height(), |at| {
        if !mask[at] || grid[at] == 'x' {
            return grid[at];
        }
        let neighbours = match rule.neighbourhood {
            Neighbourhood::Moore => at.neighbours8().to_vec(),
            Neighbourhood::VonNeumann => at.neighbours4().to_vec(),
        };
        let count = neighbours.into_iter().filter(|&neighbour| is_alive(grid, neighbour, edge)).count();
        let living_counts = if is_alive(grid, at, edge) { rule.survival } else { rule.birth };
        if living_counts >> count & 1 == 1 { '#' } else { '.' }
    })
}

fn random_rule(neighbourhood: Neighbourhood, rng: &mut Rng) -> LifeRule {
    let mut rule = LifeRule { birth: 0, survival: 0, neighbourhood };
    for counts in [&mut rule.birth, &mut rule.survival] {
        for count in 0..=neighbourhood.size() {
            if rng.chance(0.4) {
                *counts |= 1 << count;
            }
        }
    }
    rule
}

/// The counts from 0 to 9 whose bits are set.
fn list_counts(counts: u16, separator: &str) -> String {
    let listed = (0..=9).filter(|count| counts >> count & 1 == 1);
    listed.map(|count| count.to_string()).collect::<Vec<_>>().join(separator)
}

fn as_two_state_keys(rule: LifeRule) -> String {
    let suffix = if rule.neighbourhood == Neighbourhood::Moore { "" } else { "V" };
    format!("rule = 'B{}/S{}{suffix}'", list_counts(rule.birth, ""), list_counts(rule.survival, ""))
}

fn as_counting_keys(rule: LifeRule) -> String {
    // Both lists hold 9, which never comes up, so that neither is empty.
    let birth = list_counts(rule.birth | 1 << 9, ",");
    let death = list_counts(!rule.survival, ",");
    let neighbours = if rule.neighbourhood == Neighbourhood::Moore { "moore" } else { "von-neumann" };
    format!("rules = ['. => # if # {birth}', '# => . if # {death}']\nneighbours = '{neighbours}'")
}

/// Runs `rule` for three generations on a random grid, with each engine.
fn check_engines(rule: LifeRule, width: i32, edge_name: &str, edge: GridEdge, rng: &mut Rng) {
    let height = 1 + rng.below(6) as i32;
    let start = Grid::from_fn(width, height, |_| *rng.pick(&['#', '.', '#', '.', '#', '.', 'x']).unwrap());
    let mask = Grid::from_fn(width, height, |_| rng.chance(0.9));
    let mut expected = start.clone();
    for _ in 0..3 {
        expected = step_by_definition(&expected, &mask, rule, edge);
    }
    for keys in [as_two_state_keys(rule), as_counting_keys(rule)] {
        let automaton = Automaton::read(&toml(&format!("{keys}\nedge = '{edge_name}'\nsteps = 3"))).unwrap();
        let mut grid = start.clone();
        automaton.run(&mut grid, Some(&mask), rng, &mut Observer::default()).unwrap();
        assert_eq!(grid, expected, "{keys}, {edge_name}, width {width}");
    }
}

#[test]
fn both_engines_agree_with_the_definition_at_awkward_widths() {
    let mut rng = Rng::new(0);
    let edges = [("wrap", GridEdge::Wrap), ("dead", GridEdge::Dead), ("alive", GridEdge::Alive)];
    // The widths lie round the ends of words, with the halo and without.
    for width in [1, 2, 3, 61, 62, 63, 64, 65, 126, 127, 128, 129, 200] {
        for (edge_name, edge) in edges {
            for neighbourhood in [Neighbourhood::Moore, Neighbourhood::VonNeumann].repeat(3) {
                let rule = random_rule(neighbourhood, &mut rng);
                check_engines(rule, width, edge_name, edge, &mut rng);
            }
        }
    }
}

#[test]
fn counting_rules_can_have_many_states() {
    let brians_brain = Automaton::read(&toml("rules = ['. => O if O 2', 'O => o', 'o => .']")).unwrap();
    let mut grid = toml("map = ['.OO.', '....', 'o...']").require("map").unwrap().grid().unwrap();
    brians_brain.run(&mut grid, None, &mut Rng::new(0), &mut Observer::default()).unwrap();
    assert_eq!(grid.rows().map(String::from_iter).collect::<Vec<_>>(), [".oo.", ".OO.", "...."]);
}
