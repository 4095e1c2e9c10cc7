//! The words for what the hero meets.

use crate::level::entity::{Entity, EntityKind, list_items};

pub fn refusal(entity: &Entity) -> String {
    match &entity.kind {
        EntityKind::Door { needs, .. } => {
            format!("The {} needs: {}.", entity.name.as_deref().unwrap_or("lock"), list_items(needs))
        }
        EntityKind::Barrier { channel, .. } => format!("The barrier is shut. A {channel} switch works it."),
        _ => "This door leads one way only.".to_owned(),
    }
}

pub fn deed(entity: &Entity) -> Option<String> {
    Some(match &entity.kind {
        EntityKind::Key { gives } => format!("You take the {gives}."),
        EntityKind::Lever { gives } => format!("You pull the {gives}."),
        EntityKind::Door { needs, secret, .. } if needs.is_empty() => {
            secret.then_some("You find a secret door.")?.to_owned()
        }
        EntityKind::Door { needs, consumes: true, .. } => format!("You spend: {}.", list_items(needs)),
        EntityKind::Door { needs, .. } => format!("You pass with: {}.", list_items(needs)),
        EntityKind::Switch { channel } => format!("The {channel} barriers shift."),
        EntityKind::Stairs { .. } => "You take the stairs.".to_owned(),
        EntityKind::Potion => "You take a potion; u drinks it.".to_owned(),
        EntityKind::Trap => "You disarm a trap.".to_owned(),
        EntityKind::Other { .. } => format!("You come to the {}.", entity.title()),
        _ => format!("You find the {}.", entity.title()),
    })
}
