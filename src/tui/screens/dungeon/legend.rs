//! What the glyphs on the map mean.

use ratatui::text::{Line, Span};
use rustc_hash::FxHashSet;

use super::map::{MapView, Thing};
use crate::base::geometry::Rect;
use crate::base::text::printable;
use crate::game::{Ground, Loot};

/// Each different thing that is known on the tiles of `region`: the hero first, and the ground last.
pub fn things_in(view: &MapView<'_>, region: Rect) -> Vec<Thing> {
    let bounds = view.shown.game.level.map.bounds();
    let found: FxHashSet<Thing> =
        region.intersection(bounds).tiles().filter_map(|at| view.thing_at(at)).collect();
    let mut named: Vec<_> = found.into_iter().map(|thing| (rank(thing), view.name(thing), thing)).collect();
    named.sort_by(|one, other| (one.0, &one.1).cmp(&(other.0, &other.1)));
    named.dedup_by(|one, other| one.1 == other.1 && view.look(one.2).glyph == view.look(other.2).glyph);
    named.into_iter().map(|(.., thing)| thing).collect()
}

fn rank(thing: Thing) -> u8 {
    match thing {
        Thing::Hero => 0,
        Thing::Goal => 1,
        Thing::Monster(_) => 2,
        Thing::Entity(_) => 3,
        Thing::Spent(_) => 4,
        Thing::Ground(_) => 5,
        Thing::Torch => 6,
    }
}

pub fn legend_line(view: &MapView<'_>, thing: Thing) -> Line<'static> {
    Line::from_iter([
        view.look(thing).span(view.theme),
        Span::raw(format!(" {}", printable(&view.name(thing)))),
    ])
}

/// For all of the level that the player may know of, with each monster's habit and each key's lock.
pub fn legend(mut view: MapView<'_>) -> Vec<Line<'static>> {
    let game = &view.shown.game;
    let bounds = game.level.map.bounds();
    view.place_torches(bounds);
    let note = |words: &str| Span::styled(format!(": {words}"), view.theme.faint());
    let mut lines = Vec::new();
    for thing in things_in(&view, bounds) {
        let mut line = legend_line(&view, thing);
        match thing {
            Thing::Monster(index) => line.push_span(note(game.monsters[index].species.words())),
            Thing::Ground(glyph)
                if let Some(ground) = Ground::named(&game.level.legend.terrain(glyph).name) =>
            {
                line.push_span(note(&ground.about));
            }
            Thing::Entity(id) if let Some(gear) = Loot::of(game.entity(id)).and_then(|loot| loot.gear) => {
                line.push_span(note(&gear.about));
            }
            Thing::Entity(id) if let Some(item) = game.entity(id).kind.gives() => {
                line.extend([
                    Span::styled(", for ", view.theme.faint()),
                    view.shown.looks.lock(item).span(view.theme),
                ]);
            }
            _ => {}
        }
        lines.push(line);
    }
    // A region may have a glyph of its own for a thing, and a bridge has one for each way that it runs.
    let mut listed = FxHashSet::default();
    for (at, thing) in bounds.tiles().filter_map(|at| Some((at, view.thing_at(at)?))) {
        let look = view.look_at(at, thing);
        if look.glyph != view.look(thing).glyph && listed.insert(look.glyph) {
            let name = Span::raw(format!(" {}", printable(&view.name(thing))));
            lines.push(Line::from_iter([look.span(view.theme), name]));
        }
    }
    if let Some(monster) = game.monsters.first() {
        let looks = &view.shown.looks;
        let sleeper = looks.asleep(looks.monster(monster, game.entity(monster.entity)));
        lines.push(Line::from_iter([sleeper.span(view.theme), " asleep".into(), note("noise may wake it")]));
        lines.push(Line::from_iter([
            looks.marked().span(view.theme),
            " a blow".into(),
            note("lands next turn"),
        ]));
    }
    lines
}
