//! Watching and editing an L-system, and the command that makes what is on show.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::Session;
use crate::files::{Opened, open};
use crate::formats::Format;
use crate::recipe::{Artifact, Recipe};
use crate::tui::screens::Screen;
use crate::tui::settings::ColourDepth;

impl Session {
    fn figure_as_json(&self) -> Vec<u8> {
        let Screen::Garden(garden) = &self.app.screen else { panic!("no garden on show") };
        Artifact::Drawing(garden.chosen_drawing().unwrap().clone()).export(Format::Json).unwrap()
    }

    /// Replaces all that is in the prompt.
    fn retype(&mut self, text: &str) -> &mut Self {
        self.press("i");
        self.app.press(KeyEvent::new(KeyCode::Char('u'), KeyModifiers::CONTROL));
        self.app.paste(text);
        self.press("\n")
    }

    /// Runs the command that `T` shows, checks that it makes the figure on show, and returns it.
    fn check_command(&mut self) -> String {
        let screen = self.press("T").screen(600, 24).to_string();
        let from_command = &screen[screen.find("mossgate generate").expect(&screen)..];
        let command = from_command.split('│').next().unwrap().trim();
        let path = self.folder.path().join("made.json");
        let mut words = shlex::split(command).unwrap();
        words.extend(["-o".to_owned(), path.display().to_string()]);
        crate::cli::run_words(&words);
        assert!(std::fs::read(path).unwrap() == self.figure_as_json(), "{command}");
        self.press("\x1b");
        command.to_owned()
    }
}

#[test]
fn the_command_shown_makes_the_edited_figure() {
    let mut session = Session::recipe("koch-curve");
    let command = session.press("-]").retype("axiom: F+F; F -> F'[-F]$F").check_command();
    assert!(command.contains("--set depth=2") && command.contains("axiom=F+F"), "{command}");

    // These rules are not parameters, and a parameter is changed after them.
    let mut session = Session::recipe("plant");
    let before = session.press("----").figure_as_json();
    let command = session.retype("ω: A(2); A(s) -> F(s)[+A(s/2)]A(s) : 0.7").press("Tjl\x1b").check_command();
    assert!(command.contains("lsystem.axiom=A(2)") && command.contains("lsystem.rules="), "{command}");
    let edited = session.figure_as_json();
    assert_ne!(edited, before);
    assert_eq!(session.press("S\no\ng1\n").figure_as_json(), edited, "it is saved as it is shown");
    assert!(session.press("tT").text().contains("--count 4"));
}

#[test]
fn the_command_shown_makes_a_bred_plant_and_a_figure_from_a_file() {
    let mut session = Session::recipe("koch-curve");
    assert!(session.press("bT").text().contains("Enter opens one"));
    session.press("2\n]").check_command();

    let recipe =
        "format = 1\nstep = [{ use = 'lsystem', axiom = 'F', rules = 'F -> F+F' }, { use = 'turtle' }]";
    let fractint = "A {\nAngle 4\nAxiom F\nF=F+F\n}\nB {\nAngle 6\nAxiom F\nF=F-F+F\n}";
    for (name, text, keys) in [("my figure.toml", recipe, "]]iF\n"), ("two.l", fractint, "ij\n---")] {
        let path = session.folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        let command = Session::of(open(&path, &mut |_| ()).unwrap()).press(keys).check_command();
        assert_eq!(command.matches("--set").count(), 2, "{command}");
    }
    let unnamed = Opened::Recipe(Recipe::from_toml("stdin", recipe).unwrap());
    assert!(Session::of(unnamed).press("T").text().contains("No command can name"));
}

#[test]
fn a_setting_that_no_step_has_is_refused() {
    let mut recipe = Recipe::builtin("plant").unwrap();
    let error = recipe.apply_settings(&[("turtle.angel".to_owned(), "3".to_owned())]).unwrap_err();
    assert!(error.to_string().contains("turtle.angle"), "{error}");
}

#[test]
fn generations_are_stepped_through_with_their_rules_marked() {
    let mut session = Session::recipe("abop-d").with_depth(ColourDepth::None);
    let second = session.press("...").screen(80, 24);
    insta::assert_snapshot!("garden_generation", second);
    assert_eq!(session.press(".,").screen(80, 24), second);
    assert_ne!(session.press("l").screen(80, 24), second);
    for (width, height) in [(0, 0), (3, 6), (9, 9), (200, 7), (5, 60)] {
        session.press("jk⇥").screen(width, height);
    }
    assert!(session.press("\x1b").text().contains("depth 7"));
}

#[test]
fn the_generation_on_show_follows_an_edit() {
    let mut session = Session::recipe("algae");
    assert!(session.press("....").text().contains("│ABAAB "));
    assert!(session.retype("axiom: BB; A -> AB; B -> A").text().contains("│ABAABA "));
    assert!(session.retype("B -> BC").text().contains("│BCCCBCCC "), "the axiom stays");
    assert!(session.press(".....").text().contains("the last generation"));
    assert!(session.press("+").text().contains("Generation 8 · 18 symbols"));
}

#[test]
fn the_last_generation_of_a_random_system_is_its_figure() {
    let text = Recipe::builtin("plant").unwrap().to_toml().replace("default = 8", "default = 4");
    let choosy = text.replace("format = 1", "format = 1\nprefer.size = '>= 27'");
    for (text, seed) in [(&text, 1), (&choosy, 1), (&choosy, 2), (&choosy, 3)] {
        let (recipe, seed) = (Recipe::from_toml("tree.toml", text).unwrap(), seed.into());
        let system = recipe.l_system(&seed, None).unwrap().unwrap();
        let traced = system.draw(&system.generation(4).unwrap().word).unwrap().unwrap();
        let Artifact::Drawing(figure) = recipe.generate(&seed).unwrap() else { panic!() };
        assert!(traced.drawing.segments().eq(figure.segments()));
        assert_eq!(traced.symbols.len(), figure.segments.len());
    }
}

#[test]
fn shape_grammars_with_no_mission_are_explained() {
    assert!(Session::recipe("ornament").press("e").text().contains("any: [3] rosette"));
    assert!(Session::recipe("floorplan").press("e").text().contains("heart: nave +way"));
    assert!(Session::recipe("ornament").press(".").text().contains("Only an `lsystem` step"));
}
