//! Orders for the figure on show with one setting changed.

use crate::base::document::Value;
use crate::base::error::{Error, Result};
use crate::base::random::Seed;
use crate::grammar::lsystem::Heading;
use crate::recipe::Recipe;
use crate::recipe::edit::StepSetting;
use crate::tui::component::Reply;
use crate::tui::dialogs::{Picker, Prompt, PromptFor};
use crate::tui::generation::{Occasion, Order};

/// A turtle's, when its recipe gives none.
const DEFAULT_ANGLE: f64 = 90.0;
/// Has a Fractint entry drawn as deep as it fits.
const AUTOMATIC_DEPTH: i64 = -1;
/// The parameter that names a Fractint file's entry.
const ENTRY: &str = "entry";
/// Between the items in the prompt.
const SEPARATOR: &str = "; ";

/// A setting's key and value, if it is written and is a number.
pub fn number(recipe: &Recipe, setting: StepSetting) -> Option<(&'static str, f64)> {
    let (key, node) = recipe.step_setting(setting)?;
    Some((key, node.number(f64::MIN..=f64::MAX).ok()?))
}

/// `drawn_depth` is the one that was chosen, where the recipe left that open.
pub fn change_depth(order: &Order, drawn_depth: Option<usize>, change: i64) -> Result<Order> {
    let (_, written) = number(&order.recipe, StepSetting::Depth).ok_or_else(|| missing("depth"))?;
    let depth = drawn_depth.map_or(written as i64, |depth| depth as i64);
    revise(order, StepSetting::Depth, Value::Integer((depth + change).max(0)), Occasion::Tweak)
}

pub fn change_angle(order: &Order, degrees: f64) -> Result<Order> {
    if !order.recipe.has_setting(StepSetting::Angle) {
        return Err(missing("angle"));
    }
    let angle = number(&order.recipe, StepSetting::Angle).map_or(DEFAULT_ANGLE, |(_, angle)| angle);
    revise(order, StepSetting::Angle, Value::Float(angle + degrees), Occasion::Tweak)
}

/// `text` is as [`open_rules`] offers it. Without an axiom in it, the recipe keeps its own.
pub fn change_system(order: &Order, text: &str) -> Result<Order> {
    let mut axiom = None;
    let mut rules = Vec::new();
    for item in text.split(SEPARATOR) {
        match Heading::split(item) {
            Some((Heading::Axiom, symbols)) => axiom = Some(symbols.to_owned()),
            _ => rules.push(item),
        }
    }
    let mut recipe = order.recipe.clone();
    for (setting, typed) in [(StepSetting::Axiom, axiom), (StepSetting::Rules, Some(rules.join(SEPARATOR)))] {
        // What was not touched keeps its parameters, and stays out of the command line.
        if let Some(typed) = typed.filter(|typed| *typed != one_line(&recipe, setting)) {
            recipe = recipe.with_step_setting(setting, Value::Text(typed))?;
        }
    }
    Ok(order.revised(recipe, Occasion::Typing))
}

pub fn choose_entry(order: &Order, name: &str) -> Result<Order> {
    let mut recipe = order.recipe.clone();
    recipe.set(ENTRY, name)?;
    let recipe = recipe.with_step_setting(StepSetting::Depth, Value::Integer(AUTOMATIC_DEPTH))?;
    Ok(Order::new(recipe, Seed::from(0)))
}

/// A prompt with the axiom and the rules or, for a Fractint file, a list of its entries.
pub fn open_rules(recipe: &Recipe) -> Result<Reply> {
    if recipe.has_setting(StepSetting::Entry) {
        let entry = recipe.params().iter().find(|param| param.name() == ENTRY);
        let picker = entry.and_then(|entry| Picker::entries(entry.choices(), &entry.value()));
        return picker.map(Reply::dialog).ok_or_else(|| missing("entry"));
    }
    if !recipe.has_setting(StepSetting::Rules) {
        return Err(missing("rule"));
    }
    let [axiom, rules] = [StepSetting::Axiom, StepSetting::Rules].map(|setting| one_line(recipe, setting));
    let text = format!("axiom: {axiom}{SEPARATOR}{rules}");
    Ok(Reply::dialog(Prompt::new(PromptFor::Rules, text)))
}

/// The axiom or the rules, as the prompt has them.
fn one_line(recipe: &Recipe, setting: StepSetting) -> String {
    let Some((_, node)) = recipe.step_setting(setting) else { return String::new() };
    let mut lines = Vec::new();
    for text in node.items().iter().filter_map(|item| item.text().ok()) {
        lines.extend(text.lines().map(str::trim).filter(|line| !line.is_empty()));
    }
    lines.join(if setting == StepSetting::Rules { SEPARATOR } else { " " })
}

fn revise(order: &Order, setting: StepSetting, value: Value, occasion: Occasion) -> Result<Order> {
    Ok(order.revised(order.recipe.with_step_setting(setting, value)?, occasion))
}

fn missing(what: &str) -> Error {
    Error::input(format!("this figure has no {what} to change"))
}
