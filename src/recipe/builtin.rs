//! The recipes and parts in `config/`, embedded so that the program works from any folder.

/// A table of names and texts, from lists of the files in folders of `config/`.
macro_rules! embed {
    ($($folder:literal: $($name:literal),*;)*) => {
        &[$($(($name, include_str!(concat!("../../config/", $folder, "/", $name, ".toml"))),)*)*]
    };
}

/// The text of the part `places`: its rules, and then the shapes of these regions.
macro_rules! places {
    ($($region:literal),*) => {
        concat!(
            include_str!("../../config/parts/places.toml"),
            $("\n", include_str!(concat!("../../config/parts/places/", $region, ".toml")),)*
        )
    };
}

/// The name and text of each recipe. The first is the default.
pub const RECIPES: &[(&str, &str)] = embed! {
    "recipes": "ruins", "temple", "keep", "gauntlet", "cyclic", "screens", "caves", "outpost", "ascent",
        "pilgrimage", "crucible", "labyrinth", "ordeal", "bespoke", "skirmish", "strip", "curve-study",
        "maze", "first", "floorplan";
    "recipes/garden": "plant", "evolved-plant", "terrain", "rock", "lsystem", "algae", "koch-curve",
        "koch-island", "snowflake", "sierpinski", "sapling", "abop-a", "abop-b", "abop-c",
        "abop-d", "abop-e", "abop-f", "abop-signal", "bush", "hilbert", "ornament";
};

/// The name and text of each part that a step can `include`.
pub const PARTS: &[(&str, &str)] = &[
    ("tasks", include_str!("../../config/parts/tasks.toml")),
    ("passages", include_str!("../../config/parts/passages.toml")),
    ("rooms", include_str!("../../config/parts/rooms.toml")),
    (
        "places",
        places!(
            "halls", "crypt", "library", "forge", "prison", "barracks", "sanctum", "grove", "caves",
            "grotto", "mine"
        ),
    ),
    ("screens", include_str!("../../config/parts/screens.toml")),
    ("landmarks", include_str!("../../config/parts/landmarks.toml")),
    ("landmark-rooms", include_str!("../../config/parts/landmark-rooms.toml")),
    ("set-pieces", include_str!("../../config/parts/set-pieces.toml")),
    ("set-piece-rooms", include_str!("../../config/parts/set-piece-rooms.toml")),
    ("plot", include_str!("../../config/parts/plot.toml")),
    // As a part, a strip's grammar is copied out with a recipe that includes it.
    ("chunks", concat!("[part.chunks]\ngrammar = '''\n", include_str!("../../config/strip.bnf"), "'''\n")),
    (
        "pieces",
        concat!("[part.pieces]\ngrammar = '''\n", include_str!("../../config/strip-pieces.bnf"), "'''\n"),
    ),
];

/// The recipe that lays out a graph file.
pub const IMPORTED: &str = include_str!("../../config/imported.toml");

/// The text of the recipe of this name.
pub fn recipe(name: &str) -> Option<&'static str> {
    RECIPES.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}

/// The text of the part of this name.
pub fn part(name: &str) -> Option<&'static str> {
    PARTS.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}
