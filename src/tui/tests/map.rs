//! How a dungeon looks.

use std::collections::BTreeSet;

use ratatui::buffer::Cell;
use ratatui::style::Color;

use super::Session;
use crate::base::colour::Rgb;
use crate::files::Opened;
use crate::level::Level;
use crate::tui::settings::ColourDepth;

fn cells_with(session: &mut Session, glyph: &str) -> Vec<Cell> {
    // Narrow, so that there is no side bar, and without the bars above and below.
    let screen = session.screen(22, 10);
    screen.buffer().content[22..22 * 7].iter().filter(|cell| cell.symbol() == glyph).cloned().collect()
}

fn brightness(cell: &Cell) -> f64 {
    let Color::Rgb(red, green, blue) = cell.bg else { panic!("{cell:?} is not in full colour") };
    Rgb([red, green, blue]).brightness()
}

#[test]
fn each_depth_keeps_to_its_own_colours() {
    for depth in [ColourDepth::Basic, ColourDepth::Indexed, ColourDepth::Full] {
        for keys in ["", "l", "v", "G", "?"] {
            let screen = Session::temple().with_depth(depth).press(keys).screen(100, 30);
            for cell in &screen.buffer().content {
                let fits = match depth {
                    ColourDepth::Full => matches!((cell.fg, cell.bg), (Color::Rgb(..), Color::Rgb(..))),
                    ColourDepth::Indexed => {
                        matches!((cell.fg, cell.bg), (Color::Indexed(16..), Color::Indexed(16..)))
                    }
                    _ => cell.bg == Color::Reset && !matches!(cell.fg, Color::Rgb(..) | Color::Indexed(_)),
                };
                assert!(fits, "{cell:?} at {depth:?} after {keys:?}");
            }
        }
    }
}

#[test]
fn light_fades_with_distance_and_stops_at_a_wall() {
    let mut session = Session::sketched(".#@............>").with_depth(ColourDepth::Full);
    let floors: Vec<f64> = cells_with(&mut session, "·").iter().map(brightness).collect();
    let (behind_wall, near, far) = (floors[0], floors[1], floors[7]);
    assert!(near > 1.2 * far && near > 1.5 * behind_wall, "{floors:?}");
}

#[test]
fn the_dark_shows_and_lists_nothing_unseen() {
    let mut session = Session::sketched("@..#k$ ...#.>");
    assert!(session.text().contains('♀'));
    for keys in ["v", "z", "?", "\x1billll"] {
        let text = session.press(keys).text();
        assert!(!text.contains('♀') && !text.contains("treasure"), "{text}");
    }
}

#[test]
fn a_run_stays_dark_and_can_be_inspected() {
    let mut session = Session::temple();
    assert!(session.press("Qv").text().contains("A run is played in the dark."));
    assert!(session.press("i").text().contains("you, on "));
}

#[test]
fn the_legend_covers_every_glyph_of_the_map() {
    for name in ["temple", "keep", "cyclic", "caves", "outpost", "ascent", "screens"] {
        let mut session = Session::recipe(name).with_depth(ColourDepth::Full);
        session.press("p").ticks(150).press("\x1b");
        let (screen, context) = (&session.app.screen, &session.app.context);
        let legend: BTreeSet<String> =
            screen.legend(context).iter().map(|line| line.spans[0].content.to_string()).collect();
        let mut terminal = ratatui::Terminal::new(ratatui::backend::TestBackend::new(200, 100)).unwrap();
        terminal.draw(|frame| screen.draw_whole(frame, frame.area(), context)).unwrap();
        for cell in &terminal.backend().buffer().content {
            assert!(cell.symbol() == " " || legend.contains(cell.symbol()), "{} in {name}", cell.symbol());
        }
    }
}

