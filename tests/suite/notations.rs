//! Other people's notations: pasted L-systems, Fractint, PonyGE2, MarkovJunior and the Mario AI Framework.

use mossgate::{Artifact, Pos, Recipe, Strip, Verdict};
use serde_json::json;

use crate::folder::{CommandOutput, Folder};
use crate::generate;

fn run(text: &str, options: &str) -> CommandOutput {
    Folder::new().run_with(&format!("generate - --seed 1 {options}"), text)
}

fn grow(axiom: &str, rules: &str, depth: usize) -> CommandOutput {
    let (axiom, rules) = (json!(axiom), json!(rules));
    run(
        &format!("format = 1\n[[step]]\nuse = 'lsystem'\naxiom = {axiom}\nrules = {rules}\ndepth = {depth}"),
        "",
    )
}

#[test]
fn a_listing_of_rules_is_read_however_it_is_laid_out() {
    for rules in [
        "X -> F[+X], F -> FF",
        "X->F[+X],F->FF",
        "X->F[+X];F->FF",
        "X --> F[+X], F --> FF",
        "X → F[+X] F → FF",
        "X=F[+X] F=FF",
        "X=F[+X], F=FF",
        "X:F[+X], F:FF",
        "/* bud */ X -> F[+X]\np2 : F 1.0−→ FF",
        "X ::= F[+X]\nF ↦ FF",
        "(X → F[+X]), (F → FF)",
        "(X → F[+X]),\n(F → FF).",
        "(X -> F[+X]) (F -> FF)",
        "p1: X → F[+X] p2: * < F > * → FF",
        "1. X -> F[+X]\nRule 2: F=FF",
        r#"{"X": "F[+X]", "F": "FF"}"#,
        "{\n'X': 'F[+X]',\n'F': 'FF',\n}",
        "# a plant\nX -> F[+X]\n// F -> F\nF -> FF",
        "variables : X F\nconstants : + − [ ]\nrules  : (X → F[+X]), (F → FF)",
    ] {
        let output = grow("X", rules, 2);
        assert_eq!((output.stdout.trim(), output.stderr.as_str()), ("FF[+F[+X]]", ""), "{rules}");
    }
    assert_eq!(grow("0", "1:11, 0:1[0]0", 2).stdout.trim(), "11[1[0]0]1[0]0");
    assert_eq!(grow("A(1,2)", "A(x,y) -> B(y,x), B(x,y) : x > y -> C(x)", 2).stdout.trim(), "C(2)");
}

#[test]
fn signs_that_are_symbols_stay_so_without_a_note() {
    for (axiom, rules, result) in [
        ("A", "A -> B,C", "B,C"),
        ("A", "A -> #F;GH=F:G", "#F;GH=F:G"),
        ("A", "A -> F[->F]", "F[->F]"),
        ("A", "A -> S ///// F [ // & L ]", "S/////F[//&L]"),
        ("#,", "# -> F#; , -> ,,", "F#,,"),
        ("A", "A -> F (0.5) + (30) F (0.5)", "F(0.5)+(30)F(0.5)"),
    ] {
        let output = grow(axiom, rules, 1);
        assert_eq!((output.stdout.trim(), output.stderr.as_str()), (result, ""), "{rules}");
    }
}

#[test]
fn what_may_be_misread_is_named_first() {
    for (rules, cause) in [
        ("F -> F+F # a Fine turn", "a comment"),
        ("F -> F+F // turn", "a comment"),
        ("F -> F+F#turn", "a comment"),
        ("F -> F+F -- turn left", "a comment"),
        ("F -> FG G -> F", "a second rule"),
        ("F -> FG, G=F", "a second rule"),
        ("F -> FG, GG -> F", "a second rule"),
        ("F -> FF : x > 1", "a condition"),
        ("F : 0.5 -> A; F : 0.5 -> B", "not a probability"),
        ("F -> FF (0.5)", "no probability"),
        ("F -> FF if n", "a condition"),
        ("F -> FF:0,5", "a probability"),
        ("F -> FF (grow)", "round brackets"),
        ("F -> FF 50%", "a probability"),
        ("F -> FF | F+F", "a choice"),
        ("F -> FF,\nG -> F", "the last `,`"),
        ("F -> F—F", "not the turtle's `-`"),
        ("angle : 25°\nF -> FF", "give it as `angle`"),
        ("ω: F\nF -> FF", "give it as `axiom`"),
        ("#ignore: +-\nF -> FF", "give it as `ignore`"),
    ] {
        let stderr = grow("F", rules, 1).stderr;
        assert!(stderr.lines().next().is_some_and(|line| line.contains(cause)), "{rules}: {stderr}");
    }
    assert_eq!(grow("F", "F -> F # F", 1).stdout.trim(), "F#F");
}

#[test]
fn a_drawing_with_nothing_in_it_says_so() {
    let late = "Late {\n Angle 4\n Axiom F\n F=AA\n A=F+F\n}";
    assert!(run(late, "--set depth=1").stderr.contains("nothing draws at depth 1"));
    assert_eq!(run(late, "--set depth=2").stderr, "");
    let output = Folder::new().run("generate lsystem --seed 1 --set axiom=A --set rules=A=AB");
    assert!(output.stderr.contains("nothing draws"), "{}", output.stderr);
}

