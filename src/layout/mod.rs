//! From a mission graph to a proven level.
//!
//! # The stages
//!
//! 1. **Plan** ([`blueprint`]). The mission is read as rooms and the ways between them. [`tasks`] says
//!    what its symbols mean, [`items`] names the keys, and [`gates`] works out what stands in each way.
//!    [`attributes`] passes a designer's data on to the entities.
//! 2. **Order** ([`build_order`]). The rooms are put in the order of building, and grouped in lock zones.
//!    [`floor_plan`] gives each its floor, and [`regions`] its region.
//! 3. **Place** ([`placement`], with [`planar`]). Rooms and corridors get their positions, within the
//!    [`site`].
//! 4. **Paint** ([`paint`], [`draft`]). They are dug into a [`Draft`]: a level that knows the room of each tile.
//! 5. **Add loops** ([`shortcuts`]). Thin walls within a lock zone are broken through.
//! 6. **Furnish** ([`furnish`]). The start, the goal, keys and monsters get their tiles.
//! 7. **Decorate** ([`landmark`], [`decorate`]). Later recipe steps flood and repaint tiles, and keep every
//!    link as it is.
//! 8. **Prove** ([`mod@prove`]). The tiles are checked against the links, and the level is solved.
//!
//! # The steps that run stages 1 to 6
//!
//! | `use`      | file             | how the rooms get their tiles                                   |
//! |------------|------------------|-----------------------------------------------------------------|
//! | `shape`    | [`shape_layout`] | grown one by one from a shape grammar, with backtracking        |
//! | `layout`   | [`graph_layout`] | the same if there are few loops, or else from a planar drawing  |
//! | `grid`     | [`grid`]         | each has one cell of a grid, found by backtracking              |
//! | `populate` | [`populate`]     | they are the [`areas`] of a finished map, walled between zones  |
//!
//! Only `shape` and `grid` add loops. [`instructions`] comes before all this, and makes a mission from a string.
//!
//! A stage that is merely unlucky returns an `Error::unmet`, and the recipe makes another attempt.

mod areas;
mod attributes;
mod blueprint;
mod build_order;
mod decorate;
mod draft;
mod floor_plan;
mod furnish;
mod gates;
mod graph_layout;
mod grid;
mod instructions;
mod items;
mod landmark;
mod paint;
mod placement;
mod planar;
mod play_order;
mod populate;
mod prove;
mod regions;
mod seal;
mod shape_layout;
mod shortcuts;
mod site;
mod tasks;
mod zone_walls;

pub use areas::{AreaMap, AreaSplitter};
pub use attributes::GraphPart;
pub use draft::Draft;
pub use graph_layout::GraphLayout;
pub use grid::GridLayout;
pub use instructions::Instructions;
pub use landmark::{Landmarks, Stroke};
pub use play_order::play_order;
pub use populate::Populate;
pub use prove::prove;
pub use shape_layout::ShapeLayout;
