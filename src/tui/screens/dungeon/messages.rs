//! The words under the map: what has just happened or, before anything has, the verdict.

use ratatui::style::Style;

use super::ShownGame;
use super::map::MapView;
use super::place::Place;
use crate::base::geometry::Pos;
use crate::base::text::{pluralise, printable};
use crate::base::verdict::Verdict;
use crate::game::{Choices, Game};
use crate::level::entity::EntityKind;
use crate::level::terrain::Hue;
use crate::tui::context::Context;

/// A message stays, faintly, for this many turns, so that travel does not sweep it away unread.
const LINGERING_TURNS: u32 = 4;
const MOST_CHOICES_NAMED: usize = 3;

pub fn message(shown: &ShownGame, is_dark: bool, context: &Context) -> (String, Style) {
    let (game, theme) = (&shown.game, context.theme);
    if let Some(message) = &context.message {
        return (printable(message), Style::new());
    }
    let place = Place::of_hero(shown).filter(|_| game.hero.turns > 0);
    match game.log.last() {
        latest
            if let Some(Place { words, is_new: true }) = &place
                && latest.is_none_or(|&(turn, _)| turn < game.hero.turns) =>
        {
            (printable(words), Style::new())
        }
        Some(&(turn, _)) if turn.saturating_add(LINGERING_TURNS) >= game.hero.turns => {
            let first =
                game.log.iter().rposition(|(earlier, _)| *earlier != turn).map_or(0, |index| index + 1);
            let mut words: Vec<&str> = game.log[first..].iter().map(|(_, words)| words.as_str()).collect();
            // Walking into a lock takes no turn, and may be tried many times.
            words.dedup();
            words.extend(place.iter().filter(|place| place.is_new).map(|place| place.words.as_str()));
            let style = if turn >= game.hero.turns { Style::new() } else { theme.faint() };
            (printable(&words.join(" ")), style)
        }
        _ if let Some(place) = place => (printable(&place.words), theme.faint()),
        _ if game.hero.turns > 0 => (String::new(), Style::new()),
        _ => {
            let (hue, verdict) = verdict(shown);
            let invitation = if is_dark { "" } else { " Move to walk it; {reveal} plays it in the dark." };
            (verdict + &context.keymap.fill(invitation), theme.hue(Some(hue)))
        }
    }
}

fn verdict(shown: &ShownGame) -> (Hue, String) {
    let steps = pluralise(shown.proof.solution.as_ref().map_or(0, Vec::len), "step");
    match shown.proof.verdict {
        Verdict::Playable => (Hue::Green, format!("Playable: {steps}, no softlock.")),
        Verdict::Softlock => (Hue::Yellow, format!("Softlock: won in {steps}, but can be spoiled.")),
        Verdict::Unwinnable => (Hue::Red, "Unwinnable.".to_owned()),
        Verdict::Unknown => (Hue::Yellow, "Not proven.".to_owned()),
    }
}

/// What is left to the player where travel has stopped, and the tiles that it is about.
pub fn describe_choices(view: &MapView<'_>, choices: &Choices) -> (String, Vec<Pos>) {
    let game = &view.shown.game;
    let (opening, places) =
        if choices.open.is_empty() { ("In the way", &choices.shut) } else { ("Your choice", &choices.open) };
    if places.is_empty() {
        return ("There is no way on.".to_owned(), Vec::new());
    }
    let mut parts = Vec::new();
    for &at in places.iter().take(MOST_CHOICES_NAMED) {
        let what = match game.level.entity_at(at).map(|entity| &entity.kind) {
            _ if at == game.level.goal => "the goal ({go-to-goal} goes there)".to_owned(),
            Some(EntityKind::Valve { .. }) => "a one-way door".to_owned(),
            _ => view
                .thing_at(at)
                .map(|thing| format!("the {}", view.name(thing).replacen(", ", " that ", 1)))
                .unwrap_or_default(),
        };
        parts.push(format!("{what}, {}", bearing(game, at)));
    }
    if places.len() > MOST_CHOICES_NAMED {
        parts.push(format!("{} more", places.len() - MOST_CHOICES_NAMED));
    }
    (format!("{opening}: {}.", parts.join("; ")), places.clone())
}

/// Such as "to the north-west" or "on floor 2".
fn bearing(game: &Game, at: Pos) -> String {
    if let Some(floor) = game.level.floor_of(at).filter(|floor| !floor.bounds.contains(game.state.at)) {
        return format!("on {}", floor.name);
    }
    let way = at - game.state.at;
    let mut words = Vec::new();
    // Within about 27° of an axis, the other is not worth naming.
    if 2 * way.y.abs() >= way.x.abs() {
        words.push(if way.y < 0 { "north" } else { "south" });
    }
    if 2 * way.x.abs() >= way.y.abs() {
        words.push(if way.x < 0 { "west" } else { "east" });
    }
    format!("to the {}", words.join("-"))
}