#[test]
fn fractint_entries_end_where_fractint_ends_them() {
    for (body, end) in [
        ("Angle 3\nAxiom F|F", [500, -866]),
        ("Angle 3\nAxiom F!|F", [500, -866]),
        ("Angle 4\nAxiom D\\90X\nX=1D", [1000, 1000]),
        ("Angle 4\nAxiom @2F2\n2=F", [4000, 0]),
        ("Angle 4\nAxiom @Q4F\nQ=F", [2000, 0]),
        ("Angle 4\nAxiom \\Q8100D", [0, 1000]),
        ("Angle 4\nAxiom X\nX=@\nX 3F", [3000, 0]),
        ("Angle 4\nAxiom [X+F]F\nX=F]F", [1000, 0]),
    ] {
        let (mut recipe, _) = Recipe::import("one.l", format!("One {{\n{body}\n}}")).unwrap();
        recipe.set("depth", "1").unwrap();
        let Artifact::Drawing(drawing) = generate(&recipe, 0) else { panic!("not a drawing") };
        let [_, [x, y, _]] = drawing.segments().last().unwrap();
        assert_eq!([x, y].map(|part| (part * 1000.0).round() as i32), end, "{body}");
    }
}

fn derive(grammar: &str, codons: &str) -> CommandOutput {
    let keys = format!("mapping = 'ponyge'\ncodons = '{codons}'\ngrammar = {}", json!(grammar));
    run(&format!("format = 1\n[[step]]\nuse = 'bnf'\n{keys}"), "")
}

#[test]
fn grammars_map_as_in_ponyge() {
    for (grammar, codons, sentence) in [
        ("<pair> ::= <n>,<n>\n<n> ::= GE_RANGE:4", "0,1,2,3", "1,2"),
        ("<s> ::= <n><n><n>\n<n> ::= x | GE_RANGE:3 | y", "0,5,3,4", "x2y"),
        ("<s> ::= | a | b |", "2", "a"),
        (r#"<s> ::= "one\ntwo" \x41\\\d"#, "0", "one\ntwo A\\\\d"),
        ("<s> ::= one \n   two", "0", "one\ntwo"),
        ("<a> ::= it's <b> | the king's <b>\n<b> ::= hall | tomb", "1,0", "the king's hall"),
        ("<a> ::= x's'y'|'", "0", "xsy|"),
        ("room ::= <size> hall\nsize ::= big | small", "0,1", "small hall"),
    ] {
        let output = derive(grammar, codons);
        assert_eq!((output.stdout.trim(), output.stderr.as_str()), (sentence, ""), "{grammar}");
    }
    for (grammar, cause) in [
        ("<a> ::= kings' hall | queens' hall", "all one terminal"),
        ("room ::= size hall\nsize ::= big", "write `<size>`"),
        ("<a> ::= GE_GENERATE:range(3)", "`GE_GENERATE:` is read as text"),
    ] {
        assert!(derive(grammar, "0").stderr.contains(cause), "{grammar}");
    }
}

#[test]
fn models_count_turns_and_skip_layers_as_markovjunior_does() {
    let fill = r#"<all in="B" out="W"/>"#;
    for (first, row, message) in [
        (r#"<prl in="W" out="R" steps="1"/>"#, "WW", ""),
        (r#"<convolution neighborhood="Moore" in="W" out="R" steps="1"/>"#, "WW", ""),
        (r#"<all in="W" out="R" steps="1"/>"#, "RR", ""),
        (r#"<prl in="W" out="R" steps="-1"/>"#, "RR", ""),
        (r#"<one in="W W" out="R R"/>"#, "WW", "never matches"),
        (r#"<prl in="W W" out="R R"/>"#, "WW", "never matches"),
        (r#"<prl in="W " out="R "/>"#, "", "differ in size"),
        (r#"<convolution neighborhood="Moore" in="W" out="R" values="B"/>"#, "", "needs `sum`"),
    ] {
        let output =
            run(&format!("<markov values='BWR'>{first}{fill}</markov>"), "--set width=2 --set height=1");
        assert_eq!(output.stdout.trim(), row, "{first}");
        assert!(output.stderr.contains(message), "{first}: {}", output.stderr);
    }
}

fn strip(rows: &[&str]) -> Strip {
    Strip::parse("strip.txt", &rows.join("\n")).unwrap()
}

#[test]
fn strips_are_won_where_the_mario_ai_framework_lets_them_be() {
    let ground = "X".repeat(20);
    let gap = format!("{ground}{}XXXX", "-".repeat(11));
    let over_the_top = ["----#---", "----#---", "-M--#-F-", "XXXXXXXX"];
    let path = ["-xx-x", "XXXXX"];
    for rows in [&over_the_top[..], &path, &["-", &gap]] {
        assert_eq!(strip(rows).prove().verdict, Verdict::Playable, "{rows:?}");
    }
    assert_eq!(strip(&["-", &gap.replace("X-", "X--")]).prove().verdict, Verdict::Unwinnable);
}

#[test]
fn the_last_marks_count_and_spaces_keep_their_columns() {
    let marked = strip(&["---M-F-F", "-M--M-F-", "XXXXXXXX"]);
    assert_eq!((marked.start(), marked.goal()), (Pos::new(4, 1), Pos::new(6, 1)));
    assert_eq!(strip(&["    o-", "  M  F", "  XXXX"]).rows(), ["--o-", "M--F", "XXXX"]);
}
