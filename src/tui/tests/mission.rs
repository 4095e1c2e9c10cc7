//! The mission's graph, beside the map and on the whole screen.

use std::collections::BTreeSet;
use std::sync::Arc;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Position;

use super::Session;
use crate::base::document::toml;
use crate::base::geometry::Dir;
use crate::diagram::{BoxForm, DiagramOptions, Heading};
use crate::game::Command;
use crate::tui::screens::dungeon::{GraphView, ShownGame};
use crate::tui::settings::{Action, Scope, Settings};

const OPTIONS: DiagramOptions =
    DiagramOptions { form: BoxForm::Compact, heading: Heading::Down, width: 60, height: 0 };

impl Session {
    fn shown(&self) -> &ShownGame {
        &self.app.screen.dungeon().unwrap().shown
    }

    fn wide_text(&mut self) -> String {
        self.screen(160, 48).to_string()
    }

    /// The cells of a wide screen that show `glyph`.
    fn cells_of(&mut self, glyph: &str) -> Vec<Position> {
        let screen = self.screen(160, 48);
        let buffer = screen.buffer();
        buffer.area.positions().filter(|&cell| buffer[cell].symbol() == glyph).collect()
    }

    /// Where a word begins, right of the map.
    fn cell_of_task(&mut self, word: &str) -> Position {
        let (cells, screen) = (self.cells_of(&word[..1]), self.screen(160, 48));
        let text_at = |cell: &Position| -> String {
            (cell.x..160).map(|x| screen.buffer()[(x, cell.y)].symbol()).collect()
        };
        cells.into_iter().find(|cell| cell.x > 90 && text_at(cell).starts_with(word)).unwrap()
    }

    fn is_lit(&mut self, cell: Position) -> bool {
        let style = self.app.context.theme.accent().reversed();
        let screen = self.screen(160, 48);
        let cell = &screen.buffer()[cell];
        Some(cell.fg) == style.fg && cell.modifier.contains(style.add_modifier)
    }
}

#[test]
fn a_task_and_its_room_light_each_other() {
    let mut session = Session::temple();
    let task = session.cell_of_task("goal");
    assert!(session.cells_of("•").is_empty() && !session.is_lit(task));
    session.app.hover(task);
    let dungeon = session.app.screen.dungeon().unwrap();
    let goal_room = session.game().room_at(session.game().level.goal);
    assert_eq!(dungeon.map_view(&session.app.context).lit_room, goal_room);

    let floor = session.cells_of("•")[0];
    session.app.hover((0, 0).into());
    assert!(!session.is_lit(task));
    session.app.hover(floor);
    assert!(session.is_lit(task));
}

#[test]
fn the_inspect_cursor_lights_its_task_and_follows_a_click_on_one() {
    let mut session = Session::temple();
    let task = session.press("i").cell_of_task("goal");
    assert!(!session.is_lit(task));
    session.app.click(task);
    assert!(session.is_lit(task) && session.wide_text().contains("Task goal"));
}

#[test]
fn a_boss_is_ticked_only_once_it_is_beaten() {
    for recipe in ["temple", "caves"] {
        let mut shown = Session::recipe(recipe).shown().clone();
        let tasks = shown.game.level.mission.clone().unwrap().nodes;
        let boss = tasks.iter().position(|task| task.label.as_str() == "boss").unwrap();
        let is_alive = |shown: &ShownGame| {
            let mut entities = shown.game.monsters.iter().map(|monster| shown.game.entity(monster.entity));
            entities.any(|entity| entity.name.as_deref() == Some("boss"))
        };
        shown.game.harmless = true;
        let mut has_met_it = false;
        for dir in shown.proof.solution.clone().unwrap() {
            shown.game.play(Command::Move(dir));
            has_met_it |= is_alive(&shown) && shown.game.room() == tasks[boss].room.as_ref();
            assert_eq!(shown.is_done(boss), !is_alive(&shown), "{recipe}");
        }
        assert!(has_met_it, "{recipe}");
    }
}

