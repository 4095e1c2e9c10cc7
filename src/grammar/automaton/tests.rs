use super::*;
use crate::base::document::toml;
use crate::base::geometry::Pos;

fn rule(text: &str) -> Result<LifeRule> {
    LifeRule::read(toml(&format!("rule = '{text}'")).require("rule")?, Neighbours::Moore)
}

#[test]
fn every_spelling_gives_the_same_rule() {
    for text in ["B3/S23", "b3s23", "S23/B3", "s23b3", "23/3", " B3 / S32 "] {
        assert_eq!(
            rule(text).unwrap(),
            LifeRule { birth: 0b1000, survival: 0b1100, neighbours: Neighbours::Moore },
            "{text}"
        );
    }
    for text in ["B2/S", "B2", "/2", "b2s"] {
        assert_eq!(rule(text).map(|rule| (rule.birth, rule.survival)).unwrap(), (0b100, 0), "{text}");
    }
    assert_eq!(
        rule("B0/S4v").unwrap(),
        LifeRule { birth: 1, survival: 16, neighbours: Neighbours::VonNeumann }
    );
    for text in ["B9", "B5/S1V", "23", "", "B3/B2", "S2/S3", "23/3/4", "life", "Bé"] {
        assert!(rule(text).is_err(), "{text}");
    }
}

/// The definition, a cell at a time.
fn plain(grid: &Grid<char>, mask: &Grid<bool>, rule: LifeRule, edge: Edge) -> Grid<char> {
    let alive = |at: Pos| match (grid.get(at), edge) {
        (Some(glyph), _) => *glyph == '#',
        (None, Edge::Wrap) => {
            grid[Pos::new(at.x.rem_euclid(grid.width()), at.y.rem_euclid(grid.height()))] == '#'
        }
        (None, _) => edge == Edge::Alive,
    };
    Grid::from_fn(grid.width(), grid.height(), |at| {
        let skip = if rule.neighbours == Neighbours::Moore { 1 } else { 2 };
        let count = at.neighbours8().into_iter().step_by(skip).filter(|&near| alive(near)).count();
        let lives = if alive(at) { rule.survival } else { rule.birth } >> count & 1 == 1;
        if mask[at] && grid[at] != 'x' { ['.', '#'][usize::from(lives)] } else { grid[at] }
    })
}

#[test]
fn both_engines_agree_with_the_definition_at_awkward_widths() {
    let mut rng = Rng::new(0);
    for width in [1, 2, 3, 61, 62, 63, 64, 65, 126, 127, 128, 129, 200] {
        for (name, edge) in [("wrap", Edge::Wrap), ("dead", Edge::Dead), ("alive", Edge::Alive)] {
            for (neighbours, most, suffix) in [("moore", 8, ""), ("von-neumann", 4, "V")].repeat(3) {
                let [birth, survival]: [Vec<usize>; 2] =
                    [(); 2].map(|()| (0..=most).filter(|_| rng.chance(0.4)).collect());
                let spell = |counts: &[usize], glue| {
                    counts.iter().map(usize::to_string).collect::<Vec<_>>().join(glue)
                };
                let text = format!("B{}/S{}{suffix}", spell(&birth, ""), spell(&survival, ""));
                let death: Vec<usize> = (0..=9).filter(|count| !survival.contains(count)).collect();
                let counting = format!(
                    "['. => # if # {}', '# => . if # {}']",
                    spell(&[&birth[..], &[9]].concat(), ","),
                    spell(&death, ",")
                );
                let height = 1 + rng.below(6) as i32;
                let start = Grid::from_fn(width, height, |_| {
                    *rng.pick(&['#', '.', '#', '.', '#', '.', 'x']).unwrap()
                });
                let mask = Grid::from_fn(width, height, |_| rng.chance(0.9));
                let expected =
                    (0..3).fold(start.clone(), |grid, _| plain(&grid, &mask, rule(&text).unwrap(), edge));
                for rules in
                    [format!("rule = '{text}'"), format!("rules = {counting}\nneighbours = '{neighbours}'")]
                {
                    let automaton =
                        Automaton::read(&toml(&format!("{rules}\nedge = '{name}'\nsteps = 3"))).unwrap();
                    let mut grid = start.clone();
                    automaton.run(&mut grid, Some(&mask), &mut rng, &mut Observer::default()).unwrap();
                    assert_eq!(grid, expected, "{rules}, {name}, width {width}");
                }
            }
        }
    }
}

#[test]
fn counting_rules_can_have_many_states() {
    let brain = Automaton::read(&toml("rules = ['. => O if O 2', 'O => o', 'o => .']")).unwrap();
    let mut grid = toml("map = ['.OO.', '....', 'o...']").require("map").unwrap().grid().unwrap();
    brain.run(&mut grid, None, &mut Rng::new(0), &mut Observer::default()).unwrap();
    assert_eq!(grid.rows().map(String::from_iter).collect::<Vec<_>>(), [".oo.", ".OO.", "...."]);
}
