//! Every kind of step, each in the file named after its `use` name.
//!
//! To add one, implement [`StepDefinition`](super::step::StepDefinition) and [`Step`](super::step::Step) in
//! a new file here, list it in [`KINDS`], and describe it in docs/steps.md.

mod areas;
mod automaton;
mod bands;
mod bnf;
mod canvas;
mod connectors;
mod curve;
mod evolve_plant;
mod fractint;
mod graph;
mod grid;
mod instructions;
mod landmarks;
mod layout;
mod locate;
mod loot;
mod lsystem;
mod populate;
mod prove;
mod regions;
mod rescale;
mod rock;
mod scale;
mod shape;
mod skirmish;
mod stock;
mod string;
mod strip;
mod terrain;
mod tiles;
mod turtle;
mod vines;

pub use self::prove::ProveStep;
use super::step::StepKind;

/// In the order in which an error offers them.
pub const KINDS: &[StepKind] = &[
    StepKind::of::<string::StringStep>(),
    StepKind::of::<graph::GraphStep>(),
    StepKind::of::<instructions::InstructionsStep>(),
    StepKind::of::<shape::ShapeStep>(),
    StepKind::of::<layout::LayoutStep>(),
    StepKind::of::<landmarks::LandmarksStep>(),
    StepKind::of::<grid::GridStep>(),
    StepKind::of::<canvas::CanvasStep>(),
    StepKind::of::<connectors::ConnectorsStep>(),
    StepKind::of::<tiles::TilesStep>(),
    StepKind::of::<automaton::AutomatonStep>(),
    StepKind::of::<scale::ScaleStep>(),
    StepKind::of::<locate::LocateStep>(),
    StepKind::of::<regions::RegionsStep>(),
    StepKind::of::<areas::AreasStep>(),
    StepKind::of::<populate::PopulateStep>(),
    StepKind::of::<curve::CurveStep>(),
    StepKind::of::<stock::StockStep>(),
    StepKind::of::<loot::LootStep>(),
    StepKind::of::<skirmish::SkirmishStep>(),
    StepKind::of::<lsystem::LSystemStep>(),
    StepKind::of::<turtle::TurtleStep>(),
    StepKind::of::<rescale::RescaleStep>(),
    StepKind::of::<fractint::FractintStep>(),
    StepKind::of::<evolve_plant::PlantStep>(),
    StepKind::of::<vines::VinesStep>(),
    StepKind::of::<terrain::HeightMapStep>(),
    StepKind::of::<bands::BandsStep>(),
    StepKind::of::<rock::RockStep>(),
    StepKind::of::<bnf::BnfStep>(),
    StepKind::of::<strip::StripStep>(),
    StepKind::of::<prove::ProveStep>(),
];

#[cfg(test)]
mod tests {
    use super::KINDS;

    #[test]
    fn the_reference_has_every_key_and_an_example_of_every_step() {
        let sections: Vec<_> = include_str!("../../../docs/steps.md").split("\n### ").collect();
        for kind in KINDS {
            let name = kind.name;
            let section = sections.iter().find(|section| section.starts_with(&format!("`{name}`"))).unwrap();
            assert!(section.contains(&format!("use = \"{name}\"")), "{name}");
            for key in kind.own_keys() {
                assert!(section.contains(&format!("`{key}`")), "{name}: {key}");
            }
        }
    }

    #[test]
    fn every_setting_is_a_key_of_its_step() {
        for kind in KINDS {
            for (_, key) in kind.settings {
                assert!(kind.own_keys().contains(key), "{}: {key}", kind.name);
            }
        }
    }
}
