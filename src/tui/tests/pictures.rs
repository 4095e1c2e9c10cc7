//! The screens that are pictures, and the picker that previews them.

use ratatui::backend::TestBackend;
use ratatui::style::Color;

use super::Session;
use crate::base::grid::Grid;
use crate::files::Opened;
use crate::recipe::{Artifact, Recipe};
use crate::strip::level::Strip;
use crate::tui::settings::ColourDepth;

const DEPTHS: [ColourDepth; 4] =
    [ColourDepth::None, ColourDepth::Basic, ColourDepth::Indexed, ColourDepth::Full];

/// One of everything, within sight of the start.
fn menagerie(depth: ColourDepth) -> Session {
    let rows = [
        "------------------------",
        "---S?Q--oo--%%%---------",
        "------------|||-TT------",
        "-M--g-K-r-y-|||-TT-*-#F-",
        "XXXXXXXXXXXXXXXXXXXXXXXX",
        "XXXXXXXXXXXXXXXXXXXXXXXX",
    ];
    let map = Grid::from_rows(&rows.map(|row| row.chars().collect()), '-');
    Session::of(Opened::Results(vec![Artifact::Strip(Strip { map, ..Strip::default() })])).with_depth(depth)
}

/// How many of the colours of its cells, in front and behind, are `wanted`.
fn count_colours(screen: &TestBackend, wanted: impl Fn([u8; 3]) -> bool) -> usize {
    let colours = screen.buffer().content.iter().flat_map(|cell| [cell.fg, cell.bg]);
    colours
        .filter(|&colour| matches!(colour, Color::Rgb(red, green, blue) if wanted([red, green, blue])))
        .count()
}

fn is_blue([red, green, blue]: [u8; 3]) -> bool {
    blue > green && blue.saturating_sub(red) > 60
}

impl Session {
    fn until_idle(&mut self) -> &mut Self {
        while self.app.is_moving() {
            self.app.tick();
            std::thread::yield_now();
        }
        self
    }
}

#[test]
fn a_strip_fills_the_window_and_its_figures_grow_with_it() {
    const TUNIC: [u8; 3] = [0xe8, 0x30, 0x28];
    let mut session = menagerie(ColourDepth::Full);
    let (small, large) = (session.screen(80, 24), session.screen(160, 48));
    assert!(small.buffer().content[2 * 80..22 * 80].iter().all(|cell| cell.symbol() == "▀"));
    assert!(count_colours(&small, is_blue) > 80 * 10, "there is a sky");
    let red = |screen| count_colours(screen, |colour| colour == TUNIC);
    assert!(red(&small) > 0 && red(&large) > 2 * red(&small));
    insta::assert_snapshot!("strip_sprites", menagerie(ColourDepth::Basic).screen(100, 16));
}

#[test]
fn a_strips_legend_has_every_glyph_that_play_brings() {
    let mut session = menagerie(ColourDepth::None);
    insta::assert_snapshot!("strip_glyphs", session.screen(60, 11));
    let legend = |session: &Session| -> String {
        session.app.screen.legend(&session.app.context).iter().map(|line| format!("{line}\n")).collect()
    };
    insta::assert_snapshot!("strip_legend", legend(&session));
    session.press("vl");
    for _ in 0..40 {
        let (screen, legend) = (session.ticks(1).screen(60, 11), legend(&session));
        for cell in &screen.buffer().content[2 * 60..9 * 60] {
            assert!(legend.contains(cell.symbol()), "{} is not in\n{legend}", cell.symbol());
        }
    }
    let in_colour = legend(&menagerie(ColourDepth::Full));
    assert!(["you", "walker", "shell", "bullet", "biting plant"].iter().all(|name| in_colour.contains(name)));
}

#[test]
fn a_rock_shows_its_stages_and_its_evolved_rules() {
    let mut session = Session::recipe("rock");
    for stage in ["structure", "imploded", "rock"] {
        assert!(session.press("v").screen(80, 24).to_string().contains(&format!("depth 4 · {stage}")));
    }
    assert!(session.press("i").screen(100, 24).to_string().contains("axiom -> "));
}

#[test]
fn land_has_water_and_a_key_and_can_be_turned_and_seen_from_above() {
    insta::assert_snapshot!("terrain_plain", Session::recipe("terrain").screen(80, 24));
    let mut session = Session::recipe("terrain").with_depth(ColourDepth::Full);
    let view = session.screen(80, 24);
    insta::assert_snapshot!("terrain_view", view);
    assert_ne!(session.press("l").screen(80, 24), view);
    assert_eq!(session.press("h").screen(80, 24), view);
    let plan = session.press("v").screen(80, 24);
    insta::assert_snapshot!("terrain_plan", plan);
    // The key has two columns of blue, under ten pixels tall.
    assert!(count_colours(&plan, is_blue) > 20);
}

#[test]
fn pictures_fit_any_window_at_any_depth() {
    let quick = |name: &str, step: &str| {
        let text = format!("format = 1\n[[step]]\nuse = '{name}'\n{step}");
        Session::of(Opened::Recipe(Recipe::from_toml("quick.toml", &text).unwrap()))
    };
    let sessions = [
        quick("skirmish", "budget = 100"),
        quick("rock", "budget = 20"),
        quick("terrain", "detail = 1"),
        Session::recipe("maze"),
        menagerie(ColourDepth::Full),
    ];
    for mut session in sessions {
        for keys in ["", "jjjjjjjjjj", "v", "?"] {
            session.press(keys);
            for depth in DEPTHS {
                session.app.context.theme.depth = depth;
                for (width, height) in [(0, 0), (3, 6), (27, 6), (28, 40), (200, 7)] {
                    session.screen(width, height);
                }
                let screen = session.screen(80, 24);
                let body = &screen.buffer().content[2 * 80..21 * 80];
                assert!(body.iter().filter(|cell| cell.symbol() != " ").count() > 60, "{screen}");
            }
        }
    }
}

#[test]
fn the_picker_previews_what_it_opens_and_then_sleeps() {
    let mut session = Session::temple();
    assert!(session.press("c").screen(80, 24).to_string().contains("Making a preview"));
    // It moves on before the first preview is done.
    session.ticks(1).press("j").until_idle();
    insta::assert_snapshot!("recipes", session.screen(80, 24));
    assert!(session.press("j").app.is_moving());
    assert!(!session.press("k").app.is_moving(), "a preview is made once");
    assert_eq!(session.press("\n").game().level, Session::recipe("keep").game().level);
}

#[test]
fn the_picker_goes_from_family_to_family_and_follows_a_click() {
    let mut session = Session::temple();
    for (keys, name) in
        [("cl", "strip"), ("ll", "plant"), ("ll", "ruins"), ("h", "curve-study"), ("l", "ruins")]
    {
        assert!(session.press(keys).screen(80, 24).to_string().contains(&format!("▸ {name} ")), "{name}");
    }
    session.app.click((5, 5).into());
    session.app.click((50, 10).into());
    assert_eq!(session.game().level.recipe.as_deref(), Some("keep"));
}
