//! Makes a dungeon, and reads its tiles, rooms and entities.
//!
//! `cargo run --example generate -- SEED` takes a number or a word.

use std::error::Error;

use mossgate::{EntityKind, Level, Pos, Recipe, Seed};

fn main() -> Result<(), Box<dyn Error>> {
    let seed: Seed = std::env::args().nth(1).as_deref().unwrap_or("moss").parse()?;
    let mut recipe = Recipe::builtin("temple")?;
    recipe.set("rooms", "12")?;
    let level = recipe.generate(&seed)?.into_dungeon().ok_or("the recipe makes no dungeon")?;

    print_map(&level);
    for room in level.rooms() {
        if let Some(task) = &room.task {
            println!("room {} at {}: {task}", room.id, room.at);
        }
    }
    for entity in level.entities() {
        if let Some(item) = entity.kind.gives() {
            println!("the {} at {} gives {item}", entity.kind.type_name(), entity.at);
        }
        for item in entity.kind.needs() {
            println!("the door at {} needs {item}", entity.at);
        }
    }
    let solution = level.solution().ok_or("a generated level has a solution")?;
    println!("it can be won in {} moves", solution.len());
    Ok(())
}

/// Draws the terrain and then what stands on it, as a game's own renderer would.
fn print_map(level: &Level) {
    let mut rows: Vec<Vec<char>> = Vec::new();
    for y in 0..level.height() {
        rows.push((0..level.width()).map(|x| level.terrain(Pos::new(x, y)).glyph).collect());
    }
    let mut draw = |at: Pos, glyph: char| rows[at.y as usize][at.x as usize] = glyph;
    for entity in level.entities() {
        let glyph = match entity.kind {
            EntityKind::Key { .. } | EntityKind::Lever { .. } => 'k',
            EntityKind::Door { .. } => '+',
            EntityKind::Monster { .. } => 'm',
            _ => '*',
        };
        draw(entity.at, glyph);
    }
    draw(level.start(), '@');
    draw(level.goal(), '>');
    for row in rows {
        println!("{}", String::from_iter(row));
    }
}