#[test]
fn a_designers_terrain_and_entities_take_their_look_from_the_palette() {
    let text = r##"
        format = 1
        kind = "dungeon"
        map = [".%.."]
        start = [0, 0]
        goal = [3, 0]
        legend."%" = { name = "ice", walkable = true }
        entities = [{ type = "chest", at = [2, 0] }]
        palette = { terrain.ice = { glyph = "≡" }, entities.chest = { glyph = "■", fg = "#102030" } }
    "##;
    let level = Level::parse("own.toml", text).unwrap();
    let mut session = Session::of(Opened::Results(vec![level.into()])).with_depth(ColourDepth::Full);
    assert_eq!(cells_with(&mut session, "≡").len(), 1);
    assert_eq!(cells_with(&mut session, "■")[0].fg, Color::Rgb(16, 32, 48));
}

#[test]
fn a_dungeon_opens_whole_and_a_move_shows_it_at_full_size() {
    let mut session = Session::temple();
    let is_shrunk = |session: &mut Session| session.screen(80, 24).to_string().contains('▀');
    assert!(is_shrunk(&mut session));
    assert!(!is_shrunk(session.press("l")));
    assert!(is_shrunk(session.press("g2\n")));
}

#[test]
fn the_dark_is_centred_on_the_hero_wherever_the_map_ends() {
    let hero_cell = |keys: &str, map: &str| {
        let screen = Session::sketched(map).press(keys).screen(80, 24);
        screen.buffer().content.iter().rposition(|cell| cell.symbol() == "@")
    };
    let long = format!("@.#{}>", ".".repeat(200));
    for keys in ["v", "vz", "vi"] {
        assert_eq!(hero_cell(keys, &long), hero_cell(keys, "@.#>"), "{keys}");
    }
}

#[test]
fn among_16_colours_walls_have_none_and_each_key_has_its_own() {
    let mut session = Session::temple().with_depth(ColourDepth::Basic);
    let mut terminal = ratatui::Terminal::new(ratatui::backend::TestBackend::new(200, 100)).unwrap();
    terminal.draw(|frame| session.app.screen.draw_whole(frame, frame.area(), &session.app.context)).unwrap();
    let cells = &terminal.backend().buffer().content;
    let colours_of =
        |glyph| Vec::from_iter(cells.iter().filter(|cell| cell.symbol() == glyph).map(|cell| cell.fg));
    assert!([colours_of("▒"), colours_of("·")].concat().iter().all(|&colour| colour == Color::Reset));
    let keys = colours_of("♀");
    assert!(
        keys.len() >= 3 && (1..keys.len()).all(|index| !keys[..index].contains(&keys[index])),
        "{keys:?}"
    );
    let overview = session.screen(80, 24);
    assert!(overview.buffer().content.iter().all(|cell| cell.symbol() != "█" || cell.fg == Color::Reset));
}

#[test]
fn without_colour_the_overview_shows_monsters_and_tells_water_from_walls() {
    let rows = |glyph: &str| format!("\"{}\",", glyph.repeat(70)).repeat(10);
    let text = format!(
        "format = 1\nkind = 'dungeon'\nmap = [{}{}{}]\nstart = [0, 0]\ngoal = [9, 0]\n\
         legend.'~' = {{ name = 'deep water', walkable = false }}\n\
         entities = [{{ type = 'monster', name = 'ember imp', at = [30, 4] }}]",
        rows("."),
        rows("~"),
        rows("#")
    );
    let level = Level::parse("lake.toml", &text).unwrap();
    let screen = Session::of(Opened::Results(vec![level.into()]))
        .with_depth(ColourDepth::None)
        .screen(80, 24)
        .to_string();
    assert!(screen.contains("  e  ") && screen.contains("≈≈≈") && screen.contains(['▀', '▄']), "{screen}");
}

#[test]
fn a_thin_wall_is_one_pixel_of_a_small_map_wherever_it_stands() {
    for place in 100..108 {
        let row = |first: &str, last: &str| {
            format!("{first}{}#{}{last} ", ".".repeat(place), ".".repeat(240 - place))
        };
        let mut session = Session::sketched(&(row("@", ">") + &row(".", ".").repeat(40)));
        let screen = session.screen(60, 24);
        let middle = &screen.buffer().content[60 * 11..60 * 12];
        assert_eq!(middle.iter().filter(|cell| cell.symbol() == "█").count(), 1, "{screen}");
    }
}
