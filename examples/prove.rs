//! Builds a level in code, finds a softlock in it, and fixes it.
//!
//! ```text
//! #########
//! #$D.@k.D>    Each door uses up a key, and there is only one.
//! #########    A player who spends it on the treasure can never leave.
//! ```

use std::error::Error;

use mossgate::{Entity, EntityKind, LevelBuilder, Pos, Verdict};

fn key(at: Pos) -> Entity {
    Entity::new(at, EntityKind::Key { gives: "small key".into() })
}

fn locked_door(at: Pos) -> Entity {
    Entity::new(at, EntityKind::Door { needs: vec!["small key".into()], consumes: true, secret: false })
}

fn main() -> Result<(), Box<dyn Error>> {
    let level = LevelBuilder::from_rows(["#########", "#...@...>", "#########"])
        .entity(Entity::new(Pos::new(1, 1), EntityKind::Treasure).with_field("gold", 50))
        .entity(locked_door(Pos::new(2, 1)))
        .entity(key(Pos::new(5, 1)))
        .entity(locked_door(Pos::new(7, 1)))
        .build()?;

    let proof = level.prove();
    assert_eq!(proof.verdict, Verdict::Softlock);
    println!("softlock: {}", proof.reason.unwrap_or_default());

    // The proof comes with the moves that lose, so they can be watched.
    let mut walk = level.walk();
    for dir in proof.trap.unwrap_or_default() {
        walk.step(dir);
    }
    println!("after {:?} the player is at {} and cannot win", walk.moves(), walk.at());

    // With a second key beside the treasure, that door pays for itself.
    let niche = Pos::new(1, 0);
    let fixed = level.edit().tile(niche, '.').entity(key(niche)).build()?;
    let proof = fixed.prove();
    assert_eq!(proof.verdict, Verdict::Playable);
    println!("with a second key it cannot be lost, and {:?} wins", proof.solution.unwrap_or_default());
    Ok(())
}
