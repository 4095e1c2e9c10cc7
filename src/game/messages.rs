//! The words for what the hero meets.

use crate::level::entity::{Entity, EntityKind, list_items};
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
    (terrain.glyph != WALL && !terrain.walkable).then(|| format!("The {} is in the way.", terrain.name))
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
