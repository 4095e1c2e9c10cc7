//! Rooms' shapes that are drawn in Tiled.

use mossgate::{Level, Recipe};
use serde_json::{Value, json};

use crate::folder::Folder;
use crate::repository;

const RECIPE: &str = include_str!("../tiled/rooms.toml");
const VAULT: &str = include_str!("../tiled/vault.tmx");

fn import(vault: &str) -> Result<(Recipe, Vec<String>), mossgate::Error> {
    Recipe::import_with("rooms.toml", RECIPE, |path| match path.to_str() {
        Some("vault.tmx") => Ok(vault.into()),
        _ => std::fs::read(repository().join("tests/tiled").join(path)),
    })
}

#[test]
fn a_drawn_shape_becomes_a_typed_one() {
    let (recipe, warnings) = import(VAULT).unwrap();
    assert_eq!(warnings, [""; 0]);
    let copy: Value = toml::from_str(&recipe.to_toml()).unwrap();
    let step = &copy["step"][1];
    let map = "##++###\n#.....#\n#.*.=.+\n#....À# <\n#######\n ^";
    assert_eq!(step["shapes"]["vault"], json!({ "map": map, "taller": 1, "wider": "0..2" }));
    assert_eq!(step["legend"]["À"], json!({ "type": "chest", "price": "$$gold" }));
    assert_eq!(step["legend"]["="]["name"], "lava");

    let level = crate::dungeon(&recipe, 1);
    let chest = level.entities().iter().find(|entity| entity.kind.type_name() == "chest").unwrap();
    assert_eq!(chest.field("price").unwrap(), "$gold");
    assert_eq!(crate::dungeon(&Recipe::from_toml("rooms.toml", &recipe.to_toml()).unwrap(), 1), level);
}

#[test]
fn mistakes_name_the_file_and_the_object() {
    for (old, new, message) in [
        (r#"type="chest""#, r#"type="door""#, "vault.tmx, object 4 (`door`) in layer `things`"),
        (
            r#"x="104" y="72""#,
            r#"x="120" y="72""#,
            "object 4 (`chest`) in layer `things`: it is on a tile that cannot",
        ),
        (r#"x="104" y="72""#, r#"x="900" y="72""#, "it is outside the room"),
        (r#"x="104" y="72""#, r#"x="56" y="56""#, "it shares a tile"),
    ] {
        let error = import(&VAULT.replace(old, new)).unwrap_err().to_string();
        assert!(error.contains(message), "expected `{message}`: {error}");
    }
    for error in
        [Recipe::from_toml("a.toml", RECIPE).unwrap_err(), Recipe::import("a.toml", RECIPE).unwrap_err()]
    {
        assert!(error.to_string().contains("import_with"), "{error}");
    }
}

#[test]
fn the_starter_is_found_beside_its_recipe_and_a_copy_needs_no_file() {
    for name in ["crypt.tmx", "crypt.tmj"] {
        let folder = Folder::new();
        folder.run(&format!("new mine/rooms/{name}")).assert_succeeded();
        assert_eq!(folder.run(&format!("new mine/rooms/{name}")).status, 2);
        let recipe = RECIPE.replace("vault.tmx", &format!("rooms/{name}")).replace(", taller = 1", "");
        folder.write("mine/a.toml", recipe);
        let first = folder.run("generate mine/a.toml --seed 1 --format json");
        let level = Level::parse("a.json", &first.stdout).unwrap();
        assert!(level.entities().iter().any(|entity| entity.field("loot").is_some()));

        folder.run("new a --from mine/a.toml").assert_succeeded();
        std::fs::remove_dir_all(folder.path("mine/rooms")).unwrap();
        assert_eq!(folder.run("generate a.toml --seed 1 --format json"), first);
        folder.run("check mine/a.toml").assert_refused("cannot read mine");
    }
}
