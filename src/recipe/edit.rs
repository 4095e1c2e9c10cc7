//! Reading and changing single settings of a recipe's steps, as the garden's keys do.

use serde_json::Value as Json;

pub use super::step::StepSetting;
use super::steps::KINDS;
use super::{Recipe, parts, substitute};
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Source};

/// Where a setting is kept in a recipe's document. The key need not be written there yet.
#[derive(Clone, Copy)]
struct SettingPlace<'a> {
    /// Among the steps as they are written.
    step_index: usize,
    key: &'a str,
}

impl Recipe {
    /// Whether one of its steps has `setting`, be it written or left at its default.
    pub(crate) fn has_setting(&self, setting: StepSetting) -> bool {
        let mut kinds = KINDS.iter().filter(|kind| kind.key_of(setting).is_some());
        kinds.any(|kind| self.step_names().any(|name| name == kind.name))
    }

    /// The key and the value of `setting`, if it is written. Parameters are filled in.
    pub(crate) fn step_setting(&self, setting: StepSetting) -> Option<(&'static str, Node)> {
        let place = self.locate(setting)?;
        Some((place.key, self.value_at(place)?))
    }

    /// A copy with `setting` changed. Its text says so, and has the parameters as they are set.
    pub(crate) fn with_step_setting(&self, setting: StepSetting, value: Value) -> Result<Self> {
        let place = self.locate(setting).ok_or_else(|| Error::input("no step has that setting"))?;
        self.with_value_at(place, value)
    }

    /// Where several kinds of step have the setting, this prefers one in which it is written.
    fn locate(&self, setting: StepSetting) -> Option<SettingPlace<'static>> {
        let places: Vec<_> =
            KINDS.iter().filter_map(|kind| self.place_in_first(kind.name, kind.key_of(setting)?)).collect();
        let written = places.iter().find(|place| self.written_at(**place).is_some());
        written.or(places.first()).copied()
    }

    /// The place of `key` in the first step that has this `use` name.
    fn place_in_first<'a>(&self, step_name: &str, key: &'a str) -> Option<SettingPlace<'a>> {
        let steps = parts::written_steps(&self.document);
        let step_index = steps.iter().position(|step| use_name(step) == Some(step_name))?;
        Some(SettingPlace { step_index, key })
    }

    fn written_at(&self, place: SettingPlace<'_>) -> Option<&Node> {
        parts::written_steps(&self.document).get(place.step_index)?.get(place.key)
    }

    fn value_at(&self, place: SettingPlace<'_>) -> Option<Node> {
        let mut node = self.written_at(place)?.clone();
        substitute::fill_params(&mut node, &self.params).ok()?;
        Some(node)
    }

    /// Edits the document as JSON, writes that as TOML, and loads it anew.
    fn with_value_at(&self, place: SettingPlace<'_>, value: Value) -> Result<Self> {
        let span = &self.document.span;
        let mut document = self.document.to_json();
        self.write_params_as_defaults(&mut document);
        self.write_value(&mut document, place, Node { span: span.clone(), value }.to_json());
        let source = Source::new(&self.source.name, &Node::from_value(document, span).to_toml());
        let mut edited = Self::from_document(Node::from_toml(&source)?, source)?;
        edited.file.clone_from(&self.file);
        Ok(edited)
    }

    fn write_params_as_defaults(&self, document: &mut Json) {
        for param in &self.params {
            let Some(value) = param.changed() else { continue };
            let Some(written) = document.pointer_mut(&format!("/params/{}", param.name())) else { continue };
            match written.get_mut("default") {
                Some(default) => *default = value,
                None => *written = value,
            }
        }
    }

    fn write_value(&self, document: &mut Json, place: SettingPlace<'_>, value: Json) {
        // Where the key is just a parameter, it is that which changes, so `--set` still works on it.
        let param_name = self.written_at(place).and_then(|node| node.text().ok()?.strip_prefix('$'));
        if let Some(name) = param_name
            && let Some(default) = document.pointer_mut(&format!("/params/{name}/default"))
        {
            *default = value;
        } else if let Some(Json::Object(step)) = document.pointer_mut(&format!("/step/{}", place.step_index))
        {
            step.insert(place.key.to_owned(), value);
        }
    }
}

fn use_name(step: &Node) -> Option<&str> {
    step.get("use")?.text().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    const FIGURE: &str = "format = 1
        params.depth = { default = 2 }
        step = [{ use = 'lsystem', axiom = 'F', rules = 'F -> F+F', depth = '$depth' }, { use = 'turtle' }]";

    fn number(recipe: &Recipe, setting: StepSetting) -> Option<f64> {
        let (_key, node) = recipe.step_setting(setting)?;
        node.number(0.0..=360.0).ok()
    }

    #[test]
    fn a_setting_that_is_a_parameter_stays_one() {
        let recipe = Recipe::from_toml("figure.toml", FIGURE).unwrap();
        assert_eq!(number(&recipe, StepSetting::Depth), Some(2.0));
        let deeper = recipe.with_step_setting(StepSetting::Depth, Value::Integer(3)).unwrap();
        assert_eq!(number(&deeper, StepSetting::Depth), Some(3.0));
        assert_eq!(deeper.params()[0].value(), "3");
    }

    #[test]
    fn a_setting_at_its_default_can_be_written_and_parameters_keep_their_values() {
        let mut recipe = Recipe::from_toml("figure.toml", FIGURE).unwrap();
        recipe.set("depth", "4").unwrap();
        assert!(recipe.has_setting(StepSetting::Angle));
        assert_eq!(number(&recipe, StepSetting::Angle), None);
        let turned = recipe.with_step_setting(StepSetting::Angle, Value::Float(45.0)).unwrap();
        assert_eq!(number(&turned, StepSetting::Angle), Some(45.0));
        assert_eq!(number(&turned, StepSetting::Depth), Some(4.0));
    }

    #[test]
    fn each_step_has_its_own_settings_and_keys() {
        let recipe = Recipe::builtin("terrain").unwrap();
        assert_eq!(recipe.step_setting(StepSetting::Depth).unwrap().0, "detail");
        assert!(!recipe.has_setting(StepSetting::Entry));
        assert!(recipe.with_step_setting(StepSetting::Angle, Value::Float(45.0)).is_err());
    }
}
