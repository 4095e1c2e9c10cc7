//! A step's `regions`, and which of them each room is in.
//!
//! A task says `region=crypt`. A room whose tasks say nothing is in the region of the room before it, so a
//! few marks on a mission divide all of it.

use super::blueprint::Blueprint;
use super::build_order::BuildOrder;
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::name::id_type;
use crate::level::Level;
use crate::level::region::Region;

id_type! {
    /// A region's place in its step's table.
    RegionId
}

#[derive(Clone, Debug, Default)]
pub struct RegionTable {
    regions: Vec<Region>,
    /// By region: the chance of a door in its plain doorways, in place of the step's.
    door_chances: Vec<Option<f64>>,
}

impl RegionTable {
    pub fn read(step: &Node) -> Result<Self> {
        let mut table = Self::default();
        for entry in step.table("regions")? {
            let node = entry.node.allow_keys(&["title", "palette", "monsters", "doors"])?;
            let text = |node: &Node| node.text().map(str::to_owned);
            table.regions.push(Region {
                name: entry.key.as_str().into(),
                title: node.optional("title", text)?,
                palette: node.optional("palette", text)?,
                monsters: node.list_of("monsters", text)?,
            });
            table.door_chances.push(node.optional("doors", |chance| chance.number(0.0..=1.0))?);
        }
        Ok(table)
    }

    pub fn names(&self) -> Vec<&str> {
        self.regions.iter().map(|region| region.name.as_str()).collect()
    }

    pub fn door_chance(&self, region: Option<RegionId>) -> Option<f64> {
        self.door_chances[region?.index()]
    }

    /// By room. In a step that has no regions, `region` is an attribute like any other.
    pub fn assign(&self, blueprint: &Blueprint, order: &BuildOrder) -> Result<Vec<Option<RegionId>>> {
        let mut regions = vec![None; blueprint.rooms.len()];
        for (room, request) in order.rooms.iter().zip(&order.requests).filter(|_| !self.regions.is_empty()) {
            regions[room.plan.index()] = match &blueprint.room(room.plan).region {
                Some(name) => {
                    let index = self.regions.iter().position(|region| region.name == *name);
                    Some(RegionId::new(
                        index.ok_or_else(|| Error::unknown("region", name.as_str(), self.names()))?,
                    ))
                }
                None => request.parent.and_then(|parent| regions[order.plan_of(parent).index()]),
            };
        }
        Ok(regions)
    }

    /// Writes into `level` the region of each room, and the regions that are in use.
    pub fn record(&self, assigned: &[Option<RegionId>], level: &mut Level) {
        for (room, region) in level.rooms.iter_mut().zip(assigned) {
            room.region = region.map(|region| self.regions[region.index()].name.clone());
        }
        let is_used = |index: &usize| assigned.contains(&Some(RegionId::new(*index)));
        level.regions =
            (0..self.regions.len()).filter(is_used).map(|index| self.regions[index].clone()).collect();
    }
}
