//! A designer's own fields, from tasks and attributes to the entities.

use mossgate::{Entity, EntityKind, Format, Level, Recipe};
use serde_json::{Value, json};

use crate::{dungeon, export, recipe};

fn parse(axiom: &str, tasks: &str) -> Result<Recipe, mossgate::Error> {
    let steps = "use = 'shape'\ninclude = ['tasks', 'passages', 'rooms']\nrules.danger = ''\n[step.tasks]";
    Recipe::from_toml(
        "data.toml",
        &format!("format = 1\n[[step]]\nuse = 'graph'\naxiom = '{axiom}'\n[[step]]\n{steps}\n{tasks}"),
    )
}

fn level(axiom: &str, tasks: &str) -> Level {
    dungeon(&parse(axiom, tasks).unwrap(), 1)
}

fn find<'a>(level: &'a Level, type_name: &str) -> &'a Entity {
    level.entities().iter().find(|entity| entity.kind.type_name() == type_name).unwrap()
}

fn fields(entity: &Entity) -> Value {
    entity.fields().map(|(name, value)| (name, value.clone())).collect()
}

fn lock_fields(level: &Level) -> Value {
    fields(level.entities().iter().find(|entity| !entity.kind.needs().is_empty()).unwrap())
}

#[test]
fn fields_come_from_the_task_the_node_and_the_edge_and_are_in_every_format() {
    let level = level(
        "entrance -> 1:cargo(loot=rare, cursed, act=2, far=1) ->(metal=iron, act=1) 2:goal, 1 ~> 2",
        "cargo = { holds = [{ type = 'chest', loot = 'poor', tier = 2, drops = [{ gold = 1.5 }] }, 'potion'], \
         bookkeeping = 'far' }\n'*' = { bookkeeping = 'act' }",
    );
    let chest = json!({ "loot": "rare", "tier": 2, "drops": [{ "gold": 1.5 }], "cursed": 1 });
    assert_eq!(fields(find(&level, "chest")), chest);
    assert_eq!(fields(find(&level, "potion")), json!({}));
    assert_eq!(fields(find(&level, "key")), json!({}));
    assert_eq!(lock_fields(&level), json!({ "metal": "iron" }));
    for (name, format) in [("a.json", Format::Json), ("a.toml", Format::Toml)] {
        assert_eq!(Level::parse(name, &export(&level, format)).unwrap().entities(), level.entities());
    }
    for format in [Format::Tmx, Format::Tmj, Format::Dot] {
        let text = export(&level, format);
        assert!(["rare", "tier", "drops", "iron"].iter().all(|word| text.contains(word)), "{text}");
    }
}

#[test]
fn a_first_key_gets_its_item_from_the_mission_or_from_its_table() {
    for (table, item) in
        [("{ type = 'key', worn = true }", "card"), ("{ type = 'key', worn = true, gives = 'pass' }", "pass")]
    {
        let level = level("entrance -> 1:card -> 2:goal, 1 ~> 2", &format!("card.holds = {table}"));
        assert_eq!(find(&level, "key").kind, EntityKind::Key { gives: item.into() });
        assert_eq!(fields(find(&level, "key")), json!({ "worn": true }));
    }
}

#[test]
fn no_attribute_changes_play_or_spoils_the_file() {
    let axiom = |node: &str, edge: &str| format!("entrance -> 1:boss({node}) ->({edge}) 2:goal, 1 ~> 2");
    let plain = level(&axiom("difficulty=5", "off"), "");
    let node =
        "difficulty=5, type=door, at=3, gives=moon, give=moon, name=bear, room=9, stocked=true, color=red";
    let odd =
        level(&axiom(node, "off, size=2, consumes=true, consume=1, terrain=lava, between=1, weight=2"), "");
    assert_eq!(odd.entities(), plain.entities());
}

#[test]
fn a_mistake_in_a_held_table_is_refused() {
    for (holds, message) in [
        ("{ loot = 1 }", "`type` is missing"),
        ("{ type = 'door' }", "belongs between rooms"),
        ("{ type = 'chest', at = [1, 1] }", "the layout chooses"),
        ("{ type = 'key', give = 'red' }", "unknown key"),
        ("['chest', { type = 'key' }]", "`gives` is missing"),
    ] {
        let error = parse("entrance -> goal", &format!("cargo.holds = {holds}")).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn the_built_in_recipes_leave_no_bookkeeping_on_entities() {
    for name in ["temple", "keep", "gauntlet", "cyclic", "screens", "caves", "outpost", "ascent", "first"] {
        let recipe = recipe(name, &[]);
        for seed in 0..8 {
            let level = dungeon(&recipe, seed);
            assert_eq!(level.entities().iter().find(|entity| entity.fields().count() > 0), None, "{name}");
        }
    }
}

#[cfg(feature = "app")]
#[test]
fn a_graphs_attributes_reach_its_entities_but_for_those_of_graphviz() {
    let folder = crate::folder::Folder::new();
    let dot = r#"graph { node [shape=box, fontsize=9]; a [label="start, monster, key red", hp=30, flies=true, item=other];
        b [label=goal]; a -- b [label="lock red", metal=iron, penwidth=2, valve=true] }"#;
    folder.write("a.dot", dot);
    let level = Level::parse("a.json", &folder.run("generate a.dot --format json").stdout).unwrap();
    assert_eq!(fields(find(&level, "monster")), json!({ "hp": 30, "flies": true }));
    assert_eq!(fields(find(&level, "key")), json!({}));
    assert_eq!(lock_fields(&level), json!({ "metal": "iron" }));
    assert_eq!(level.entities().len(), 3);
}
