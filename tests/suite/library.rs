//! The library, used as a game developer uses it.

use mossgate::{
    Budget, Dir, Entity, EntityKind, ErrorKind, Format, Level, LevelBuilder, Link, OwnedWalk, Pos, Room,
    SavedWalk, Strip, Terrain, Value, Verdict,
};
use serde_json::json;

use crate::{dungeon, export, export_text, generate, parse_json, recipe};

const KEY_AT: Pos = Pos::new(1, 0);
const DOOR_AT: Pos = Pos::new(3, 0);
const FREE_TILE: Pos = Pos::new(2, 0);

fn key() -> Entity {
    Entity::new(KEY_AT, EntityKind::Key { gives: "brass key".into() })
}

fn door() -> Entity {
    Entity::new(DOOR_AT, EntityKind::Door { needs: vec!["brass key".into()], consumes: true, secret: false })
}

fn chest() -> Entity {
    Entity::new(FREE_TILE, EntityKind::from_type_name("chest"))
}

fn corridor() -> LevelBuilder {
    LevelBuilder::from_rows(["@...>"])
}

fn locked_corridor() -> Level {
    corridor().entity(key()).entity(door()).build().unwrap()
}

#[track_caller]
fn assert_refused(builder: &LevelBuilder, message: &str) {
    let error = builder.build().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.message().starts_with(message), "{error}");
}

#[test]
fn a_built_level_is_proved_and_can_be_edited() {
    let level = locked_corridor();
    assert_eq!(level.prove().solution, Some(vec![Dir::East; 4]));
    let keyless = level.edit().remove_entity(KEY_AT).build().unwrap();
    assert_eq!(keyless.prove().verdict, Verdict::Unwinnable);
}

#[test]
fn the_builder_reports_its_first_mistake() {
    assert_refused(&LevelBuilder::new(0, 3), "a map of 0 by 3 has no tiles");
    assert_refused(&LevelBuilder::from_rows(["@.."]), "the level has no goal");
    assert_refused(corridor().tile(Pos::new(9, 0), '.').tile(Pos::new(8, 0), '.'), "[9, 0] is outside");
    assert_refused(corridor().entity(key()).entity(key()), "a second entity at [1, 0]");
    assert_refused(corridor().link(Link::new("a", "b")), "a link leads to `a`");
}

#[test]
fn a_generated_level_is_built_again_unchanged() {
    for name in ["temple", "keep", "gauntlet", "cyclic", "caves", "outpost", "ascent", "screens"] {
        for seed in 0..3 {
            let level = dungeon(&recipe(name, &[]), seed);
            let rebuilt = level.edit().build().unwrap_or_else(|error| panic!("{name} {seed}: {error}"));
            assert!(rebuilt == level, "{name} {seed}");
        }
    }
}

#[test]
fn an_edit_that_spoils_the_solution_drops_it() {
    let level = Level::parse("a.toml", "format = 1\nkind = 'dungeon'\nmap = ['@...>']\nsolution = 'EEEE'");
    let level = level.unwrap();
    assert!(level.edit().entity(key()).build().unwrap().solution().is_some());
    assert!(level.edit().entity(door()).build().unwrap().solution().is_none());
}

#[test]
fn custom_fields_are_kept_in_both_formats() {
    let loot = json!({ "gold": 12, "weight": 2.0, "odds": 0.1, "items": ["rope", "lamp"] });
    let level = corridor()
        .field("music", "dirge")
        .terrain(Terrain::new('i', "ice", true).with_field("friction", 0.25))
        .tile(KEY_AT, 'i')
        .entity(chest().with_field("loot", loot.clone()))
        .room(Room::new("hall", KEY_AT).with_field("lit", true))
        .room(Room::new("vault", DOOR_AT))
        .link(Link::new("hall", "vault").with_field("width", 2))
        .build()
        .unwrap();
    for format in [Format::Json, Format::Toml] {
        let copy = Level::parse("copy", &export(&level, format)).unwrap();
        assert_eq!(copy.fields().collect::<Vec<_>>(), [("music", &Value::from("dirge"))]);
        assert_eq!(copy.terrain(KEY_AT).field("friction"), Some(&json!(0.25)));
        assert_eq!(copy.entities()[0].field("loot"), Some(&loot));
        assert_eq!(copy.rooms()[0].field("lit"), Some(&json!(true)));
        assert_eq!(copy.links()[0].field("width"), Some(&json!(2)));
    }
}

#[test]
fn a_custom_field_may_not_have_a_reserved_name() {
    assert_refused(corridor().field("map", 1), "the level: the custom field `map` has a reserved name");
    assert_refused(
        corridor().entity(key().with_field("gives", "gold")),
        "the key at [1, 0]: the custom field `gives`",
    );
    assert_refused(
        corridor().terrain(Terrain::new('i', "ice", true).with_field("type", "cold")),
        "the terrain `i`: the custom field `type`",
    );
    assert_refused(
        corridor().room(Room::new("hall", KEY_AT).with_field("id", 4)),
        "the room `hall`: the custom field `id`",
    );
    assert_refused(
        corridor().room(Room::new("a", KEY_AT)).link(Link::new("a", "a").with_field("gated", true)),
        "the link from `a` to `a`: the custom field `gated`",
    );
}

