//! Tests of whole recipes: parameters, errors and copies.

mod play_study;
mod progress;

use super::*;

/// Says `word`, `count` times.
const ECHO: &str = "format = 1
[params]
count = { default = 2, min = 1, max = 5 }
word = { default = 'ho', choices = ['ho', 'hum'] }
[[step]]
use = 'string'
axiom = 'S'
apply = ['more x$count', 'stop']
rules.more = 'S => $word S'
rules.stop = 'S =>'
";

/// The error from loading and running a recipe that is wrong.
fn error_report(text: &str) -> String {
    Recipe::from_toml("mine.toml", text)
        .and_then(|recipe| recipe.generate(&0.into()))
        .unwrap_err()
        .to_string()
}

#[test]
fn parameters_reach_the_steps() {
    let mut recipe = Recipe::from_toml("echo.toml", ECHO).unwrap();
    assert_eq!(recipe.generate(&0.into()).unwrap(), Artifact::Text("ho ho".into()));
    recipe.set_all([("count", "3"), ("word", "hum")]).unwrap();
    assert_eq!(recipe.generate(&0.into()).unwrap(), Artifact::Text("hum hum hum".into()));
}

#[test]
fn a_bad_setting_is_explained_and_changes_nothing() {
    let mut recipe = Recipe::from_toml("echo.toml", ECHO).unwrap();
    for (name, value, message) in [
        ("cont", "3", "unknown parameter `cont`; did you mean `count`?"),
        ("count", "9", "`count` is a whole number from 1 to 5, not `9`"),
        ("count", "2.5", "`count` is a whole number from 1 to 5, not `2.5`"),
        ("word", "hun", "unknown `word` `hun`; did you mean `hum`?"),
    ] {
        assert_eq!(recipe.set(name, value).unwrap_err().message(), message);
    }
    assert_eq!(recipe.params()[0].value(), "2");
}

#[test]
fn mistakes_show_their_place() {
    let edits = [
        ("x$count", "x$cuont"),
        ("axiom", "axoim"),
        ("'stop']", "'stpo']"),
        ("'string'", "'strang'"),
        ("axiom = 'S'", ""),
        ("format = 1", "format = 2"),
        ("max = 5 }", "max = 5"),
        ("default = 2", "default = 7"),
    ];
    let reports = edits.map(|(right, wrong)| error_report(&ECHO.replace(right, wrong)));
    insta::assert_snapshot!(reports.join("\n\n"));
}

#[test]
fn a_mission_that_cannot_be_won_is_never_emitted() {
    let text = "format = 1\nattempts = 3\n[[step]]\nuse = 'graph'\naxiom = 'entrance -> 1:lock -> 2:key -> goal, 2 ~> 1'
        [[step]]\nuse = 'shape'\ninclude = ['tasks', 'passages', 'rooms']";
    let report = error_report(text);
    assert!(report.contains("no result in 3 attempts"), "{report}");
    assert!(report.contains("the key in room 2 lies behind the door 0–1 that needs it"), "{report}");
}

#[test]
fn a_copy_with_its_parts_makes_the_same_levels() {
    for name in Recipe::builtin_names() {
        let recipe = Recipe::builtin(name).unwrap();
        let copy = Recipe::from_toml(name, &recipe.to_toml()).unwrap();
        assert_eq!(copy.generate(&7.into()).unwrap(), recipe.generate(&7.into()).unwrap());
        assert_eq!(copy.to_toml(), recipe.to_toml());
    }
}