#[test]
fn the_dark_shows_only_the_tasks_that_have_been_reached() {
    for (recipe, keys) in
        [("temple", "v"), ("cyclic", "v"), ("caves", "vM"), ("ascent", "Q"), ("temple", "vi")]
    {
        let text = Session::recipe(recipe).press(keys).wide_text();
        assert!(text.contains("Mission 1/?") && text.contains("entran"), "{text}");
        // The side bar may name a goal that is in sight across a chasm, so only what follows it counts.
        let panes: String =
            text.lines().map(|line| line.split_once('│').map_or(line, |(_, rest)| rest)).collect();
        assert!(["boss", "goal", "Loops"].iter().all(|word| !panes.contains(word)), "{text}");
    }
    let mut session = Session::recipe("cyclic");
    let shown = session.press("vp").ticks(90).shown();
    let view = GraphView::new(shown, OPTIONS, true);
    assert!(view.nodes().count() > shown.game.visited.len());
    for node in view.nodes() {
        let is_entered = shown.game.visited.contains(view.room_of(node).unwrap());
        assert!(is_entered || view.diagram.nodes[node].title() == "?");
    }
}

#[test]
fn the_graph_is_laid_out_once() {
    let mut session = Session::temple();
    let first = session.shown().graph().layout(OPTIONS);
    for keys in ["l", "z", "v", "v", "j"] {
        session.press(keys).wide_text();
    }
    assert!(Arc::ptr_eq(&first, &session.shown().graph().layout(OPTIONS)));
}

#[test]
fn with_no_room_for_the_pane_the_graph_takes_the_screen() {
    let mut session = Session::temple();
    insta::assert_snapshot!("full_screen", session.press("mj").screen(80, 24));
    assert!(session.press("m").app.tool.is_none());
    assert!(session.wide_text().contains("Mission 1/25"));
    assert!(!session.press("m").wide_text().contains("Mission"));
    assert!(Session::sketched("@.>").press("M").text().contains("This level has no mission."));
}

#[test]
fn the_keyboard_scrolls_to_every_task() {
    let mut session = Session::temple();
    session.press("M").screen(80, 14);
    session.app.press(KeyCode::Home.into());
    let mut titles = BTreeSet::new();
    for _ in 0..25 {
        // The map's panel is named after the task, which must be on show in the graph as well.
        let text = session.screen(80, 14).to_string();
        let (head, graph) = text.split_once("╮╭ ").unwrap().1.split_once('\n').unwrap();
        let title = head.split(' ').next().unwrap().to_owned();
        assert!(graph.contains(&title), "{text}");
        titles.insert(title);
        session.press("l");
    }
    let tasks = &session.game().level.mission.as_ref().unwrap().nodes;
    assert_eq!(titles, tasks.iter().map(|task| task.label.to_string()).collect());
}

#[test]
fn settings_that_use_the_graphs_key_keep_it() {
    for (text, action) in [("keys.quit = 'M'", Action::Quit), ("keys.log = 'M'", Action::Log)] {
        let keymap = Settings::read(Some(&toml(text))).unwrap().keymap;
        assert_eq!(keymap.action(KeyEvent::from(KeyCode::Char('M')), Scope::Dungeon), Some(action));
    }
}

#[test]
fn the_wheel_scrolls_the_graph_and_stops_at_its_ends() {
    let mut session = Session::temple();
    let mut after = |dir, notches| {
        for _ in 0..notches {
            session.app.wheel(dir);
        }
        session.press(if notches == 0 { "Mz" } else { "" }).screen(80, 24).to_string()
    };
    let top = after(Dir::North, 0);
    let bottom = after(Dir::South, 50);
    assert!(top.contains("more ↓") && bottom.contains("more ↑ "), "{top}{bottom}");
    assert_ne!(after(Dir::North, 1), bottom);
    assert_eq!(after(Dir::North, 50), top);
}