#[test]
fn what_would_not_read_back_is_refused_by_name() {
    assert_refused(
        corridor().entity(door().with_field("terrain", "lava")),
        "the door at [3, 0]: the field `terrain` would not read back",
    );
    assert_refused(
        corridor().entity(Entity::new(KEY_AT, EntityKind::from_type_name("key"))),
        "the key at [1, 0] would not read back: `gives` is missing",
    );
    let mut stocked_chest = chest();
    stocked_chest.stocked = true;
    assert_refused(corridor().entity(stocked_chest), "the chest at [2, 0]: the field `stocked`");
    assert!(corridor().field("id", u64::MAX).field("owner", Value::Null).build().is_ok());
}

#[test]
fn a_key_is_a_typed_field_only_on_the_types_that_have_it() {
    let entity_of_type = |type_fields: &str| {
        let text = format!(
            "format = 1\nkind = 'dungeon'\nmap = ['@..>']\n[[entities]]\n{type_fields}\nat = [1, 0]\n\
             terrain = 'lava'\nbetween = ['a', 'b']\nstocked = true"
        );
        Level::parse("a.toml", &text).unwrap().entities()[0].clone()
    };
    let cases: [(&str, &[&str]); 5] = [
        ("type = 'door'", &["stocked"]),
        ("type = 'valve'\ndir = 'E'", &["terrain", "stocked"]),
        ("type = 'monster'", &["terrain", "between"]),
        ("type = 'trap'", &["terrain", "between"]),
        ("type = 'shop'", &["terrain", "between", "stocked"]),
    ];
    for (type_fields, custom) in cases {
        let entity = entity_of_type(type_fields);
        assert_eq!(entity.fields().map(|(name, _)| name).collect::<Vec<_>>(), custom);
        assert_eq!(entity.crosses.is_none(), custom.contains(&"terrain"));
        assert_eq!(entity.between.is_none(), custom.contains(&"between"));
        assert_eq!(entity.stocked, !custom.contains(&"stocked"));
    }
}

#[test]
fn too_small_a_budget_gives_no_verdict() {
    let level = dungeon(&recipe("temple", &[]), 1);
    assert_eq!(level.prove_within(Budget(1)).verdict, Verdict::Unknown);
    assert_eq!(level.prove_within(Budget::default()).verdict, Verdict::Playable);
}

#[test]
fn serde_writes_the_level_file_and_checks_what_it_reads() {
    let level = dungeon(&recipe("keep", &[]), 7);
    let mut fields = serde_json::to_value(&level).unwrap();
    assert_eq!(fields, parse_json(&export(&level, Format::Json)));
    assert!(serde_json::from_value::<Level>(fields.clone()).unwrap() == level);

    fields["start"] = json!([4000, 0]);
    let error = serde_json::from_value::<Level>(fields).unwrap_err();
    assert!(error.to_string().contains("outside the map"), "{error}");
}

#[test]
fn a_clone_of_a_walk_goes_its_own_way() {
    let mut walk = OwnedWalk::new(locked_corridor());
    let before = walk.clone();
    assert!(!walk.step(Dir::West).allowed);
    assert_eq!(walk.step(Dir::East).entity, Some(&key()));
    assert!(walk.is_used(&key()) && !walk.is_barred(&door()));
    assert!(!before.is_used(&key()) && before.is_barred(&door()));
    assert_eq!(walk.moves(), [Dir::East]);
}

#[test]
fn a_saved_walk_that_does_not_fit_changes_nothing() {
    let mut walk = locked_corridor().into_walk();
    for _ in 0..3 {
        walk.step(Dir::East);
    }
    let mut keyless = corridor().entity(door()).build().unwrap().into_walk();
    keyless.step(Dir::East);
    let error = keyless.restore(&walk.save()).unwrap_err();
    assert_eq!(error.message(), "the saved walk does not fit this level");
    assert_eq!(keyless.at(), KEY_AT);
}

#[test]
fn the_stored_walk_is_restored_and_played_to_the_end() {
    let level = Level::parse("dungeon-1.json", include_str!("../stored/dungeon-1.json")).unwrap();
    let text = include_str!("../stored/walk-1.json");
    let saved: SavedWalk = serde_json::from_str(text).unwrap();
    let mut walk = level.walk();
    walk.restore(&saved).unwrap();
    assert_eq!(walk.held().count(), 1);
    assert_eq!(serde_json::to_string(&walk.save()).unwrap(), text.trim_end());

    let moves_made = walk.moves().len();
    for &dir in &level.solution().unwrap()[moves_made..] {
        assert!(walk.step(dir).allowed);
    }
    assert!(walk.is_won());
}

#[test]
fn a_strip_is_parsed_from_each_of_its_formats() {
    let artifact = generate(&recipe("strip", &[]), 1);
    let rows = parse_json(&export_text(&artifact, Format::Json))["map"].clone();
    for format in [Format::Json, Format::Toml, Format::MarioAi] {
        let strip = Strip::parse("strip", &export_text(&artifact, format)).unwrap();
        assert_eq!(json!(strip.rows()), rows);
    }
    assert!(Strip::parse("level.json", &export(&locked_corridor(), Format::Json)).is_err());
}
