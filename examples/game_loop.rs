//! A tiny game with undo and saving. It reads its commands from standard input:
//!
//! ```text
//! echo 'e e w v w u u l e e e' | cargo run --example game_loop
//! ```

use std::error::Error;
use std::io::{self, BufRead};

use mossgate::{Dir, Entity, EntityKind, Level, LevelBuilder, OwnedWalk, Pos, SavedWalk};
use serde::{Deserialize, Serialize};

const HELP: &str = "n, e, s, w: move   u: undo   v: save   l: load   q: quit   (then Enter)";

/// The level is saved too, since a later release may make another from the same seed.
#[derive(Serialize, Deserialize)]
struct SaveFile {
    level: Level,
    walk: SavedWalk,
}

struct Game {
    walk: OwnedWalk,
    /// The walk before each move. The clones share one level.
    history: Vec<OwnedWalk>,
}

impl Game {
    fn new(level: Level) -> Self {
        Self { walk: level.into_walk(), history: Vec::new() }
    }

    fn step(&mut self, dir: Dir) {
        let before = self.walk.clone();
        let outcome = self.walk.step(dir);
        if outcome.allowed {
            self.history.push(before);
        } else if let Some(obstacle) = outcome.entity {
            println!("A {} is in the way.", obstacle.kind.type_name());
        }
    }

    fn undo(&mut self) {
        if let Some(before) = self.history.pop() {
            self.walk = before;
        }
    }

    fn save(&self) -> serde_json::Result<String> {
        serde_json::to_string(&SaveFile { level: self.walk.level().clone(), walk: self.walk.save() })
    }

    fn load(text: &str) -> Result<Self, Box<dyn Error>> {
        let file: SaveFile = serde_json::from_str(text)?;
        let mut game = Self::new(file.level);
        game.walk.restore(&file.walk)?;
        Ok(game)
    }

    fn glyph(&self, at: Pos) -> char {
        let level = self.walk.level();
        match level.entity_at(at) {
            _ if at == self.walk.at() => '@',
            _ if at == level.goal() => '>',
            Some(entity) if self.walk.is_used(entity) => '.',
            Some(entity) if entity.kind.gives().is_some() => 'k',
            Some(_) => '+',
            None => level.terrain(at).glyph,
        }
    }

    fn draw(&self) {
        let level = self.walk.level();
        for y in 0..level.height() {
            let row: String = (0..level.width()).map(|x| self.glyph(Pos::new(x, y))).collect();
            println!("{row}");
        }
        for (item, count) in self.walk.held() {
            println!("You hold {count} {item}.");
        }
    }
}

fn first_level() -> Result<Level, mossgate::Error> {
    let lock = EntityKind::Door { needs: vec!["brass key".into()], consumes: true, secret: false };
    LevelBuilder::from_rows(["#######", "#@...>#", "#######"])
        .entity(Entity::new(Pos::new(3, 1), EntityKind::Key { gives: "brass key".into() }))
        .entity(Entity::new(Pos::new(4, 1), lock))
        .build()
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut game = Game::new(first_level()?);
    // A real game would keep this in a file.
    let mut saved = game.save()?;
    println!("{HELP}");
    game.draw();
    for line in io::stdin().lock().lines() {
        for command in line?.split_whitespace() {
            match command {
                "n" => game.step(Dir::North),
                "e" => game.step(Dir::East),
                "s" => game.step(Dir::South),
                "w" => game.step(Dir::West),
                "u" => game.undo(),
                "v" => saved = game.save()?,
                "l" => game = Game::load(&saved)?,
                "q" => return Ok(()),
                _ => println!("{HELP}"),
            }
        }
        game.draw();
        if game.walk.is_won() {
            println!("You win in {} moves.", game.walk.moves().len());
            break;
        }
    }
    Ok(())
}
