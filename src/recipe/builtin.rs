//! The recipes and parts in `config/`, embedded so that the program works from any folder.

macro_rules! embed {
    ($($folder:literal: $($name:literal),*;)*) => {
        &[$($(($name, include_str!(concat!("../../config/", $folder, "/", $name, ".toml"))),)*)*]
    };
}

pub const RECIPES: &[(&str, &str)] = embed! {
    "recipes": "temple", "keep", "gauntlet", "cyclic", "caves", "outpost", "ascent", "pilgrimage", "labyrinth",
        "ordeal", "bespoke", "skirmish", "strip", "curve-study", "maze", "first";
    "recipes/garden": "plant", "evolved-plant", "terrain", "rock", "lsystem", "algae", "koch-curve",
        "koch-island", "snowflake", "sierpinski", "sapling", "abop-a", "abop-b", "abop-c",
        "abop-d", "abop-e", "abop-f", "abop-signal", "bush", "hilbert";
};
pub const PARTS: &[(&str, &str)] = &[
    ("tasks", include_str!("../../config/parts/tasks.toml")),
    ("passages", include_str!("../../config/parts/passages.toml")),
    ("rooms", include_str!("../../config/parts/rooms.toml")),
    ("plot", include_str!("../../config/parts/plot.toml")),
    // As a part, the strips' grammar is copied out with a recipe that includes it.
    ("chunks", concat!("[part.chunks]\ngrammar = '''\n", include_str!("../../config/strip.bnf"), "'''\n")),
];
pub const IMPORTED: &str = include_str!("../../config/imported.toml");
