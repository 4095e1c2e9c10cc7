//! Reading other programs' files through the library.

use mossgate::{Artifact, Format, Pos, Recipe, Verdict};

use crate::{dungeon, export_text, generate};

const PLAIN_MAP: &str = "#####\n#@.>#\n#####\n";
const GRAMMAR: &str = "<meal> ::= \"crêpe\"\n";

fn import_and_generate(file_name: &str, contents: impl AsRef<[u8]>) -> Artifact {
    let (recipe, _warnings) = Recipe::import(file_name, contents).unwrap();
    generate(&recipe, 1)
}

#[test]
fn each_format_is_told_by_its_extension_or_its_text() {
    let import = |name: &str, extension: &str, contents: &[u8]| {
        let artifact = import_and_generate(&format!("{name}.{extension}"), contents);
        assert_eq!(import_and_generate(name, contents), artifact, "{name}");
        artifact
    };
    assert!(matches!(import("castle", "dot", include_bytes!("../samples/castle.dot")), Artifact::Dungeon(_)));
    assert!(matches!(import("model", "xml", include_bytes!("../samples/model.xml")), Artifact::Tiles(_)));
    assert!(matches!(import("menu", "bnf", include_bytes!("../samples/menu.bnf")), Artifact::Text(_)));
    assert!(matches!(import("figures", "l", include_bytes!("../samples/figures.l")), Artifact::Drawing(_)));
}

#[test]
fn text_and_bytes_in_any_encoding_read_alike() {
    let expected = Artifact::Text("crêpe".to_owned());
    let utf16: Vec<u8> = GRAMMAR.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(import_and_generate("menu.bnf", GRAMMAR), expected);
    assert_eq!(import_and_generate("menu.bnf", utf16), expected);
    assert_eq!(import_and_generate("menu.bnf", b"<meal> ::= \"cr\xeape\"\r\n"), expected);
}

#[test]
fn an_unknown_word_in_a_graph_is_a_warning() {
    let graph = "graph { a [label=start]; b [label=goal]; a -- b [label=portcullis] }";
    let (recipe, warnings) = Recipe::import("keep.dot", graph).unwrap();
    assert_eq!(warnings.len(), 1);
    assert!(warnings[0].starts_with("warning") && warnings[0].contains("portcullis"), "{}", warnings[0]);
    assert_eq!(dungeon(&recipe, 1).prove().verdict, Verdict::Playable);
}

#[test]
fn a_plain_map_and_lines_of_json_are_results() {
    let results = Artifact::import("hall.txt", PLAIN_MAP).unwrap();
    let [Artifact::Dungeon(level)] = &results[..] else { panic!("not one dungeon") };
    assert_eq!(level.start(), Pos::new(1, 1));

    let line = export_text(&results[0], Format::Json).replace('\n', "");
    let both = Artifact::import("halls.json", format!("{line}\n{line}\n")).unwrap();
    assert_eq!(both, [results[0].clone(), results[0].clone()]);
}

#[test]
fn the_wrong_function_names_the_right_one() {
    assert!(Recipe::import("hall.txt", PLAIN_MAP).unwrap_err().to_string().contains("Artifact::import"));
    assert!(Artifact::import("menu.bnf", GRAMMAR).unwrap_err().to_string().contains("Recipe::import"));
    assert_eq!(Recipe::import("blank.dot", " \n").unwrap_err().message(), "blank.dot is empty");
}
