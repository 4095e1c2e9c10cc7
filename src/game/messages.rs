//! The words for what the hero meets.

use super::state::Game;
use crate::level::entity::{Channel, Entity, EntityId, EntityKind, list_items};
use crate::level::terrain::{Terrain, WALL};

/// Why the entity blocks the way.
pub fn blocked_by(entity: &Entity) -> String {
    match &entity.kind {
        EntityKind::Door { needs, .. } => {
            format!("The {} needs: {}.", entity.name.as_deref().unwrap_or("lock"), list_items(needs))
        }
        EntityKind::Barrier { channel, .. } => format!("The barrier is shut. A {channel} switch works it."),
        _ => "This door leads one way only.".to_owned(),
    }
}

/// Why the terrain blocks the way. A wall needs no explaining.
pub fn blocked_by_terrain(terrain: &Terrain) -> Option<String> {
    if !terrain.needs.is_empty() {
        return Some(format!("The {} needs {}.", terrain.name, list_items(&terrain.needs)));
    }
    (terrain.glyph != WALL && !terrain.walkable).then(|| format!("The {} is in the way.", terrain.name))
}

/// What a key's flip of a channel has just opened and shut.
pub fn flipped(game: &Game, channel: &Channel) -> String {
    let mut changes: Vec<String> = Vec::new();
    for (index, entity) in game.level.entities.iter().enumerate() {
        if matches!(&entity.kind, EntityKind::Barrier { channel: own, .. } if own == channel) {
            let is_shut = game.board.is_shut_barrier(EntityId::new(index), game.state.channels);
            let name = entity.name.clone().unwrap_or_else(|| format!("{channel} barrier"));
            let change = format!("The way by the {name} {}.", if is_shut { "shuts" } else { "opens" });
            if !changes.contains(&change) {
                changes.push(change);
            }
        }
    }
    if changes.is_empty() { "Something shifts, far off.".to_owned() } else { changes.join(" ") }
}

/// What the hero does on stepping into the entity. A plain door is not worth a message.
pub fn triggered(entity: &Entity) -> Option<String> {
    Some(match &entity.kind {
        EntityKind::Key { gives } => format!("You take the {gives}."),
        EntityKind::Lever { gives } => format!("You pull the {gives}."),
        EntityKind::Door { needs, secret: true, .. } if needs.is_empty() => {
            "You find a secret door.".to_owned()
        }
        EntityKind::Door { needs, .. } if needs.is_empty() => return None,
        EntityKind::Door { needs, consumes: true, .. } => format!("You spend: {}.", list_items(needs)),
        EntityKind::Door { needs, .. } => format!("You pass with: {}.", list_items(needs)),
        EntityKind::Switch { channel } => format!("The {channel} barriers shift."),
        EntityKind::Stairs { .. } => "You take the stairs.".to_owned(),
        EntityKind::Potion => "You take a potion.".to_owned(),
        EntityKind::Trap => "You disarm a trap.".to_owned(),
        EntityKind::Other { .. } => format!("You come to the {}.", entity.title()),
        _ => format!("You find the {}.", entity.title()),
    })
}
